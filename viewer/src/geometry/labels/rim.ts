/**
 * Names in rows around the disc, each with a leader to its topic. They keep the order of their topics, so
 * that leaders do not cross. Of all such arrangements, dynamic programming finds the one that costs least.
 */

import { between, TAU, wrap } from "../angles";
import { apart, type Camera, type DiscPoint, type Point } from "../camera";
import { THICKNESS } from "../highlight-shapes";
import { at, type Font, LINE_HEIGHT } from "../marks";
import { Box } from "./box";
import { type Candidate, EDGE, type LabelCandidates, TOP_EDGE } from "./candidates";
import type { PlacedLabels } from "./collisions";
import { cutTo, widthOf, wrapped } from "./wrapping";

const ROW_GAP = 4;
const CLEARANCE = 7;
/** A name that is moved up or down also moves outwards by this share, so that leaders do not run together. */
const LEAN = 0.35;
const OUTLINE_STEPS = 120;
const NEAR_ANGLE = 0.1;
const MOST_CUTS = 3;
/** If a name that is worth this much finds no place, the arrangement is tried again. */
const LEAST_WORTH_RETRY = 1500;
const WIDEST = 230;
const LINE_COUNTS = [1, 2, 3];
const LEAST_CUT_ROOM = 84;
/** Costs are in pixels of leader. */
const LINE_COST = 22;
const CROSSING_COST = 70;
/** A leader of this length costs twice its length. */
const LONG_LEADER = 150;
/** A shortened name has lost this share of its worth. */
const CUT_LOSS = 0.3;
/** A name that is worth less is shown in full or not at all. */
const LEAST_WORTH_CUT = 200;
/** Shares of the radius. A leader that would cut further into the disc bends around it, or is too long. */
const STRAIGHT_INSET = 0.86;
const LEAST_INSET = 0.6;

export interface RimName {
  tip: DiscPoint;
  name: string;
  font: Font;
  colour: string;
  /** The cost of leaving it out. */
  worth: number;
}

export interface AtRim extends Candidate {
  /** Path data for the leader. */
  path: string;
}

interface Row {
  side: -1 | 1;
  y: number;
  /** How far the disc reaches from its middle, at this height. */
  reach: number;
}

interface Arrangement {
  cost: number;
  places: (AtRim | undefined)[];
}

interface Choice {
  cost: number;
  rows: number;
  place(): AtRim;
}

/** Clockwise from the far side. `protruding` are the ends of the segments that reach beyond the rim. */
function rowsAround(camera: Camera, rim: number, protruding: DiscPoint[], pitch: number): Row[] {
  const first = camera.top + TOP_EDGE + pitch / 2 - ROW_GAP / 2;
  const count = Math.max(0, Math.floor((camera.bottom - EDGE - pitch / 2 - first) / pitch) + 1);
  return ([1, -1] as const).flatMap((side) => {
    const rows = Array.from({ length: count }, (_, row) => ({
      side,
      y: first + row * pitch,
      reach: -Infinity,
    }));
    for (let step = 0; step <= OUTLINE_STEPS; step++) {
      const angle = (side * Math.PI * step) / OUTLINE_STEPS - camera.turn;
      let radius = rim;
      for (const tip of protruding)
        if (tip.radius > radius && Math.abs(between(angle, tip.angle)) < NEAR_ANGLE) radius = tip.radius;
      for (const height of [0, THICKNESS]) {
        const { x, y } = camera.project(angle, radius, height);
        const row = rows[Math.round((y - first) / pitch)];
        if (row) row.reach = Math.max(row.reach, side * (x - camera.x));
      }
    }
    return side > 0 ? rows : rows.reverse();
  });
}

/** The middles of the gaps between some directions, the widest first. */
function gapsBetween(directions: number[]): number[] {
  return [...directions]
    .sort((a, b) => a - b)
    .map((angle, at, all) => ({ angle, width: (all[at + 1] ?? all[0] + TAU) - angle }))
    .sort((a, b) => b.width - a.width)
    .map(({ angle, width }) => wrap(angle + width / 2));
}

export class Rim {
  private readonly pitch: number;
  private readonly rows: Row[];

  constructor(
    private readonly candidates: LabelCandidates,
    private readonly placed: PlacedLabels,
    private readonly radius: number,
    protruding: DiscPoint[],
  ) {
    this.pitch = candidates.fonts.plain.size + ROW_GAP;
    this.rows = rowsAround(candidates.camera, radius, protruding, this.pitch);
  }

  /** A place for each name that is worth one. */
  arrange(names: RimName[]): (AtRim | undefined)[] {
    if (!names.length || !this.rows.length) return [];
    const directions = names.map(({ tip }) => wrap(tip.angle + this.candidates.camera.turn));
    let best: Arrangement = { cost: Number.POSITIVE_INFINITY, places: [] };
    // The circle is cut open where no name wants to be. No name can cross the cut, so another may do better.
    for (const cut of gapsBetween(directions).slice(0, MOST_CUTS)) {
      const found = this.arrangeFrom(cut, names, directions);
      if (found.cost < best.cost) best = found;
      if (names.every(({ worth }, at) => worth < LEAST_WORTH_RETRY || best.places[at])) break;
    }
    return best.places;
  }

  private arrangeFrom(cut: number, names: RimName[], directions: number[]): Arrangement {
    const { camera } = this.candidates;
    const places: Arrangement["places"] = [];
    const order = [...names.keys()].sort((a, b) => wrap(directions[a] - cut) - wrap(directions[b] - cut));
    const { y } = camera.project(cut - camera.turn, this.radius, 0);
    const first = this.rows.findIndex((row) =>
      cut < Math.PI ? row.y >= y || row.side < 0 : row.side < 0 && row.y <= y,
    );
    const rows = [...this.rows.slice(first), ...this.rows.slice(0, first)];

    // What the names so far cost at least, in so many rows, and the choice by which the last comes to that.
    let costs = new Array<number>(rows.length + 1).fill(0);
    const steps = order.map((index) => {
      const ending = rows.map((): Choice[] => []);
      for (const [row, choice] of this.choices(names[index], rows))
        ending[row + choice.rows - 1].push(choice);
      const next = costs.map((cost) => cost + names[index].worth);
      const taken: (Choice | "blank" | undefined)[] = [];
      for (let used = 1; used <= rows.length; used++) {
        if (next[used - 1] < next[used]) [next[used], taken[used]] = [next[used - 1], "blank"];
        for (const choice of ending[used - 1]) {
          const cost = costs[used - choice.rows] + choice.cost;
          if (cost < next[used]) [next[used], taken[used]] = [cost, choice];
        }
      }
      costs = next;
      return taken;
    });
    let used = rows.length;
    for (let step = order.length - 1; step >= 0; step--) {
      while (steps[step][used] === "blank") used--;
      const choice = steps[step][used] as Choice | undefined;
      places[order[step]] = choice?.place();
      used -= choice?.rows ?? 0;
    }
    return { cost: costs[rows.length], places };
  }

  /** The path command that leads on to a name, for a leader whose straight way has this middle. */
  private bend(halfway: Point, below: DiscPoint): string {
    if (below.radius >= STRAIGHT_INSET * this.radius) return "L";
    const { x, y } = this.candidates.camera.show({ ...below, radius: this.radius });
    return `Q${at({ x: 2 * x - halfway.x, y: 2 * y - halfway.y })} `;
  }

  /** The ways to write a name, each with the row in which it starts. */
  private *choices({ tip, name, font, colour, worth }: RimName, rows: Row[]): Generator<[number, Choice]> {
    const { candidates, placed } = this;
    const { camera, palette } = candidates;
    const start = camera.show(tip);
    const elbow = camera.show({ ...tip, radius: Math.max(tip.radius, this.radius) + 0.008 });
    const widest = (lines: string[]): number => Math.max(...lines.map((line) => widthOf(line, font)));
    const whole = LINE_COUNTS.map((count) => wrapped(name, count));
    const widths = whole.map(widest);
    // No longer leader is worth its cost.
    const longest = (LONG_LEADER / 2) * (Math.sqrt(1 + (4 * worth) / LONG_LEADER) - 1);
    for (let row = 0; row < rows.length; row++) {
      const across = rows[row].reach - rows[row].side * (elbow.x - camera.x);
      if (Math.max(Math.abs(rows[row].y - elbow.y), across) > longest + this.pitch) continue;
      for (const count of LINE_COUNTS) {
        const [one, other] = [rows[row], rows[row + count - 1]];
        const { side } = one;
        if (other?.side !== side || Math.abs(one.y - other.y) > count * this.pitch) continue;
        const y = (one.y + other.y) / 2;
        const leaning = side * (elbow.x - camera.x) + LEAN * Math.abs(y - elbow.y);
        const furthest = Math.max(
          0,
          camera.width / 2 - EDGE - CLEARANCE - Math.min(WIDEST, widths[count - 1]) - 0.5,
        );
        const reach = Math.max(one.reach, rows[row + (count >> 1)].reach, other.reach);
        const out = Math.max(reach, Math.min(leaning, furthest)) + CLEARANCE;
        const end: Point = { x: camera.x + side * (out - 3), y };
        const length = apart(elbow, end);
        const room = Math.min(WIDEST, camera.width / 2 - EDGE - out);
        const fits = widths[count - 1] <= room;
        const cost =
          length * (1 + length / LONG_LEADER) + (count - 1) * LINE_COST + (fits ? 0 : CUT_LOSS * worth);
        if (cost >= worth || (!fits && (room < LEAST_CUT_ROOM || count > 2 || worth < LEAST_WORTH_CUT)))
          continue;
        const halfway = { x: (elbow.x + end.x) / 2, y: (elbow.y + end.y) / 2 };
        const below = camera.unproject(halfway.x, halfway.y, THICKNESS);
        if (below.radius < LEAST_INSET * this.radius) continue;
        const lines = fits ? whole[count - 1] : cutTo(name, count, font, room);
        if (lines.length < count) continue;
        const width = widest(lines);
        const height = font.size * (1 + LINE_HEIGHT * (count - 1));
        const x = camera.x + side * (out + width / 2);
        const box = new Box(x, y, width, height);
        if (!placed.hasRoomFor(box)) continue;
        const leader = { end, box: Box.line(elbow, end) };
        const place = (): AtRim => ({
          label: { x, y, width, height, lines, font, tilt: 0, colour, halo: palette.background },
          box,
          leader,
          path: `M${at(start)}L${at(elbow)}${this.bend(halfway, below)}${at(end)}`,
        });
        yield [row, { cost: cost + (placed.hasRoomFor(leader.box) ? 0 : CROSSING_COST), rows: count, place }];
      }
    }
  }
}
