/** One student's progress through a course, as of one state of their record. */

import type { Course } from "../prerequisites/course";
import { byNearness, inTeachingOrder } from "../prerequisites/ordering";
import type { Entry } from "../record/format";

/** Beyond so many, ready topics are not compared by how much they lead to. */
const MOST_WEIGHED = 100;
/** A mark that is not done must look neither empty nor full. */
const LEAST_FILL = 0.15;
const MOST_FILL = 0.8;

export interface Status {
  /** "plain" is untouched, in a map without prerequisites. */
  state: "done" | "started" | "ready" | "waiting" | "plain";
  /** How full its mark is, within 0..1. */
  fill: number;
}

export class Progress {
  /** How many topics the course has, and how many of them are done. */
  readonly total: number;
  readonly finished: number;
  /** The lessons that are ready and not done, in the disc's order. */
  readonly ready: number[] = [];
  private readonly done: Uint8Array;
  private readonly shares: Float32Array;
  private readonly waits: Uint8Array;
  /** Sums over all that lies below a node. */
  private readonly topicsBelow: Int32Array;
  private readonly doneBelow: Int32Array;
  private readonly fillBelow: Float32Array;
  private ranking: number[] | null = null;
  private readonly paths = new Map<number, number[]>();

  constructor(
    readonly course: Course,
    entries: ReadonlyMap<string, Entry>,
  ) {
    const { length } = course.ids;
    this.done = new Uint8Array(length);
    this.waits = new Uint8Array(length);
    this.shares = new Float32Array(length);
    this.fillBelow = new Float32Array(length);
    this.topicsBelow = new Int32Array(length);
    this.doneBelow = new Int32Array(length);
    for (const [id, { done, share }] of entries) {
      const order = course.orderOf(id);
      if (order < 0) continue;
      this.done[order] = +done;
      this.shares[order] = share;
    }
    this.addUp();
    this.findReady();
    this.total = course.counts.reduce((sum, count) => sum + count, 0);
    this.finished = course.counts.reduce((sum, count, order) => sum + count * this.done[order], 0);
  }

  isDone(order: number): boolean {
    return this.done[order] === 1;
  }

  isWaiting(order: number): boolean {
    return this.waits[order] === 1 && !this.isDone(order);
  }

  /** Of the topics below a node, drawn or not. */
  tally(order: number): { done: number; topics: number } {
    return { done: this.doneBelow[order], topics: this.topicsBelow[order] };
  }

  /** Whether anything below a node has been opened or done. */
  holdsProgress(order: number): boolean {
    return this.fillBelow[order] > 0;
  }

  status(order: number): Status {
    const { course } = this;
    const own = course.counts[order];
    const below = course.nested || !own ? this.topicsBelow[order] : 0;
    if (own ? this.done[order] : below && this.doneBelow[order] === below) return { state: "done", fill: 1 };
    const fill = (own * this.shares[order] + (below && this.fillBelow[order])) / (own + below || 1);
    if (fill > 0) return { state: "started", fill: Math.min(MOST_FILL, Math.max(LEAST_FILL, fill)) };
    if (!course.hasPrerequisites || !own) return { state: "plain", fill };
    return { state: this.waits[order] ? "waiting" : "ready", fill };
  }

  /** What keeps a topic from being ready. */
  missing(order: number): number[] {
    if (!this.isWaiting(order)) return [];
    const own = this.undone(order, [order]);
    if (own.length) return own;
    const first = this.course.parts(order).find((part) => this.course.lessons[part] && !this.done[part]);
    return first === undefined ? [] : this.missing(first);
  }

  /** What remains to be learnt before a topic, each after its own prerequisites. */
  path(goal: number): number[] {
    const path = this.paths.get(goal) ?? this.findPath(goal);
    this.paths.set(goal, path);
    return path;
  }

  /** A few ready lessons: those begun, then in teaching order or, without one, those that lead furthest. */
  next(count: number): number[] {
    this.ranking ??= this.rank();
    return this.ranking.slice(0, count);
  }

  private rank(): number[] {
    const { course, ready } = this;
    const leading = course.nested
      ? []
      : ready.filter((order) => course.isNeeded(order)).slice(0, MOST_WEIGHED);
    const reach = new Map(leading.map((order) => [order, course.leadsTo(order).length]));
    const tier = (order: number): number =>
      course.isTerm(order) ? 2 : this.status(order).state === "started" ? 0 : 1;
    return [...ready].sort((a, b) => tier(a) - tier(b) || (reach.get(b) ?? 0) - (reach.get(a) ?? 0));
  }

  private addUp(): void {
    const { counts, parents, nested } = this.course;
    const { done, topicsBelow, doneBelow, fillBelow } = this;
    for (let order = counts.length - 1; order >= 0; order--) {
      if (nested && topicsBelow[order] && doneBelow[order] === topicsBelow[order]) done[order] = 1;
      const [parent, own] = [parents[order], counts[order]];
      if (parent < 0) continue;
      topicsBelow[parent] += topicsBelow[order] + own;
      doneBelow[parent] += doneBelow[order] + own * done[order];
      fillBelow[parent] += fillBelow[order] + own * (done[order] || this.shares[order]);
    }
  }

  private findReady(): void {
    const { course, waits, done } = this;
    const { lessons } = course;
    // Whether a node holds a lesson that is still to do, and whether one of those is ready.
    const [pending, open] = [new Uint8Array(waits.length), new Uint8Array(waits.length)];
    for (let order = 0; order < waits.length; order++) {
      waits[order] = +course.needs(order).some((need) => !done[need]);
      if (!lessons[order] || done[order]) continue;
      if (!waits[order]) this.ready.push(order);
      for (const whole of course.wholes(order)) {
        pending[whole] = 1;
        open[whole] |= 1 - waits[order];
      }
    }
    for (let order = 0; order < waits.length; order++) waits[order] |= pending[order] & ~open[order];
  }

  /** The prerequisites of some topics that are neither done nor within `order`. */
  private undone(order: number, topics: number[]): number[] {
    const needs = new Set(topics.flatMap((topic) => this.course.needs(topic)));
    return [...needs]
      .filter((need) => !this.done[need] && !this.course.holds(order, need))
      .sort((a, b) => a - b);
  }

  private findPath(goal: number): number[] {
    const { course } = this;
    const before = new Map<number, Set<number>>([[goal, new Set()]]);
    for (const [order, needs] of before) {
      const parts = course.parts(order).filter((part) => !this.done[part]);
      for (const need of this.undone(order, [order, ...parts])) {
        if (course.holds(goal, need)) continue;
        needs.add(need);
        if (!before.has(need)) before.set(need, new Set());
      }
    }
    before.delete(goal);
    return course.nested ? inTeachingOrder(before) : byNearness(before, goal, course.ids.length);
  }
}
