/** What is drawn over the rendered disc, as plain data that an SVG or a canvas can show. */

import type { Point } from "./camera";

export interface Stroke {
  /** SVG path data, in pixels. */
  path: string;
  colour: string;
  width: number;
  opacity?: number;
  dash?: string;
  fill?: string;
}

export interface Font {
  size: number;
  weight: number;
  italic: boolean;
}

/** Centred on its point, and turned about it. */
export interface Label extends Point {
  lines: string[];
  font: Font;
  /** Radians, clockwise. */
  tilt: number;
  width: number;
  height: number;
  colour: string;
  /** An outline that keeps it readable over other things. */
  halo?: string;
}

export interface Marks {
  strokes: Stroke[];
  labels: Label[];
}

/** Where a label that does not lie on its segment can be pointed at. */
export interface Target {
  /** The id of what it names. */
  topic: string;
  label: Label;
}

/** A way over the disc, and the segments along it that should be named. */
export type Route = Marks & { named: { index: number; text: string }[] };

export const LINE_HEIGHT = 1.14;
export const HALO_WIDTH = 3.2;
/** From the middle of a line down to its baseline, in font sizes. */
const BASELINE = 0.35;

/** How far below a label's centre one of its lines is written. */
export const baseline = ({ font, lines }: Label, line: number): number =>
  font.size * ((line - (lines.length - 1) / 2) * LINE_HEIGHT + BASELINE);

const STARTS_RIGHT_TO_LEFT = /^\P{L}*(?=\p{L})[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]/u;

/** A label's lines as they are written. Those of a right-to-left name say so, or its signs would change ends. */
export const written = ({ lines }: Label): string[] =>
  STARTS_RIGHT_TO_LEFT.test(lines[0]) ? lines.map((line) => `\u202b${line}\u202c`) : lines;

export const decimal = (value: number): string => value.toFixed(1);

export const at = ({ x, y }: Point): string => `${decimal(x)} ${decimal(y)}`;

export const circle = ({ x, y }: Point, radius: number): string =>
  `M${at({ x: x - radius, y })}a${radius} ${radius} 0 1 0 ${2 * radius} 0a${radius} ${radius} 0 1 0 ${-2 * radius} 0`;
