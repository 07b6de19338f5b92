/** What lies under a pointer: a label, a segment, or the part of one that protrudes. */

import { between, middle, mix } from "./angles";
import { apart, type Camera, DISTANCE, type Point } from "./camera";
import { Rank } from "./highlight-shapes";
import type { Highlights } from "./highlights";
import type { Label, Target } from "./marks";

/** In pixels. */
const MOUSE_REACH = 2;
const FINGER_REACH = 16;
const SEARCH_STEPS = 48;

/** How far a point is from a label; 0 within it. */
function distanceTo({ x, y, width, height, tilt }: Label, point: Point): number {
  const [dx, dy, cosine, sine] = [point.x - x, point.y - y, Math.cos(tilt), Math.sin(tilt)];
  const along = Math.abs(dx * cosine + dy * sine) - width / 2;
  const across = Math.abs(dy * cosine - dx * sine) - height / 2;
  return Math.hypot(Math.max(0, along), Math.max(0, across));
}

/** Topics are given by their ids. */
export class Picker {
  constructor(
    private readonly highlights: Highlights,
    private readonly camera: Camera,
    private readonly targets: readonly Target[],
  ) {}

  /** The topic whose label is nearest to a point, of the labels that do not lie within their segments. */
  label(point: Point, reach = MOUSE_REACH): string | null {
    let [found, least]: [string | null, number] = [null, reach];
    for (const { topic, label } of this.targets) {
      const distance = distanceTo(label, point);
      if (distance < least) [found, least] = [topic, distance];
    }
    return found;
  }

  exact(point: Point): string | null {
    return this.label(point) ?? this.highlights.disc.segments[this.segment(point)]?.id ?? null;
  }

  /** For a finger: among thin slots, one that is named or stands out is meant rather than its neighbour. */
  near(point: Point): string | null {
    const { camera } = this;
    const { disc, bySegment } = this.highlights;
    const index = this.segment(point);
    const { start = 0, end = 0 } = disc.segments[index] ?? {};
    const breadth = index < 0 ? 0 : ((end - start) * disc.band(index).outer * camera.focal) / DISTANCE;
    if (breadth > FINGER_REACH / 2) return this.exact(point);
    const labelled = this.label(point, index < 0 ? FINGER_REACH : FINGER_REACH / 3);
    if (labelled !== null) return labelled;
    let [nearest, least] = [index, FINGER_REACH];
    for (const [other, solid] of bySegment) {
      if (solid.rank === Rank.Child || !solid.free) continue;
      const distance = apart(camera.project(middle(solid), solid.outer, solid.top), point);
      if (distance < least) [nearest, least] = [other, distance];
    }
    return disc.segments[nearest]?.id ?? null;
  }

  /** Points along a segment in a direction, from its middle outwards and then inwards. */
  along(index: number, angle: number): Point[] {
    const { inner, outer, top } = this.highlights.disc.band(index);
    return Array.from({ length: SEARCH_STEPS }, (_, step) => {
      const share = (0.9 * step) / SEARCH_STEPS;
      return this.camera.project(angle, mix(inner, outer, share < 0.45 ? 0.5 + share : 0.95 - share), top);
    });
  }

  /** What protrudes counts too, but only where no segment at rest lies. */
  private segment(point: Point): number {
    const { disc, bySegment } = this.highlights;
    const index = disc.pick(this.camera, point);
    if (index >= 0) return index;
    for (const solid of [...bySegment.values()].sort((a, b) => b.rank - a.rank)) {
      const { angle, radius } = this.camera.unproject(point.x, point.y, solid.top);
      const within = Math.abs(between(angle, middle(solid))) <= (solid.end - solid.start) / 2;
      if (within && solid.inner <= radius && radius <= solid.outer) return solid.index;
    }
    return -1;
  }
}
