/** Where each student's cell lies. The cells shrink, so that a class of any size is seen whole. */

import type { Point } from "../../../geometry/camera";

export const WIDTH = 360;
const ROOM = 72;
const LEAST_COLUMNS = 20;
const MOST_COLUMNS = 60;

export type Shape = "square" | "dot" | "round" | "triangle";

export class Grid {
  readonly columns: number;
  readonly size: number;
  readonly height: number;

  constructor(readonly count: number) {
    const fitting = Math.ceil(Math.sqrt((count * WIDTH) / ROOM));
    this.columns = Math.min(MOST_COLUMNS, Math.max(LEAST_COLUMNS, fitting));
    this.size = WIDTH / this.columns;
    this.height = Math.ceil(count / this.columns) * this.size;
  }

  /** The cell at a point, or -1. */
  at({ x, y }: Point): number {
    const cell = Math.floor(y / this.size) * this.columns + Math.floor(x / this.size);
    return x >= 0 && x < WIDTH && y >= 0 && cell < this.count ? cell : -1;
  }

  /** Where a key leads from a cell, or nothing if it is none of the grid's. */
  step(cell: number, key: string): number | undefined {
    const { columns, count } = this;
    const by = {
      ArrowLeft: -1,
      ArrowRight: 1,
      ArrowUp: -columns,
      ArrowDown: columns,
      Home: -count,
      End: count,
    }[key];
    return by && Math.min(count - 1, Math.max(0, cell < 0 && key !== "End" ? 0 : cell + by));
  }

  /** SVG path data. `share` is how much of the cell's width it takes. */
  path(cell: number, shape: Shape, share = 0.7): string {
    const { size, columns } = this;
    const [x, y] = [(cell % columns) + 0.5, Math.floor(cell / columns) + 0.5].map((value) => value * size);
    return shapeAt({ x, y }, shape, (size * share) / 2);
  }
}

export function shapeAt({ x, y }: Point, shape: Shape, half: number): string {
  const r = +(shape === "dot" ? half * 0.36 : half).toFixed(2);
  const from = `M${x.toFixed(1)} ${y.toFixed(1)}`;
  if (shape === "square") return `${from}m${-r} ${-r}h${2 * r}v${2 * r}h${-2 * r}z`;
  if (shape === "triangle") return `${from}m0 ${-r}l${r} ${2 * r}h${-2 * r}z`;
  return `${from}m${-r} 0a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`;
}
