import type { Guide } from "../../../../viewer/src/data/types";
import { Course } from "../../../../viewer/src/features/guidance/prerequisites/course";
import { Progress } from "../../../../viewer/src/features/guidance/progress/progress";
import { BLANK, type Entry, type Study } from "../../../../viewer/src/features/guidance/record/format";

/** An outline has ids in preorder, each indented by a space per level. "a>b" says that a requires b. */
export function guideOf(outline: string[], ...requires: string[]): Guide {
  const ids = outline.map((line) => line.trim());
  const depths = outline.map((line) => line.search(/\S/));
  const sizes = depths.map((depth, order) => {
    let end = order + 1;
    while (depths[end] > depth) end++;
    return end - order;
  });
  const orders = new Map(ids.map((id, order) => [id, order]));
  return {
    ids,
    names: ids,
    sizes,
    qualifiers: {},
    generated: ids.flatMap((id, order) => (id.startsWith("~") ? order : [])),
    found: ids.flatMap((id, order) => (id.startsWith("found-") ? order : [])),
    terms: ids.flatMap((id, order) => (id.startsWith("term-") ? order : [])),
    nested: false,
    inherits: [],
    requires: requires.map((pair) => pair.split(">").map((id) => orders.get(id)) as [number, number]),
  };
}

/** The guide as the server gives it for a course, in which parts inherit prerequisites. */
export function asCourse(guide: Guide): Guide {
  const dependents = [...new Set(guide.requires.map(([dependent]) => dependent))].sort((a, b) => a - b);
  const inherits = new Map<number, number>();
  for (const whole of dependents) {
    for (let part = whole + 1; part < whole + guide.sizes[whole]; part++) inherits.set(part, whole);
  }
  return { ...guide, nested: true, inherits: [...inherits] };
}

export const entry = (fields: Partial<Entry> = {}): Entry => ({
  at: 1,
  done: true,
  opened: [],
  share: 0,
  ...fields,
});

export const studyOf = (topics: Record<string, Entry>, rest: Partial<Study> = {}): Study => ({
  ...BLANK,
  topics: new Map(Object.entries(topics)),
  ...rest,
});

/** Asks about a student's progress by ids. */
export function progressOn(guide: Guide, nested: boolean, ...done: string[]) {
  const course = new Course(nested ? asCourse(guide) : guide);
  const progress = new Progress(course, new Map(done.map((id) => [id, entry()])));
  const named = (orders: number[]) => orders.map((order) => guide.ids[order]);
  return {
    progress,
    ready: named(progress.ready),
    next: (count: number) => named(progress.next(count)),
    state: (id: string) => progress.status(course.orderOf(id)).state,
    tally: (id: string) => progress.tally(course.orderOf(id)),
    missing: (id: string) => named(progress.missing(course.orderOf(id))),
    path: (id: string) => named(progress.path(course.orderOf(id))),
    leadsTo: (id: string) => named(course.leadsTo(course.orderOf(id))),
  };
}

/** Numbers within 0..1, the same for the same seed. */
export function randoms(seed: number): () => number {
  let state = seed * 7919 + 1;
  return () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
}
