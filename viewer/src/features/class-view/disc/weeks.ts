/** The week in which students first opened a topic: blended into one colour, or woven of many. */

import { kept } from "../../../caches";
import type { Headcount, Theme } from "../../../data/types";
import { mix } from "../../../geometry/angles";
import { blend } from "../../../geometry/colours";
import type { Disc } from "../../../geometry/disc";
import { SEAM } from "../../../geometry/highlight-shapes";
import type { Prism } from "../../../geometry/prism";

/** From early to late. Lightness changes with the hue, so that the order can be seen with any colour vision. */
const COLOURS = ["#424a88", "#476a9f", "#528ba9", "#66a9a5", "#8dc29b", "#c0d694", "#f2e6a0"];
const PALE: Record<Theme, string> = { light: "#e4e6ec", dark: "#9aa0ad" };
const MOST_PALENESS = 0.5;
/** A server that draws the frames takes only so many prisms. */
const MOST_TILES = 3000;
const LEAST_TILE = 0.026;

/** The weeks of a term, in no more runs than colours can be told apart. */
export class WeekScale {
  readonly runs: { colour: string; text: string }[] = [];
  private readonly length: number;

  constructor(private readonly count: number) {
    this.length = Math.ceil(count / COLOURS.length) || 1;
    const runs = Math.ceil(count / this.length);
    for (let run = 0; run < runs; run++) {
      const [first, last] = [run * this.length + 1, Math.min(count, (run + 1) * this.length)];
      const colour = COLOURS[Math.round((run / (runs - 1 || 1)) * (COLOURS.length - 1))];
      this.runs.push({ colour, text: first === last ? `${first}` : `${first}–${last}` });
    }
  }

  /** Weeks count from 0. */
  colour(week: number): string {
    return this.runs[Math.min(this.runs.length - 1, Math.floor(Math.round(week) / this.length))].colour;
  }

  /** The mean as hue, and the spread as paleness: palest for openings that are spread evenly over the term. */
  blended({ mean, spread }: Openings, theme: Theme): string {
    const even = Math.max(1, this.count / Math.sqrt(12));
    return blend(this.colour(mean), PALE[theme], MOST_PALENESS * Math.min(1, spread / even) ** 2);
  }
}

export interface Openings {
  total: number;
  mean: number;
  /** The standard deviation, in weeks. */
  spread: number;
}

/** Null if nobody has opened it, or all weeks are withheld. */
export function openingsOf(weeks: Headcount[]): Openings | null {
  const sum = (of: (week: number) => number): number =>
    weeks.reduce<number>((before, count, week) => before + (count ?? 0) * of(week), 0);
  const total = sum(() => 1);
  if (!total) return null;
  const mean = sum((week) => week) / total;
  return { total, mean, spread: Math.sqrt(sum((week) => (week - mean) ** 2) / total) };
}

/** The week of a student, where all who opened a topic are numbered from the earliest on. */
function weekOf(weeks: Headcount[], student: number): number {
  let left = student;
  return weeks.findIndex((count) => {
    left -= count ?? 0;
    return left < 0;
  });
}

/** Between 0 and 1, and the same for a cell each time, so that the pattern does not flicker as the class moves. */
function lot(segment: number, cell: number): number {
  let bits = Math.imul(segment + 1, 0x9e3779b1) ^ Math.imul(cell + 1, 0x85ebca6b);
  for (const factor of [0x7feb352d, 0x846ca68b]) bits = Math.imul(bits ^ (bits >>> 15), factor);
  return (bits >>> 0) / 2 ** 32;
}

type Cell = Omit<Prism, "colour">;

function cellsOf(disc: Disc, index: number, size: number): Cell[] {
  const { start, end } = disc.segments[index];
  const band = disc.band(index);
  const gap = Math.min(SEAM / (band.inner + band.outer), (end - start) / 12);
  const top = band.top + 0.001;
  const rows = Math.round((band.outer - band.inner) / size) || 1;
  return Array.from({ length: rows }, (_, row) => {
    const [inner, outer] = [row, row + 1].map((edge) => mix(band.inner, band.outer, edge / rows));
    const columns = Math.round(((end - start) * (inner + outer)) / 2 / size) || 1;
    const edge = (column: number): number => mix(start + gap, end - gap, column / columns);
    return Array.from({ length: columns }, (_, at) => ({
      start: edge(at),
      end: edge(at + 1),
      inner,
      outer,
      bottom: top,
      top,
    }));
  }).flat();
}

const cellsByDisc = new WeakMap<Disc, Cell[][]>();

/** By segment, as fine as their number allows. */
function allCells(disc: Disc): Cell[][] {
  for (let size = LEAST_TILE; ; size *= 1.2) {
    const cells = Array.from({ length: disc.count }, (_, index) => cellsOf(disc, index, size));
    if (cells.reduce((sum, { length }) => sum + length, 0) <= Math.max(MOST_TILES, disc.count)) return cells;
  }
}

/** Small cells on each segment, each in the colour of one student who is drawn by lot. */
export function weave(disc: Disc, scale: WeekScale, weeksOf: (index: number) => Headcount[]): Prism[] {
  return kept(cellsByDisc, disc, () => allCells(disc)).flatMap((cells, index) => {
    const weeks = weeksOf(index);
    const total = openingsOf(weeks)?.total;
    if (!total) return [];
    return cells.map((cell, at) => ({
      ...cell,
      colour: scale.colour(weekOf(weeks, lot(index, at) * total)),
    }));
  });
}
