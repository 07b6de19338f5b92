/**
 * A path on the disc. Associations fly as arcs. This lies flat and winds outwards as time passes, so that a path
 * in teaching order is a spiral. It has arrows, numbered stages, and a dot for each topic.
 */

import { between, clamp, mix } from "../../geometry/angles";
import { apart, type Camera, type DiscPoint, type Point } from "../../geometry/camera";
import type { Disc } from "../../geometry/disc";
import { at, circle, type Label, type Route } from "../../geometry/marks";

const MOST_STAGES = 10;
const INNERMOST = 0.5;
const ARC_STEP = 0.03;

/** Neighbouring intervals are joined, so that the stages hold about as many topics each. No interval is split. */
export function stagesOf<Topic>(path: Topic[][]): Topic[][] {
  const intervals = path.filter((interval) => interval.length);
  if (intervals.length <= MOST_STAGES) return intervals;
  const total = intervals.flat().length;
  const stages: Topic[][] = Array.from({ length: MOST_STAGES }, () => []);
  let before = 0;
  for (const interval of intervals) {
    stages[Math.floor((MOST_STAGES * (before + interval.length / 2)) / total)].push(...interval);
    before += interval.length;
  }
  return stages.filter((stage) => stage.length);
}

/** The one that lies nearest to the others. */
function central(angles: number[]): number {
  const spreads = angles.map((angle) =>
    angles.reduce((sum, other) => sum + Math.abs(between(angle, other)), 0),
  );
  return angles[spreads.indexOf(Math.min(...spreads))];
}

function arrowhead(from: Point, to: Point): string {
  const [dx, dy] = [to.x - from.x, to.y - from.y].map((length) => length / apart(from, to));
  const corner = (ahead: number, aside: number): string =>
    at({ x: to.x + dx * ahead - dy * aside, y: to.y + dy * ahead + dx * aside });
  return `M${corner(6, 0)}L${corner(-5, 5.5)}L${corner(-5, -5.5)}z`;
}

/** `path` has the orders of each interval's topics. Those outside an opened branch are passed over. */
export function discPath(
  disc: Disc,
  camera: Camera,
  path: number[][],
  colour: string,
  ground: string,
): Route {
  const stages = stagesOf(path.map((orders) => orders.flatMap((order) => disc.angleOf(order) ?? [])));
  const size = clamp(camera.focal / 110, 6.5, 9);
  const spotAt = (angle: number, share: number): DiscPoint => {
    const radius = disc.rim * mix(INNERMOST, 0.97, share);
    const { rings } = disc.scene;
    return { angle, radius, height: (rings.find(({ outer }) => radius <= outer) ?? rings[0]).top };
  };
  const shareOf = (stage: number): number => (stages.length > 1 ? stage / (stages.length - 1) : 1);
  const angles = stages.map(central);
  const stops = angles.map((angle, stage) => camera.show(spotAt(angle, shareOf(stage))));
  const legs = angles.slice(1).map((to, stage) => {
    const turn = between(angles[stage], to);
    const steps = 2 * Math.ceil(Math.abs(turn) / ARC_STEP / 2) + 2;
    return Array.from({ length: steps + 1 }, (_, step) =>
      camera.show(spotAt(angles[stage] + (turn * step) / steps, shareOf(stage + step / steps))),
    );
  });
  const line = legs.map((points) => `M${points.map(at).join("L")}`).join("");
  const heads = legs
    .filter((points) => apart(points[0], points[points.length - 1]) > 2 * size + 14)
    .map((points) => arrowhead(points[(points.length >> 1) - 1], points[points.length >> 1]));
  const dots = stages.flatMap((stage, number) =>
    stage.map((angle) => circle(camera.show(spotAt(angle, shareOf(number))), 2.8)),
  );
  const label = (point: Point, stage: number): Label => ({
    ...point,
    lines: [String(stage + 1)],
    font: { size: size + 2, weight: 700, italic: false },
    tilt: 0,
    width: 1.5 * size,
    height: 1.5 * size,
    colour: ground,
  });
  // A number that a later stop covers would show through it.
  const isCovered = (stage: number): boolean =>
    stops.slice(stage + 1).some((stop) => apart(stop, stops[stage]) < 1.3 * size);
  return {
    strokes: [
      { path: line, colour: ground, width: 6.5, opacity: 0.85 },
      { path: dots.join(""), colour: ground, width: 1, fill: colour },
      { path: line, colour, width: 3 },
      { path: heads.join(""), colour: ground, width: 1, fill: colour },
      ...stops.map((stop) => ({ path: circle(stop, size), colour: ground, width: 1.5, fill: colour })),
    ],
    labels: stops.map(label).filter((_, stage) => !isCovered(stage)),
    named: [],
  };
}
