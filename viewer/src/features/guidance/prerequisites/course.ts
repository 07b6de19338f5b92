/** A map's hierarchy and prerequisites, whoever the student is. Topics are named by their order. */

import { kept } from "../../../caches";
import type { Guide, Ref } from "../../../data/types";
import { components } from "./cycles";

const VOCABULARY = "~vocabulary";
const NONE: readonly number[] = [];

export class Course {
  /** Whether a topic consists of those below it, and is done when they are. */
  readonly nested: boolean;
  readonly ids: string[];
  readonly sizes: number[];
  readonly parents: Int32Array;
  /** Whether a node is something to be learnt: neither generated, found in the text nor the map's vocabulary. */
  readonly counts: Uint8Array;
  /** Whether a topic is what one sits down to: a lesson rather than its chapter or its terms. */
  readonly lessons: Uint8Array;
  readonly hasPrerequisites: boolean;
  private readonly orders: Map<string, number>;
  private readonly names: string[] | null;
  private readonly qualifiers: Guide["qualifiers"];
  private readonly terms: Set<number>;
  private readonly found: Set<number>;
  private readonly required = new Map<number, number[]>();
  private readonly inherits: Map<number, number>;
  private readonly dependents = new Map<number, number[]>();
  private readonly leads = new Map<number, number[]>();

  constructor(guide: Guide) {
    const { ids, sizes } = guide;
    this.nested = guide.nested;
    this.ids = ids;
    this.sizes = sizes;
    this.names = guide.names;
    this.qualifiers = guide.qualifiers;
    this.terms = new Set(guide.terms);
    this.found = new Set(guide.found);
    this.orders = new Map(ids.map((id, order) => [id, order]));
    this.parents = new Int32Array(ids.length).fill(-1);
    for (const order of ids.keys()) {
      for (const child of this.children(order)) this.parents[child] = order;
    }
    this.counts = new Uint8Array(ids.length).fill(1);
    for (const order of [...guide.generated, ...guide.found]) this.counts[order] = 0;
    const vocabulary = this.orderOf(VOCABULARY);
    if (vocabulary >= 0) this.counts.fill(0, vocabulary, vocabulary + sizes[vocabulary]);

    this.hasPrerequisites = guide.requires.length > 0;
    this.inherits = new Map(guide.inherits.map(([topic, from]) => [topic, from]));
    for (const [dependent, prerequisite] of guide.requires) {
      kept(this.required, dependent, (): number[] => []).push(prerequisite);
      kept(this.dependents, prerequisite, (): number[] => []).push(dependent);
      this.counts[dependent] = this.counts[prerequisite] = 1;
    }
    this.lessons = this.findLessons();
    if (this.hasPrerequisites) this.openCycles();
  }

  orderOf(id: string): number {
    return this.orders.get(id) ?? -1;
  }

  /** The name is empty where the map has no prerequisites. */
  ref(order: number): Ref {
    return { id: this.ids[order], name: this.names?.[order] ?? "", qualifier: this.qualifiers[order] };
  }

  children(order: number): number[] {
    const result: number[] = [];
    for (let at = order + 1; at < order + this.sizes[order]; at += this.sizes[at]) result.push(at);
    return result;
  }

  /** Whether it holds nothing, or only concepts that were found in its text. */
  isLeaf(order: number): boolean {
    for (let at = order + 1; at < order + this.sizes[order]; at++) if (!this.found.has(at)) return false;
    return true;
  }

  /** The topics of which it consists, at any depth. */
  parts(order: number): number[] {
    const length = this.nested ? this.sizes[order] - 1 : 0;
    return Array.from({ length }, (_, at) => order + 1 + at).filter((part) => this.counts[part]);
  }

  /** The topics of which it is a part. */
  wholes(order: number): number[] {
    const result: number[] = [];
    for (let at = this.parents[order]; this.nested && at >= 0; at = this.parents[at]) result.push(at);
    return result;
  }

  holds(whole: number, part: number): boolean {
    return whole === part || (this.nested && whole < part && part < whole + this.sizes[whole]);
  }

  /** Its own prerequisites, and those that the server says it inherits. No chain of them leads back to it. */
  needs(order: number): readonly number[] {
    const found: number[] = [];
    for (let at: number | undefined = order; at !== undefined; at = this.inherits.get(at)) {
      for (const need of this.required.get(at) ?? NONE) found.push(need);
    }
    return found;
  }

  isNeeded(order: number): boolean {
    return this.dependents.has(order);
  }

  /** Whether it is met within a lesson, and no prerequisite singles it out. */
  isTerm(order: number): boolean {
    return this.nested && this.terms.has(order) && this.isLeaf(order) && !this.isLinked(order);
  }

  /** All that needs it, directly or not, the nearest first. */
  leadsTo(order: number): number[] {
    const known = this.leads.get(order);
    if (known) return known;
    const found = new Set([order]);
    for (const reached of found) {
      for (const each of [reached, ...this.wholes(reached), ...this.parts(reached)]) {
        for (const dependent of this.dependents.get(each) ?? NONE) found.add(dependent);
      }
    }
    const later = [...found].filter((other) => !this.holds(order, other) && !this.holds(other, order));
    this.leads.set(order, later);
    return later;
  }

  private isLinked(order: number): boolean {
    return this.required.has(order) || this.isNeeded(order);
  }

  private findLessons(): Uint8Array {
    const { parents, counts } = this;
    if (!this.nested)
      return counts.map((count, order) => +(count && (this.isLeaf(order) || this.isLinked(order))));
    // A topic is split into lessons if it has other parts than terms.
    const split = counts.map((count) => 1 - count);
    for (const [order, parent] of parents.entries()) {
      if (parent >= 0 && !this.isTerm(order) && !this.found.has(order)) split[parent] = 1;
    }
    return split.map((isSplit, order) => +(!isSplit && (parents[order] < 0 || split[parents[order]] === 1)));
  }

  /** Topics that wait for each other become ready together, once what they need from outside is done. */
  private openCycles(): void {
    // Node 2n is the start of topic n, and node 2n + 1 its end.
    const component = components(2 * this.ids.length, (node) => {
      const order = node >> 1;
      if (node % 2) return [node - 1, ...(this.nested ? this.children(order) : NONE).map((at) => 2 * at + 1)];
      const from = this.inherits.get(order);
      const own = (this.required.get(order) ?? NONE).map((at) => 2 * at + 1);
      return from === undefined ? own : [...own, 2 * from];
    });
    const shared = new Map<number, number[]>();
    for (const [order, needs] of this.required) {
      const cycle = component[2 * order];
      const outside = needs.filter((need) => component[2 * need + 1] !== cycle);
      if (outside.length === needs.length) continue;
      const together = kept(shared, cycle, (): number[] => []);
      together.push(...outside);
      this.required.set(order, together);
    }
  }
}
