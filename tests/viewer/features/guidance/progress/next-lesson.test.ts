import type { Topic } from "../../../../../viewer/src/data/types";
import { destination } from "../../../../../viewer/src/features/guidance/panel/done-next";
import { numbered } from "../../../../../viewer/src/features/guidance/prerequisites/numbering";
import * as lessons from "../../../../../viewer/src/features/guidance/progress/next-lesson";
import { BLANK, merge, parse, serialise } from "../../../../../viewer/src/features/guidance/record/format";
import {
  NO_ABSENT_TOPICS,
  pack,
  unpack,
} from "../../../../../viewer/src/features/guidance/record/suspend-data";
import { entry, guideOf, progressOn, studyOf } from "../samples";

const OUTLINE = ["one", " term-a", " sets", "  term-b", " maps", "two", " groups", " rings", "three"];
const BOOK = guideOf(OUTLINE, "rings>groups", "groups>one", "three>rings");
const at = (id: string) => BOOK.ids.indexOf(id);
const after = (...done: string[]) => progressOn(BOOK, true, ...done).progress;
const named = (orders: (number | undefined)[]) => orders.map((order) => BOOK.ids[order ?? -1]);

test("a chapter's text finishes its own terms, a lesson its parts, and the last lesson the chapter", () => {
  const finished = (id: string, ...done: string[]) =>
    named(lessons.finishedWith(after(...done), lessons.unitOf(after().course, at(id))));
  expect(finished("one")).toEqual(["term-a"]);
  expect(finished("term-b")).toEqual(["sets", "term-b"]);
  expect(finished("maps", "sets", "term-b")).toEqual(["one", "term-a", "maps"]);
});

test("the next lesson is the first still to do, but a review skips none", () => {
  const next = (id: string, review: boolean) => lessons.nextInOrder(after("maps"), at(id), null, review);
  expect(named([next("one", false), next("sets", false), next("sets", true), next("three", false)])).toEqual([
    "sets",
    "groups",
    "maps",
    "sets",
  ]);
});

test("next keeps to an opened branch", () => {
  const branch = { order: at("two"), size: 3 };
  const next = (...done: string[]) => lessons.nextInOrder(after(...done), at("rings"), branch, false);
  expect(named([next(), next("groups")])).toEqual(["groups", undefined]);
});

test("a step that is a chapter is gone through lesson by lesson", () => {
  const steps = [at("one"), at("rings")];
  const next = (id: string, ...done: string[]) => lessons.nextOnPath(after(...done), steps, at(id));
  expect(named([next("one"), next("sets", "sets"), next("maps", "one", "sets", "maps")])).toEqual([
    "sets",
    "maps",
    "rings",
  ]);
});

test("a chapter is stopped at only if it has text of its own", () => {
  const topic = (id: string, href: string, value: string) =>
    ({ id, children: [{ name: "Groups" }], occurrences: [{ value }, { href: `files/${href}` }] }) as Topic;
  const [from, lesson] = [topic("maps", "1.html#maps", ""), topic("groups", "2.html#groups", "A group is")];
  const via = (href: string, text: string) => destination([topic("two", href, text), lesson], from);
  expect(via("2.html", "Groups are old.").topic.id).toBe("two");
  expect(via("2.html", "Groups · Rings")).toEqual({ topic: lesson, passage: { href: "files/2.html" } });
  expect(via("2.html#groups", "A group is")).toEqual({ topic: lesson });
});

test("steps keep their numbers, until the path needs one that it did not have", () => {
  const numbers = (begun: string[], ...done: string[]) =>
    numbered(after(...done), at("three"), begun).steps.map(
      ({ order, number }) => `${number} ${BOOK.ids[order]}`,
    );
  expect(numbers(["one", "groups", "rings"], "one")).toEqual(["2 groups", "3 rings"]);
  expect(numbers(["rings"], "one")).toEqual(["1 groups", "2 rings"]);
});

const path = { at: 1, goal: "three", steps: ["one", "groups", "rings"] };

test("the browser keeps the path, the later of two wins, and an exported file has none", () => {
  const study = studyOf({ sets: entry() }, { path });
  expect(merge(BLANK, parse(serialise(study))).path).toEqual(path);
  expect(merge(study, { ...BLANK, path: { at: 2, goal: null, steps: [] } }).path?.goal).toBeNull();
  expect(merge(study, { ...BLANK, erased: 2 }).path).toBeUndefined();
  expect(parse(serialise(study, "Algebra")).path).toBeUndefined();
});

test("a portal keeps the path only in the room that the record leaves", () => {
  const study = studyOf({ sets: entry() }, { path });
  const kept = (capacity: number) =>
    unpack(pack(study, BOOK.ids, NO_ABSENT_TOPICS, capacity) ?? "", BOOK.ids).study;
  const bare = pack({ ...study, path: undefined }, BOOK.ids, NO_ABSENT_TOPICS, 4096)?.length ?? 0;
  expect([4096, bare + 5, bare].map((room) => kept(room).path)).toEqual([
    path,
    { ...path, steps: [] },
    undefined,
  ]);
  expect(kept(bare).topics.get("sets")?.done).toBe(true);
});
