/** Where many names crowd together, they fan out beside the disc, one to a line and in order. */

import { between, clamp, mean } from "../angles";
import type { Camera, DiscPoint, Point } from "../camera";
import { THICKNESS } from "../highlight-shapes";

const CLEARANCE = 7;
/** A name that is moved up or down also moves outwards by this share, so that leaders do not run together. */
const LEAN = 0.6;
/** Further from its segment, a name would be taken for that of whatever it stands beside. */
const MOST_LINES_AWAY = 5;
const OUTLINE_STEPS = 180;
const NEAR_ANGLE = 0.15;

export type Side = -1 | 1;

/** The nearest values that are in order, a gap apart and within bounds. Those that touch move as one. */
export function spread(wished: number[], gap: number, least: number, most: number): number[] {
  const blocks: number[][] = [];
  wished.forEach((value, at) => {
    let block = [value - at * gap];
    while (blocks.length && mean(blocks[blocks.length - 1]) > mean(block)) {
      block = [...(blocks.pop() ?? []), ...block];
    }
    blocks.push(block);
  });
  return blocks
    .flatMap((block) => block.map(() => clamp(mean(block), least, most - gap * (wished.length - 1))))
    .map((start, at) => start + at * gap);
}

/** One side of the disc as it appears, with the segments that protrude from it. */
function outline(tips: DiscPoint[], side: Side, rim: number, camera: Camera): Point[] {
  return Array.from({ length: OUTLINE_STEPS + 1 }, (_, step) => {
    const angle = (side * Math.PI * step) / OUTLINE_STEPS - camera.turn;
    const near = tips.filter((tip) => Math.abs(between(angle, tip.angle)) < NEAR_ANGLE);
    const radius = Math.max(rim, ...near.map((tip) => tip.radius));
    return [0, THICKNESS].map((height) => camera.project(angle, radius, height));
  }).flat();
}

/** The near ends of the names of as many of the first tips as there is room for. `line` is a name's height. */
export function fan(tips: DiscPoint[], side: Side, rim: number, camera: Camera, line: number): Point[] {
  const depths = tips.map((tip) => Math.cos(tip.angle + camera.turn));
  // At the front and back, leaders would run along the rim unless their names stood well off it.
  const wished = tips.map(
    (tip, at) => camera.show({ ...tip, radius: tip.radius + 0.03 + 0.09 * depths[at] ** 20 }).y,
  );
  for (let count = tips.length; count > 0; count--) {
    const order = Array.from({ length: count }, (_, at) => at).sort((a, b) => depths[b] - depths[a]);
    const heights = spread(
      order.map((at) => wished[at]),
      line,
      camera.top + 1.3 * line,
      camera.bottom - line,
    );
    const moved = order.map((at, row) => Math.abs(heights[row] - wished[at]));
    if (Math.max(...moved) > MOST_LINES_AWAY * line) continue;
    const edge = outline(tips, side, rim, camera);
    const ends: Point[] = [];
    order.forEach((at, row) => {
      const y = heights[row];
      const beside = edge.filter((point) => Math.abs(point.y - y) < line / 2).map(({ x }) => side * x);
      const leaning = side * camera.show(tips[at]).x + LEAN * moved[row];
      ends[at] = { x: side * (Math.max(leaning, ...beside) + CLEARANCE), y };
    });
    return ends;
  }
  return [];
}
