/** The angular brush, in pixels: which lines leave a place on an axis in a direction. */

import { mix } from "../../../geometry/angles";
import type { Point } from "../../../geometry/camera";

/** How far from a triangle's apex a line may start. */
export const REACH = 10;
const BASE = { longest: 40, shortest: 10 };

export interface Brush {
  /** The index of the axis that was pressed. */
  axis: number;
  /** On that axis, from top to bottom. A triangle's apex is a range without length. */
  range: [number, number];
  /** Null while only a range is marked. */
  pointer: Point | null;
}

/** The side of the brush that lies across the pointer. */
interface Base extends Point {
  length: number;
  /** The axis that it lies towards, and the share of the way there. */
  towards: number;
  share: number;
}

/** It goes no further than the next axis. Null if the pointer is on the axis, or no axis lies on its side. */
export function baseOf({ axis, pointer }: Brush, axes: readonly number[]): Base | null {
  if (!pointer) return null;
  const towards = axis + Math.sign(pointer.x - axes[axis]);
  if (towards === axis || axes[towards] === undefined) return null;
  const gap = axes[towards] - axes[axis];
  const share = Math.min(1, (pointer.x - axes[axis]) / gap);
  const length = BASE.longest - (BASE.longest - BASE.shortest) * share;
  return { x: axes[axis] + share * gap, y: pointer.y, length, towards, share };
}

/** The indices of the lines that it selects. A line has a height on each axis, or NaN where it has a gap. */
export function brushed(
  brush: Brush,
  axes: readonly number[],
  lines: readonly ArrayLike<number>[],
): number[] {
  const [top, bottom] = brush.range;
  const reach = top === bottom ? REACH : 0;
  const base = baseOf(brush, axes);
  const isSelected = (line: ArrayLike<number>): boolean => {
    const start = line[brush.axis];
    const crosses = !base || Math.abs(mix(start, line[base.towards], base.share) - base.y) <= base.length / 2;
    return crosses && top - reach <= start && start <= bottom + reach;
  };
  return [...lines.keys()].filter((index) => isSelected(lines[index]));
}

/** The corners of its triangle or trapezoid. None while only a range is marked. */
export function outline(brush: Brush, axes: readonly number[]): Point[] {
  const base = baseOf(brush, axes);
  if (!base) return [];
  const [top, bottom] = brush.range.map((y) => ({ x: axes[brush.axis], y }));
  return [
    top,
    { x: base.x, y: base.y - base.length / 2 },
    { x: base.x, y: base.y + base.length / 2 },
    bottom,
  ];
}
