/** Names on the segments that can hold them. Each lies within its segment, so no two overlap. */

import type { Segment } from "../../data/types";
import { between, clamp, FRONT, middle, mix, TAU } from "../angles";
import { apart, type Camera, type Point } from "../camera";
import type { Disc } from "../disc";
import { type Font, type Label, LINE_HEIGHT } from "../marks";
import { cutTo, figure, shortened, widthOf, wrapped } from "./wrapping";

const LEAST_SIZE = 10;
/** Leaves come in hundreds, and their names would be a blur if they stood closer than this. */
const LEAST_BREADTH = 13;
const LEAST_LETTERS = 7;
const PADDING = 2;
/** The corners and the middles of the long sides of a label, in half widths and heights. */
const PROBES = [-1, 0, 1].flatMap((along) => [-1, 1].map((across) => [along, across]));

export interface SegmentLabel extends Omit<Label, "colour"> {
  /** Whether the name stands there in full. */
  whole: boolean;
}

interface Way {
  tilt: number;
  places: Point[];
  largest: number;
}

/** The direction of a line on screen, as text would be turned to lie on it without standing on its head. */
function tiltOf(from: Point, to: Point): number {
  return Math.atan((to.y - from.y) / (to.x - from.x || 1e-9));
}

/** The ways to write a name and its count, the shortest in lines first. */
function lineChoices(name: string, count: string): string[][] {
  const wrappings = [1, 2, 3].map((lines) => wrapped(name, lines)).filter((lines, at) => lines.length > at);
  return count ? [[`${name} · ${count}`], ...wrappings.map((lines) => [...lines, count])] : wrappings;
}

function countOf(disc: Disc, segment: Segment): string {
  // In a course the parts are there to be seen, and a number would be taken for a chapter's.
  const telling =
    segment.folded || (segment.kind === "topic" && !disc.scene.map.course && segment.topics > 1);
  return telling ? figure(segment.topics) : "";
}

/** The name on a segment at rest, or on one that protrudes as far as `reach`. */
export function fitLabel(disc: Disc, segment: Segment, camera: Camera, reach?: number): SegmentLabel | null {
  if (!segment.name) return null;
  const { inner, top, ...band } = disc.scene.rings[segment.ring];
  const outer = reach ?? band.outer - (segment.folded ? 0.012 : 0);
  const span = segment.end - segment.start;
  const angle = span > TAU - 1e-6 ? FRONT - camera.turn : middle(segment);
  const radius = (inner + outer) / 2;
  const point = (turned: number, at: number): Point => camera.project(angle + turned, at, top);

  const [near, far] = [point(0, inner), point(0, outer)];
  const [left, right] = [point(-0.01, radius), point(0.01, radius)];
  const [radial, tangential] = [tiltOf(near, far), tiltOf(left, right)];
  const breadth = apart(left, right) * 50 * span;
  const long = outer - inner > 0.33;
  // A wedge is roomier further out, and a long one has length to spare.
  const further = mix(inner, outer, long ? 0.74 : reach ? 0.5 : 0.58);
  if (
    ((breadth * further) / radius) * Math.abs(Math.sin(radial - tangential)) <
    (segment.size > 1 || reach ? LEAST_SIZE : long ? LEAST_SIZE + 1 : LEAST_BREADTH)
  )
    return null;

  const fit = (lines: string[], font: Font, tilt: number, centre: Point): SegmentLabel | null => {
    const width = Math.max(...lines.map((line) => widthOf(line, font)));
    const height = font.size * (LINE_HEIGHT * (lines.length - 1) + 1);
    const [cosine, sine] = [Math.cos(tilt), Math.sin(tilt)];
    for (const [along, across] of PROBES) {
      const [u, v] = [along * (width / 2 + PADDING), across * (height / 2 - 0.5)];
      const position = camera.unproject(
        centre.x + u * cosine - v * sine,
        centre.y + u * sine + v * cosine,
        top,
      );
      const astray = Math.abs(between(angle, position.angle)) > span / 2;
      if (astray || position.radius < inner || position.radius > outer) return null;
    }
    return { ...centre, lines, font, tilt, width, height, whole: true };
  };

  const holds = segment.size > 1 && !disc.holdsOnlyFound(disc.indexOf(segment.id));
  const heads = segment.id === disc.scene.root || (segment.kind === "topic" && holds);
  const roominess = (span * radius) / (outer - inner);
  const wide = roominess > 0.8;
  const italic = segment.kind !== "topic" || Boolean(segment.found);
  const style = { weight: !heads ? 450 : span > 0.2 ? 600 : 500, italic };
  // Names that lie side by side like spokes look calmest in one size.
  const spokeSize = Math.round(clamp(camera.focal / 160, LEAST_SIZE, 13));
  const grand = span > 1 && outer - inner > 0.2;
  const largest =
    grand || (heads && span > 0.2)
      ? Math.round(clamp(camera.focal / (grand ? 105 : 125), 11, 18))
      : spokeSize + 1;
  const centre = point(0, radius);
  const outwards = point(0, further);
  const ways: Way[] = [
    {
      tilt: radial,
      places: span < 0.1 ? [outwards, centre] : [centre, outwards],
      largest: wide ? largest - 1 : spokeSize,
    },
  ];
  if (wide) ways.unshift({ tilt: tangential, places: [centre], largest: largest - 1 });
  // A range's name must not outshine its parent's.
  const upright = segment.kind === "range" && !grand && !heads ? spokeSize : largest;
  if (roominess > 0.5) ways.unshift({ tilt: 0, places: [centre, outwards], largest: upright });

  const count = countOf(disc, segment);
  for (const tail of count && !segment.folded ? [count, ""] : [count]) {
    const choices = lineChoices(segment.name, tail);
    for (const way of ways) {
      const least = way.tilt === 0 ? clamp(way.largest - 3, LEAST_SIZE, 11) : LEAST_SIZE;
      for (let size = way.largest; size >= least; size--) {
        for (const lines of choices) {
          for (const place of way.places) {
            const found = fit(lines, { ...style, size }, way.tilt, place);
            if (found) return found;
          }
        }
      }
    }
  }

  const font = { ...style, size: LEAST_SIZE };
  const depth = apart(near, far);
  const [tilt, length] =
    wide && breadth > 1.3 * depth ? [tangential, Math.min(breadth, 3 * depth)] : [radial, depth];
  const tail = segment.folded ? [count] : [];
  for (let room = length - 3 * PADDING; room > 30; room *= 0.86) {
    const cut = (lines: number): string[] => cutTo(segment.name, lines, font, room);
    const inline = tail.map((text) => [
      `${shortened(segment.name, font, room - widthOf(` · ${text}`, font))} · ${text}`,
    ]);
    for (const lines of [[...cut(2), ...tail], [...cut(1), ...tail], ...inline, cut(1)]) {
      const telling = !lines
        .join("")
        .slice(0, heads && span > 0.2 ? 4 : LEAST_LETTERS)
        .includes("…");
      const fitted = telling && (fit(lines, font, tilt, centre) ?? fit(lines, font, tilt, outwards));
      if (fitted) return { ...fitted, whole: !lines.some((line) => line.includes("…")) };
    }
  }
  return null;
}

export function segmentLabels(disc: Disc, camera: Camera): Map<number, SegmentLabel> {
  const result = new Map<number, SegmentLabel>();
  for (let index = 0; index < disc.count; index++) {
    const fitted = fitLabel(disc, disc.segments[index], camera);
    if (fitted) result.set(index, fitted);
  }
  return result;
}
