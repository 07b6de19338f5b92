/** Places topics between the pinned ones by their pull towards each, as VIBE does (Olsen and others, 1993). */

import type { Pulls, Similar } from "../../../data/types";
import { TAU } from "../../../geometry/angles";
import { apart, type Point } from "../../../geometry/camera";

/** What only one pole pulls stops this far from the middle, so that it does not hide the pole. */
const REACH = 0.74;
const LEAST_GAP = 0.17;
const GOLDEN_ANGLE = 2.39996;

/** The mean of the poles' places, weighted by the pulls. */
function balance(poles: Point[], pulls: number[]): Point {
  const total = pulls.reduce((sum, pull) => sum + pull, 0) || 1;
  const mean = (axis: "x" | "y"): number =>
    (REACH * poles.reduce((sum, pole, at) => sum + pole[axis] * pulls[at], 0)) / total;
  return { x: mean("x"), y: mean("y") };
}

/** The nearest free place, along a spiral. */
function beside(point: Point, taken: Point[]): Point {
  for (let step = 0; ; step++) {
    const [angle, radius] = [step * GOLDEN_ANGLE, 0.04 * Math.sqrt(step)];
    const tried = { x: point.x + radius * Math.cos(angle), y: point.y + radius * Math.sin(angle) };
    if (taken.every((other) => apart(tried, other) >= LEAST_GAP)) return tried;
  }
}

/** Between two poles all would lie on one line. Each gets a row instead, and only its x tells the pull. */
function inRows({ nodes }: Pulls): Point[] {
  const poles = [-0.95, 0.95].map((x) => ({ x, y: -1 }));
  const xs = nodes.map(({ pulls }) => balance(poles, pulls).x / REACH);
  const rows = [...xs.keys()].sort((a, b) => xs[a] - xs[b]);
  return [
    ...poles,
    ...xs.map((x, at) => ({ x, y: -0.76 + (1.86 * rows.indexOf(at)) / Math.max(xs.length - 1, 6) })),
  ];
}

function inCircle(reply: Pulls): Point[] {
  const poles = reply.poles.map((_, at, { length }) => ({
    x: Math.sin((TAU * at) / length),
    y: -Math.cos((TAU * at) / length),
  }));
  const points = [...poles];
  for (const { pulls } of reply.nodes) points.push(beside(balance(poles, pulls), points));
  return points;
}

/** The poles come first among the nodes, and each edge is a pull. */
export function placeByPull(reply: Pulls): Pick<Similar, "nodes" | "edges"> {
  const { poles, nodes } = reply;
  const points = poles.length === 2 ? inRows(reply) : inCircle(reply);
  return {
    nodes: [...poles, ...nodes].map((node, at) => ({ ...node, ...points[at] })),
    edges: nodes.flatMap(({ pulls }, at) =>
      pulls.flatMap((pull, pole) => (pull ? [[pole, poles.length + at, pull]] : [])),
    ),
  };
}
