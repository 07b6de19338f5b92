/** Names on the segments that can hold them. Each lies within its segment, so no two overlap. */

import type { Segment } from "../../data/types";
import { figure } from "../../localisation/translator";
import { between, clamp, FRONT, middle, mix, TAU } from "../angles";
import { apart, type Camera, DISTANCE, type Point } from "../camera";
import type { Disc } from "../disc";
import { type Font, type Label, LINE_HEIGHT } from "../marks";
import { cutTo, shortened, widthOf, wrapped } from "./wrapping";

const LEAST_SIZE = 10;
/** Leaves come in hundreds, and their names would be a blur if they stood closer than this. */
const LEAST_BREADTH = 13;
const LEAST_LETTERS = 17;
/** More names than this side by side are too heavy in bold. */
const MOST_BOLD = 18;
/** How far out a main name may run, where its own segment is too small for it. */
const FURTHEST = 0.99;
const NARROW = 0.12;
const PADDING = 2;
/** The corners and the middles of the long sides of a label, in half widths and heights. */
const PROBES = [-1, 0, 1].flatMap((along) => [-1, 1].map((across) => [along, across]));

export interface SegmentLabel extends Omit<Label, "colour"> {
  /** Whether the name stands there in full. */
  whole: boolean;
  /** Whether it runs on over the segment's descendants. */
  long?: boolean;
}

interface Way {
  tilt: number;
  /** Where a text of a width may be centred, the best first. */
  places(width: number): Point[];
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

function fontStyle(disc: Disc, segment: Segment, camera: Camera, heads: boolean): Omit<Font, "size"> {
  const italic = segment.kind !== "topic" || Boolean(segment.found);
  if (disc.isLeading(segment.id)) return { weight: 600, italic };
  if (!heads) return { weight: 450, italic };
  if (!segment.main) return { weight: 500, italic };
  const siblings = disc.rings[segment.ring].filter((index) => disc.segments[index].main).length;
  return { weight: siblings <= (camera.small ? MOST_BOLD / 2 : MOST_BOLD) ? 600 : 500, italic };
}

/** The name on a segment at rest, or within its wedge as far out as `reach`. */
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
  const further = mix(inner, outer, long ? 0.78 : reach ? 0.5 : 0.58);
  if (
    ((breadth * further) / radius) * Math.abs(Math.sin(radial - tangential)) <
    (segment.size > 1 || reach ? LEAST_SIZE : long ? LEAST_SIZE + 1 : LEAST_BREADTH)
  )
    return null;

  const depth = apart(near, far);
  const fit = (lines: string[], font: Font, { tilt, places }: Omit<Way, "largest">): SegmentLabel | null => {
    const width = Math.max(...lines.map((line) => widthOf(line, font)));
    if (tilt === radial && width > depth) return null;
    const height = font.size * (LINE_HEIGHT * (lines.length - 1) + 1);
    const [cosine, sine] = [Math.cos(tilt), Math.sin(tilt)];
    const holds = ({ x, y }: Point): boolean =>
      PROBES.every(([along, across]) => {
        const [u, v] = [along * (width / 2 + PADDING), across * (height / 2 - 0.5)];
        const position = camera.unproject(x + u * cosine - v * sine, y + u * sine + v * cosine, top);
        const astray = Math.abs(between(angle, position.angle)) > span / 2;
        return !astray && position.radius >= inner && position.radius <= outer;
      });
    const centre = places(width).find(holds);
    return centre ? { ...centre, lines, font, tilt, width, height, whole: true } : null;
  };

  const holds = segment.size > 1 && !disc.holdsOnlyFound(disc.indexOf(segment.id));
  const heads = segment.id === disc.scene.root || (segment.kind === "topic" && holds);
  const roominess = (span * radius) / (outer - inner);
  const wide = roominess > 0.8;
  const style = fontStyle(disc, segment, camera, heads);
  // Names that lie side by side like spokes look calmest in one size.
  const spokeSize = Math.round(clamp(camera.focal / (segment.main ? 140 : 160), LEAST_SIZE, 13));
  const grand = span > 1 && outer - inner > 0.2;
  const largest =
    grand || (heads && span > 0.2)
      ? Math.round(clamp(camera.focal / (grand ? 105 : 125), 11, 18))
      : spokeSize + 1;
  const centre = point(0, radius);
  const outwards = point(0, further);
  /** The centre of a spoke that ends so many pixels short of the outer edge. */
  const flush = (width: number, short: number): Point => {
    const share = 1 - (width / 2 + short) / depth;
    return { x: mix(near.x, far.x, share), y: mix(near.y, far.y, share) };
  };
  const spoke: Way = {
    tilt: radial,
    places: (width) => {
      const ends = [flush(width, 8), flush(width, 4), flush(width, 12)];
      if (reach && segment.main)
        return [0.7, 0.5, 0.3].map((share) => flush(width, share * (depth - width))).concat(ends);
      return long && !wide
        ? [...ends, centre]
        : span < 0.1
          ? [outwards, centre]
          : [centre, outwards, ...ends];
    },
    largest: wide ? largest - 1 : spokeSize,
  };
  const across: Way = { tilt: tangential, places: () => [centre], largest: largest - 1 };
  const ways = wide ? [across, spoke] : [spoke];
  // A range's name must not outshine its parent's.
  const upright = segment.kind === "range" && !grand && !heads ? spokeSize : largest;
  if (roominess > 0.5) ways.unshift({ tilt: 0, places: () => [centre, outwards], largest: upright });

  const count = countOf(disc, segment);
  for (const tail of count && !segment.folded ? [count, ""] : [count]) {
    const choices = lineChoices(segment.name, tail);
    for (const way of ways) {
      const least = way.tilt === 0 ? clamp(way.largest - 3, LEAST_SIZE, 11) : LEAST_SIZE;
      for (let size = way.largest; size >= least; size--) {
        for (const lines of choices) {
          const found = fit(lines, { ...style, size }, way);
          if (found) return found;
        }
      }
    }
  }

  const font = { ...style, size: LEAST_SIZE };
  const [way, length] =
    wide && breadth > 1.3 * depth ? [across, Math.min(breadth, 3 * depth)] : [spoke, depth];
  const tail = segment.folded ? [count] : [];
  // Rows of stumps are a blur, so only a name that must be shown may lose much.
  const needed = segment.main || segment.folded || (heads && span > 0.4);
  const leastLetters = needed ? 6 : LEAST_LETTERS;
  for (let room = length - 3 * PADDING; room > 30; room *= 0.86) {
    const cut = (lines: number): string[] => cutTo(segment.name, lines, font, room);
    const inline = tail.map((text) => [
      `${shortened(segment.name, font, room - widthOf(` · ${text}`, font))} · ${text}`,
    ]);
    for (const lines of [[...cut(2), ...tail], [...cut(1), ...tail], ...inline, cut(1)]) {
      const telling = !lines.join("").slice(0, leastLetters).includes("…");
      const fitted = telling && fit(lines, font, way);
      if (fitted) return { ...fitted, whole: !lines.some((line) => line.includes("…")) };
    }
  }
  return null;
}

/** A main name that its segment cannot hold in full runs on over its descendants. */
function mainLabel(disc: Disc, index: number, camera: Camera): SegmentLabel | null {
  const segment = disc.segments[index];
  let fitted = fitLabel(disc, segment, camera);
  if (disc.isPart(index) || disc.isGrey(index)) return fitted;
  for (const reach of [disc.rim, FURTHEST]) {
    if (fitted?.whole) break;
    const long = fitLabel(disc, segment, camera, reach);
    if (long) fitted = { ...long, long: true };
  }
  return fitted;
}

/** With `long`, main names may leave their segments. */
export function segmentLabels(disc: Disc, camera: Camera, long: boolean): Map<number, SegmentLabel> {
  const result = new Map<number, SegmentLabel>();
  // Most slots are too thin for a name even where perspective favours them most.
  const leastArc = (LEAST_SIZE * (DISTANCE - Math.cos(camera.elevation))) / camera.focal;
  for (let index = 0; index < disc.count; index++) {
    const segment = disc.segments[index];
    const span = segment.end - segment.start;
    if (
      !segment.main &&
      (span * disc.band(index).outer < leastArc || (span < NARROW && disc.recurs(segment.name)))
    )
      continue;
    const fitted = long && segment.main ? mainLabel(disc, index, camera) : fitLabel(disc, segment, camera);
    if (fitted) result.set(index, fitted);
  }
  return result;
}
