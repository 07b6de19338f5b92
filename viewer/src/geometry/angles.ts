/** Angles are radians, clockwise from the far side. */

export const TAU = 2 * Math.PI;
export const FRONT = Math.PI;

/** The same direction within 0..2π. */
export const wrap = (angle: number): number => ((angle % TAU) + TAU) % TAU;

/** The shorter way round from one direction to another, within -π..π. */
export const between = (from: number, to: number): number => wrap(to - from + Math.PI) - Math.PI;

export const middle = (span: { start: number; end: number }): number => (span.start + span.end) / 2;

export const mix = (from: number, to: number, share: number): number => from + (to - from) * share;

export const mean = (values: number[]): number => values.reduce((sum, value) => sum + value) / values.length;

export const clamp = (value: number, least: number, most: number): number =>
  Math.min(most, Math.max(least, value));
