/** Associations as high arcs, and parent-child relations as low ones. */

import { kept } from "../caches";
import { between, clamp, mean, mix } from "./angles";
import type { Camera, DiscPoint, Point } from "./camera";
import { lineOf, PALETTES } from "./colours";
import { endsOf } from "./disc";
import type { Highlights } from "./highlights";
import { at, circle, type Stroke } from "./marks";

/** Beyond this many, arcs to siblings merge into one to their parent. */
const MOST_ARCS = 64;
const MOST_CHILD_ARCS = 48;

export interface Arc {
  type: number;
  count: number;
  /** Segments or exits: one for a unary association, more than two for an n-ary one. */
  ends: number[];
}

export interface Arcs {
  strokes: Stroke[];
  /** How many associations an arc stands for, where that is more than one. */
  badges: { points: Point[]; count: number; colour: string }[];
  /** The exits that arcs lead to. */
  exits: Map<number, DiscPoint>;
}

/** The arcs to draw, each starting at the segment from which it is seen. No association is left out. */
export function bundle(highlights: Highlights): Arc[] {
  const { segments } = highlights.disc;
  const sources = new Set(highlights.sources);
  let arcs: Arc[] = [...highlights.links].map(([link, source]) => {
    const others = endsOf(link);
    others.splice(others.indexOf(source), 1);
    return { type: link[0], count: link[1], ends: [source, ...others] };
  });
  const inwards = (end: number): number =>
    sources.has(end) || (segments[end]?.parent ?? -1) < 0 ? end : segments[end].parent;
  const gather = (move: (end: number) => number): Arc[][] => {
    const groups = new Map<string, Arc[]>();
    for (const arc of arcs)
      kept(groups, `${arc.type}:${arc.ends.map(move).sort()}`, (): Arc[] => []).push(arc);
    return [...groups.values()].sort((a, b) => b.length - a.length);
  };
  const merged = (group: Arc[], move: (end: number) => number): Arc => ({
    type: group[0].type,
    count: group.reduce((sum, arc) => sum + arc.count, 0),
    ends: group[0].ends.map(move),
  });

  const stay = (end: number): number => end;
  arcs = gather(stay).map((group) => merged(group, stay));
  for (let round = 1; round < highlights.disc.rings.length && arcs.length > MOST_ARCS; round++) {
    let excess = arcs.length - MOST_ARCS;
    arcs = gather(inwards).flatMap((group) => {
      if (excess <= 0 || group.length === 1) return group;
      excess -= group.length - 1;
      return [merged(group, inwards)];
    });
  }
  return arcs;
}

function distance(a: DiscPoint, b: DiscPoint): number {
  return Math.sqrt(
    Math.abs(a.radius ** 2 + b.radius ** 2 - 2 * a.radius * b.radius * Math.cos(a.angle - b.angle)),
  );
}

/** The position above the middle of some others. */
function above(positions: DiscPoint[], height: number): DiscPoint {
  const x = mean(positions.map(({ angle, radius }) => radius * Math.sin(angle)));
  const y = mean(positions.map(({ angle, radius }) => radius * Math.cos(angle)));
  return { angle: Math.atan2(x, y), radius: Math.hypot(x, y), height };
}

/** A cubic Bézier curve. */
export type Curve<Where = DiscPoint> = [Where, Where, Where, Where];

/** An arc in three dimensions. */
export interface ArcShape {
  feet: DiscPoint[];
  curves: Curve[];
  /** Where a unary association ends, or the legs of an n-ary one meet. */
  knot?: DiscPoint;
}

function curve(from: DiscPoint, to: DiscPoint, rise: number): Curve {
  const shoulder = (near: DiscPoint, far: DiscPoint) =>
    above([near, near, near, near, far], near.height + rise);
  return [from, shoulder(from, to), shoulder(to, from), to];
}

function projected([from, first, second, to]: Curve, camera: Camera): Curve<Point> {
  const [start, end] = [camera.show(from), camera.show(to)];
  if (from === to) {
    // A loop faces the eye, since at the disc's sides it would be seen edge on.
    const size = (start.y - camera.show({ ...from, height: first.height }).y) / 2;
    const shoulder = (side: number): Point => ({ x: start.x + side * size, y: start.y - 2 * size });
    return [start, shoulder(-1), shoulder(1), end];
  }
  // The whole arc stays in the picture, also where it rises from the far side.
  const lowered = ({ x, y }: Point, foot: Point): Point => ({
    x,
    y: Math.max(y, camera.top - (foot.y - camera.top) / 4),
  });
  return [start, lowered(camera.show(first), start), lowered(camera.show(second), end), end];
}

const pathOf = ([a, b, c, d]: Curve<Point>): string => `M${at(a)}C${at(b)} ${at(c)} ${at(d)}`;

/** One coordinate of a point on a curve. */
export function along([a, b, c, d]: number[], share: number): number {
  const rest = 1 - share;
  return rest ** 3 * a + 3 * rest * share * (rest * b + share * c) + share ** 3 * d;
}

function shape(feet: DiscPoint[], lane: number): ArcShape {
  const [from, to] = feet;
  const span = Math.max(...feet.map((foot) => distance(from, foot)));
  const rise = 0.07 + 0.3 * Math.sqrt(span) + 0.045 * lane;
  if (feet.length === 1) {
    const head = { ...from, height: from.height + 0.05 + rise };
    return { feet, curves: [[from, from, head, head]], knot: head };
  }
  if (span === 0) {
    const aside = Math.min(1.2, (0.1 + rise) / 2.5 / from.radius);
    const shoulder = (side: number): DiscPoint => ({
      angle: from.angle + side * aside,
      radius: from.radius * 1.1,
      height: from.height + 0.1 + rise,
    });
    return { feet, curves: [[from, shoulder(-1), shoulder(1), from]] };
  }
  if (feet.length === 2) return { feet, curves: [curve(from, to, rise)] };
  // The legs of an n-ary association meet in a knot, so that it is not taken for several binary ones.
  const knot = above(feet, from.height + 0.75 * rise);
  const leg = (foot: DiscPoint): Curve => {
    const shoulder = above([foot, foot, foot, knot], mix(foot.height, knot.height, 0.75));
    return [foot, shoulder, above([foot, knot], knot.height), knot];
  };
  return { feet, curves: feet.map(leg), knot };
}

/** One shape for each arc. */
export function arcShapes(highlights: Highlights, arcs: Arc[]): ArcShape[] {
  const { handle, exits } = highlights.disc.scene;
  const footOf = (end: number): DiscPoint =>
    end >= 0
      ? highlights.anchor(end)
      : { angle: exits[-1 - end].angle, radius: (handle.inner + handle.outer) / 2, height: handle.top };
  const lanes = new Map<string, number>();
  return arcs.map(({ ends }) => {
    // Arcs of different types between the same segments rise to different heights.
    const route = String([...ends].sort());
    const lane = lanes.get(route) ?? 0;
    lanes.set(route, lane + 1);
    return shape(ends.map(footOf), lane);
  });
}

export function parentChildCurves(highlights: Highlights): Curve[] {
  const { disc, focus } = highlights;
  return (focus.pointed ? [] : highlights.sources).flatMap((source) => {
    const children = disc.children[source];
    const stride = Math.ceil(children.length / MOST_CHILD_ARCS);
    const pairs = children.filter((_, at) => at % stride === 0).map((child) => [source, child]);
    if (disc.segments[source].parent >= 0) pairs.push([disc.segments[source].parent, source]);
    return pairs.map(([parent, child]) => {
      const to = highlights.anchor(child);
      const { inner, outer } = disc.band(parent);
      const centre = highlights.anchor(parent);
      // They leave a wide parent near the child, and so do not sweep over its name.
      const half = (disc.segments[parent].end - disc.segments[parent].start) / 2;
      const angle = centre.angle + clamp(0.9 * between(centre.angle, to.angle), -half, half);
      return curve({ angle, radius: mix(inner, outer, 0.84), height: centre.height }, to, 0.035);
    });
  });
}

export function drawArcs(highlights: Highlights, arcs: Arc[], camera: Camera): Arcs {
  const { theme } = highlights;
  const curves = highlights.focus.colouring ? [] : parentChildCurves(highlights);
  const family = curves.map((each) => pathOf(projected(each, camera)));
  const result: Arcs = {
    strokes: [{ path: family.join(""), colour: PALETTES[theme].text, width: 1, opacity: 0.5 }],
    badges: [],
    exits: new Map(),
  };

  const thin = arcs.length > MOST_ARCS / 2 || camera.width < 500;
  const lines = new Map<string, Stroke>();
  const dots = new Map<string, Stroke>();
  const add = (strokes: Map<string, Stroke>, key: string, stroke: Stroke): void => {
    const earlier = strokes.get(key);
    if (earlier) earlier.path += stroke.path;
    else strokes.set(key, stroke);
  };
  const dottedEnds = new Map<number, Set<number>>();
  const shapes = arcShapes(highlights, arcs);
  for (const [index, { type, count, ends }] of arcs.entries()) {
    const { feet, knot } = shapes[index];
    const curves = shapes[index].curves.map((each) => projected(each, camera));
    const { colour, dash } = lineOf(highlights.disc.scene, type, theme);
    const width = (thin ? 1.3 : 1.8) + Math.min(3, Math.floor(Math.log(count))) * 0.6;
    add(lines, `${type}/${width}`, { path: curves.map(pathOf).join(""), colour, dash, width });
    const dotted = kept(dottedEnds, type, () => new Set());
    ends.forEach((end, at) => {
      if (end < 0) result.exits.set(-1 - end, feet[at]);
      if (dotted.has(end)) return;
      dotted.add(end);
      const path = circle(camera.show(feet[at]), thin ? 1.6 : 2.2);
      add(dots, `${type}`, { path, colour: PALETTES[theme].background, width: 0.8, fill: colour });
    });
    if (knot) {
      add(dots, `${type}/knot`, {
        path: circle(camera.show(knot), 3.5),
        colour,
        width: 2,
        fill: PALETTES[theme].background,
      });
    }
    if (count > 1) {
      const [xs, ys] = [curves[0].map(({ x }) => x), curves[0].map(({ y }) => y)];
      const points = [0.62, 0.5, 0.74, 0.38].map((share) => ({ x: along(xs, share), y: along(ys, share) }));
      result.badges.push({ points, count, colour });
    }
  }
  result.strokes.push(...lines.values(), ...dots.values());
  result.badges.sort((a, b) => b.count - a.count);
  return result;
}
