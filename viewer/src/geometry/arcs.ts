/** Associations as high arcs, and parent-child relations as low ones. */

import { kept } from "../caches";
import { between, clamp, mix } from "./angles";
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
    for (const arc of arcs) {
      const key = `${arc.type}:${arc.ends.map(move).sort()}`;
      groups.get(key)?.push(arc) ?? groups.set(key, [arc]);
    }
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
  const x =
    positions.reduce((sum, position) => sum + position.radius * Math.sin(position.angle), 0) /
    positions.length;
  const y =
    positions.reduce((sum, position) => sum + position.radius * Math.cos(position.angle), 0) /
    positions.length;
  return { angle: Math.atan2(x, y), radius: Math.hypot(x, y), height };
}

type Curve = [Point, Point, Point, Point];

function curve(camera: Camera, from: DiscPoint, to: DiscPoint, rise: number): Curve {
  const shoulder = (near: DiscPoint, far: DiscPoint): Point => {
    const point = camera.show(above([near, near, near, near, far], near.height + rise));
    // The whole arc stays in the picture, also where it rises from the far side.
    return { x: point.x, y: Math.max(point.y, -camera.show(near).y / 4) };
  };
  return [camera.show(from), shoulder(from, to), shoulder(to, from), camera.show(to)];
}

const pathOf = ([a, b, c, d]: Curve): string => `M${at(a)}C${at(b)} ${at(c)} ${at(d)}`;

function along([a, b, c, d]: Curve, share: number): Point {
  const rest = 1 - share;
  const on = (axis: "x" | "y"): number =>
    rest ** 3 * a[axis] + 3 * rest * share * (rest * b[axis] + share * c[axis]) + share ** 3 * d[axis];
  return { x: on("x"), y: on("y") };
}

/** The curves of one arc, and the points at which it has a dot or a ring. */
function shape(camera: Camera, positions: DiscPoint[], lane: number): { curves: Curve[]; knot?: Point } {
  const [from, to] = positions;
  const span = Math.max(...positions.map((position) => distance(from, position)));
  const rise = 0.07 + 0.3 * Math.sqrt(span) + 0.045 * lane;
  if (positions.length === 1) {
    const [foot, head] = [from, { ...from, height: from.height + 0.05 + rise }].map((position) =>
      camera.show(position),
    );
    return { curves: [[foot, foot, head, head]], knot: head };
  }
  if (span === 0) {
    const foot = camera.show(from);
    const size = (foot.y - camera.show({ ...from, height: from.height + 0.1 + rise }).y) / 2;
    const shoulder = (side: number): Point => ({ x: foot.x + side * size, y: foot.y - 2 * size });
    return { curves: [[foot, shoulder(-1), shoulder(1), foot]] };
  }
  if (positions.length === 2) return { curves: [curve(camera, from, to, rise)] };
  // The legs of an n-ary association meet in a knot, so that it is not taken for several binary ones.
  const top = above(positions, from.height + 0.75 * rise);
  const knot = camera.show(top);
  const leg = (position: DiscPoint): Curve => {
    const shoulder = camera.show(
      above([position, position, position, top], mix(position.height, top.height, 0.75)),
    );
    return [camera.show(position), shoulder, camera.show(above([position, top], top.height)), knot];
  };
  return { curves: positions.map(leg), knot };
}

function childArcs(highlights: Highlights, camera: Camera): Stroke {
  const { disc, focus } = highlights;
  let path = "";
  for (const source of focus.pointed ? [] : highlights.sources) {
    const children = disc.children[source];
    const stride = Math.ceil(children.length / MOST_CHILD_ARCS);
    const pairs = children.filter((_, at) => at % stride === 0).map((child) => [source, child]);
    if (disc.segments[source].parent >= 0) pairs.push([disc.segments[source].parent, source]);
    for (const [parent, child] of pairs) {
      const to = highlights.anchor(child);
      const { inner, outer } = disc.band(parent);
      const centre = highlights.anchor(parent);
      // They leave a wide parent near the child, and so do not sweep over its name.
      const half = (disc.segments[parent].end - disc.segments[parent].start) / 2;
      const angle = centre.angle + clamp(0.9 * between(centre.angle, to.angle), -half, half);
      const from = { angle, radius: mix(inner, outer, 0.84), height: centre.height };
      path += pathOf(curve(camera, from, to, 0.035));
    }
  }
  return { path, colour: PALETTES[highlights.theme].text, width: 1, opacity: 0.5 };
}

export function drawArcs(highlights: Highlights, arcs: Arc[], camera: Camera): Arcs {
  const { scene } = highlights.disc;
  const { theme } = highlights;
  const result: Arcs = { strokes: [childArcs(highlights, camera)], badges: [], exits: new Map() };
  const positionOf = (end: number): DiscPoint => {
    if (end >= 0) return highlights.anchor(end);
    const { inner, outer, top } = scene.handle;
    const position = { angle: scene.exits[-1 - end].angle, radius: (inner + outer) / 2, height: top };
    result.exits.set(-1 - end, position);
    return position;
  };

  const thin = arcs.length > MOST_ARCS / 2 || camera.width < 500;
  const lines = new Map<string, Stroke>();
  const dots = new Map<string, Stroke>();
  const add = (strokes: Map<string, Stroke>, key: string, stroke: Stroke): void => {
    const earlier = strokes.get(key);
    if (earlier) earlier.path += stroke.path;
    else strokes.set(key, stroke);
  };
  const feet = new Map<number, Set<number>>();
  const lanes = new Map<string, number>();
  for (const { type, count, ends } of arcs) {
    // Arcs of different types between the same segments rise to different heights.
    const route = String([...ends].sort());
    const lane = lanes.get(route) ?? 0;
    lanes.set(route, lane + 1);
    const positions = ends.map(positionOf);
    const { curves, knot } = shape(camera, positions, lane);
    const { colour, dash } = lineOf(type, theme);
    const width = (thin ? 1.3 : 1.8) + Math.min(3, Math.floor(Math.log(count))) * 0.6;
    add(lines, `${type}/${width}`, { path: curves.map(pathOf).join(""), colour, dash, width });
    const dotted = kept(feet, type, () => new Set());
    ends.forEach((end, at) => {
      if (dotted.has(end)) return;
      dotted.add(end);
      const path = circle(camera.show(positions[at]), thin ? 1.6 : 2.2);
      add(dots, `${type}`, { path, colour: PALETTES[theme].background, width: 0.8, fill: colour });
    });
    if (knot) {
      add(dots, `${type}/knot`, {
        path: circle(knot, 3.5),
        colour,
        width: 2,
        fill: PALETTES[theme].background,
      });
    }
    if (count > 1) {
      const points = [0.62, 0.5, 0.74, 0.38].map((share) => along(curves[0], share));
      result.badges.push({ points, count, colour });
    }
  }
  result.strokes.push(...lines.values(), ...dots.values());
  result.badges.sort((a, b) => b.count - a.count);
  return result;
}
