import {
  enriched,
  hash,
  merge,
  Newer,
  parse,
  serialise,
  stamp,
} from "../../../../../viewer/src/features/guidance/record/format";
import { entry, studyOf } from "../samples";

const FIRST_FORMAT = `{"kind":"i-disc progress","format":1,"map":"Algebra","erased":0,"guidance":{"at":0,"on":true},
  "topics":{"sets":{"at":5,"done":false,"opened":[7],"share":0.5}},"lists":{"rings":{"at":6,"on":true}}}`;

test("a record of the first format opens", () => {
  const { map, topics, lists } = parse(FIRST_FORMAT);
  expect(map).toBe("Algebra");
  expect([...topics]).toEqual([["sets", { at: 5, done: false, opened: [7], share: 0.5 }]]);
  expect([...lists]).toEqual([["rings", { at: 6, on: true }]]);
});

test("the hash on which stored records depend stays the same", () => {
  expect(["sets", "größe"].map(hash)).toMatchInlineSnapshot(`
    [
      159254454417981,
      166355867259534,
    ]
  `);
});

test("any id comes back as it was", () => {
  const topics = new Map(["__proto__", "constructor", "größe <b>", "10", "9"].map((id) => [id, entry()]));
  expect(parse(serialise(studyOf({}, { topics }))).topics).toEqual(topics);
});

test("the later word on each topic wins, whichever copy merges the other", () => {
  const one = studyOf({ a: entry({ at: 1 }), b: entry({ at: 5 }), tie: entry() });
  const other = studyOf({ a: entry({ at: 2, done: false }), c: entry(), tie: entry({ done: false }) });
  const merged = merge(one, other);
  expect(["a", "b", "c"].map((id) => merged.topics.get(id)?.done)).toEqual([false, true, true]);
  expect(serialise(merged)).toBe(serialise(merge(other, one)));
});

test("an older copy does not bring back what was erased", () => {
  const older = studyOf({ before: entry({ at: 3 }), after: entry({ at: 9 }) });
  expect([...merge(older, studyOf({}, { erased: 5 })).topics.keys()]).toEqual(["after"]);
});

test("a change is later than all before it, even if the clock is behind", () => {
  const ahead = Date.now() + 1e9;
  expect(stamp(studyOf({ a: entry({ at: ahead }) }))).toBe(ahead + 1);
});

test("an import adds to the record, undoes nothing and outlasts an earlier erasure", () => {
  const own = studyOf({ a: entry({ at: 60 }) }, { erased: 50 });
  const both = enriched(own, studyOf({ a: entry({ at: 70, done: false, share: 0.5 }), b: entry() }));
  expect([...merge(both, own).topics].map(([id, { done }]) => [id, done])).toEqual([
    ["a", true],
    ["b", true],
  ]);
});

test.each([
  ["", "not a record"],
  ["null", "not a record"],
  ['{"topics":{}}', "not a record"],
  [FIRST_FORMAT.slice(0, 90), "cut short"],
  [FIRST_FORMAT.replace('"format":1', '"format":"1"'), "“format”"],
  [FIRST_FORMAT.replace("0.5", "2"), "“sets”"],
  [FIRST_FORMAT.replace("[7]", "[-7]"), "“sets”"],
  [FIRST_FORMAT.replace('"at":6', '"at":1e300'), "“rings”"],
])("a bad file is refused with its fault (%#)", (text, fault) => {
  expect(() => parse(text)).toThrow(fault);
});

test("a newer format is told from damage", () => {
  expect(() => parse('{"kind":"i-disc progress","format":2}')).toThrow(Newer);
});
