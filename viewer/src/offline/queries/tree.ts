/** The display tree of one presentation, with the names of its language. */

import { SourceError } from "../../data/errors";
import type { Guide, Place, Ref, Topic } from "../../data/types";
import { type PackedTree, startsOf, summed, type Wording } from "../tables";

export class Tree {
  /** By order: the topic's number, or -1. */
  readonly topics: number[];
  readonly sizes: number[];
  readonly parents: Int32Array;
  readonly homes: number[];
  /** By the topic's number. */
  readonly orders: Int32Array;
  private readonly topicsBefore: number[];
  private readonly found: Set<number>;
  private readonly numbers = new Map<string, number>();
  private readonly generatedOrders = new Map<string, number>();

  constructor(
    readonly packed: PackedTree,
    readonly ids: string[],
    readonly wording: Wording,
  ) {
    this.topics = summed(packed.topics);
    this.sizes = packed.sizes;
    this.found = new Set(packed.found);
    this.homes = summed(packed.homes);
    this.topicsBefore = startsOf(this.topics.map((topic) => (topic < 0 ? 0 : 1)));
    this.parents = new Int32Array(this.topics.length);
    this.orders = new Int32Array(this.topicsBefore[this.topics.length]);
    this.topics.forEach((topic, order) => {
      let parent = order - 1;
      while (parent >= 0 && parent + this.sizes[parent] <= order) parent = this.parents[parent];
      this.parents[order] = parent;
      if (topic < 0) this.generatedOrders.set(packed.generated[order].id, order);
      else this.orders[topic] = order;
    });
    for (let topic = 0; topic < ids.length; topic++) this.numbers.set(ids[topic], topic);
  }

  find(id: string): number {
    const order = this.generatedOrders.get(id) ?? this.orders[this.numbers.get(id) ?? -1];
    if (order === undefined)
      throw new SourceError(`This map has no topic “${id.slice(0, 200)}”.`, "no-such-topic");
    return order;
  }

  kind(order: number): Topic["kind"] {
    return this.packed.generated[order]?.kind ?? "topic";
  }

  ref(topic: number): Ref {
    return {
      id: this.ids[topic],
      name: this.wording.labels[topic],
      ...(this.found.has(topic) && { found: true }),
    };
  }

  placed(topic: number): Ref & { order: number } {
    return { ...this.ref(topic), order: this.orders[topic] };
  }

  /** With what tells it from its namesakes, if it has any. */
  qualified<Each extends { order: number }>(ref: Each): Each {
    const qualifier = this.packed.qualifiers[ref.order];
    return qualifier ? { ...ref, qualifier } : ref;
  }

  /** The name of any topic, even of a built-in one, which has no place. */
  label(id: string): string {
    return this.wording.labels[this.numbers.get(id) ?? -1];
  }

  place(order: number): Place {
    const generated = this.packed.generated[order];
    const ref = generated ? { id: generated.id, name: generated.name } : this.ref(this.topics[order]);
    return { ...ref, order, size: this.sizes[order] };
  }

  /** Innermost first. */
  ancestors(order: number): number[] {
    const found = [];
    for (let above = this.parents[order]; above >= 0; above = this.parents[above]) found.push(above);
    return found.reverse();
  }

  /** The names of its ancestors, ranges aside. */
  path(order: number): string[] {
    return this.ancestors(order).flatMap((each) =>
      this.kind(each) === "range" ? [] : this.place(each).name,
    );
  }

  topicsBelow(order: number): number {
    return this.topicsBefore[order + this.sizes[order]] - this.topicsBefore[order + 1];
  }

  guide(prerequisites: boolean): Guide {
    const places = this.topics.map((_, order) => this.place(order));
    return {
      ids: places.map(({ id }) => id),
      names: prerequisites ? places.map(({ name }) => name) : null,
      sizes: this.sizes,
      qualifiers: prerequisites ? this.packed.qualifiers : {},
      generated: [...this.generatedOrders.values()],
      found: places.flatMap(({ found, order }) => (found ? order : [])),
      terms: summed(this.packed.terms),
      nested: this.packed.nested,
      requires: this.packed.requires,
      inherits: this.packed.inherits,
    };
  }
}
