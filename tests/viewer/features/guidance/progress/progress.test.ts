import { guideOf, progressOn, randoms } from "../samples";

const FLAT = guideOf(["d", "c", "b", "a", "alone"], "b>a", "c>a", "d>b", "d>c");
const BOOK = guideOf(
  [
    "one",
    " sets",
    "  term-union",
    "  term-subset",
    " maps",
    "  term-image",
    "two",
    " groups",
    "  term-coset",
    " rings",
    "  term-ideal",
  ],
  "maps>sets",
  "two>maps",
  "rings>groups",
);

test("a topic is ready when its prerequisites are done, and else names what is missing", () => {
  expect(progressOn(FLAT, false).ready).toEqual(["a", "alone"]);
  const later = progressOn(FLAT, false, "a", "b");
  expect(later.ready).toEqual(["c", "alone"]);
  expect([later.state("d"), later.missing("d")]).toEqual(["waiting", ["c"]]);
});

test("a path has what remains, each after its own prerequisites", () => {
  expect(progressOn(FLAT, false).path("d")).toEqual(["a", "b", "c"]);
  expect(progressOn(FLAT, false, "a", "c").path("d")).toEqual(["b"]);
});

test("however a path is shortened, no step comes before its prerequisites", () => {
  for (let seed = 0; seed < 30; seed++) {
    const random = randoms(seed);
    const ids = Array.from({ length: 30 }, (_, at) => `t${at}`);
    const pairs = ids
      .slice(1)
      .flatMap((id, at) => [`${id}>t${Math.floor(random() * (at + 1))}`, `goal>${id}`]);
    const shuffled = ids.map((id) => ({ id, key: random() })).sort((a, b) => a.key - b.key);
    const way = [
      ...progressOn(guideOf([...shuffled.map(({ id }) => id), "goal"], ...pairs), false).path("goal"),
      "goal",
    ];
    expect(way.toSorted()).toEqual(["goal", ...ids].sort());
    for (const [later, sooner] of pairs.map((pair) => pair.split(">")))
      expect(way.indexOf(sooner)).toBeLessThan(way.indexOf(later));
  }
});

test("a path does not go back behind what the student already knows", () => {
  expect(progressOn(FLAT, false, "b").path("d")).toEqual(["a", "c"]);
  expect(progressOn(FLAT, false, "b", "c").path("d")).toEqual([]);
});

test("a topic leads to all that needs it, the nearest first", () => {
  expect(progressOn(FLAT, false).leadsTo("a")).toEqual(["b", "c", "d"]);
  expect(progressOn(BOOK, true).leadsTo("term-union")).toEqual(["maps", "two", "rings"]);
});

test("next follows the teaching order, or without one starts with what leads furthest", () => {
  const guide = guideOf(["aside", "small", "large", "x", "y"], "x>small", "x>large", "y>large");
  expect(progressOn(guide, true).next(3)).toEqual(["aside", "small", "large"]);
  expect(progressOn(guide, false).next(2)).toEqual(["large", "small"]);
});

test("a course suggests lessons, not their chapters or terms", () => {
  expect(progressOn(BOOK, true).ready).toEqual(["sets"]);
});

test("the terms of a chapter's own text are suggested after its lessons", () => {
  expect(progressOn(guideOf(["one", " term-proof", " a", " b"]), true).next(3)).toEqual([
    "a",
    "b",
    "term-proof",
  ]);
});

test("the parts of a chapter share its prerequisites", () => {
  const start = progressOn(BOOK, true);
  expect(start.missing("term-coset")).toEqual(["maps"]);
  expect(start.path("term-ideal")).toEqual(["sets", "maps", "groups"]);
});

test("a chapter waits while none of its lessons is ready", () => {
  const guide = guideOf(["one", " a", "two", " b"], "b>a");
  expect(progressOn(guide, true).missing("two")).toEqual(["a"]);
  expect(progressOn(guide, true, "a").state("two")).toBe("ready");
});

test("a section is done when its parts are, and its chapter adds them up", () => {
  const later = progressOn(BOOK, true, "term-union", "term-subset");
  expect([later.state("sets"), later.state("one"), later.ready]).toEqual(["done", "started", ["maps"]]);
  expect(later.tally("one")).toEqual({ done: 3, topics: 5 });
});

test("outside a course a parent adds up its children but is a topic of its own", () => {
  const later = progressOn(guideOf(["tool", " saw"]), false, "saw");
  expect([later.state("tool"), later.tally("tool")]).toEqual(["plain", { done: 1, topics: 1 }]);
});

test("groups, vocabulary and topics that are gone do not count", () => {
  const { progress } = progressOn(guideOf(["~all", " a", " b", "~vocabulary", " role"]), false, "a", "gone");
  expect([progress.finished, progress.total]).toEqual([1, 2]);
});

test("the topics of a cycle become ready together", () => {
  const guide = guideOf(["base", "hen", "egg", "omelette"], "hen>egg", "egg>hen", "hen>base", "omelette>egg");
  expect(progressOn(guide, false).missing("egg")).toEqual(["base"]);
  expect(progressOn(guide, false, "base").ready).toEqual(["hen", "egg"]);
  expect(progressOn(guide, false).leadsTo("hen")).toEqual(["egg", "omelette"]);
});

test("a section may require its own chapter, and a chapter its own section", () => {
  expect(progressOn(guideOf(["one", " a", " b"], "a>one"), true).ready).toEqual(["a", "b"]);
  expect(progressOn(guideOf(["one", " a", " b"], "one>b"), true).ready).toEqual(["a", "b"]);
});

test.each([true, false])("following next finishes any tangle of prerequisites (nested: %s)", (nested) => {
  for (let seed = 0; seed < 80; seed++) {
    const random = randoms(seed);
    const below = (count: number) => Math.floor(random() * count);
    let depth = -1;
    const outline = Array.from({ length: 14 }, (_, order) => {
      depth = below(Math.min(depth + 2, 4));
      return `${" ".repeat(depth)}term-${order}`;
    });
    const guide = guideOf(
      outline,
      ...Array.from({ length: below(20) }, () => `term-${below(14)}>term-${below(14)}`),
    );
    const done: string[] = [];
    let now = progressOn(guide, nested);
    for (const id of guide.ids) expect(now.state(id) === "waiting").toBe(now.missing(id).length > 0);
    while (now.ready.length) {
      const order = guide.ids.indexOf(now.next(1)[0]);
      done.push(...guide.ids.slice(order, order + (nested ? guide.sizes[order] : 1)));
      now = progressOn(guide, nested, ...done);
    }
    expect(guide.ids.filter((id, order) => guide.sizes[order] === 1 && now.state(id) !== "done")).toEqual([]);
  }
});

test("a cycle of twenty thousand topics does not exhaust the stack", () => {
  const ids = Array.from({ length: 20_000 }, (_, order) => `t${order}`);
  const guide = guideOf(ids, ...ids.map((id, order) => `${id}>${ids.at(order - 1)}`));
  expect(progressOn(guide, false).ready).toHaveLength(ids.length);
});

test("the guide says what is a term, whatever its id", () => {
  const guide = guideOf(["one", " term-papers", " exams", "two", " coset"]);
  expect(progressOn({ ...guide, terms: [4] }, true).next(9)).toEqual(["term-papers", "exams", "two"]);
});
