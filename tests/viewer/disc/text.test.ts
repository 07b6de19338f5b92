import { overlap } from "../../../viewer/src/disc/sheet";
import { wrapped } from "../../../viewer/src/disc/text";

test("a name is wrapped into even lines, at spaces and after hyphens", () => {
  expect(wrapped("Breadth-First Search of a graph", 2)).toEqual(["Breadth-First", "Search of a graph"]);
  expect(wrapped("Breadth-First", 2)).toEqual(["Breadth-", "First"]);
  expect(wrapped("Unbreakable", 3)).toEqual(["Unbreakable"]);
  expect(wrapped("", 2)).toEqual([""]);
});

test("tilted labels overlap only if the labels themselves do, not their upright bounds", () => {
  const spoke = { x: 0, y: 0, width: 100, height: 10, tilt: Math.PI / 4 };
  expect(overlap(spoke, { ...spoke, x: 25 })).toBe(false);
  expect(overlap(spoke, { ...spoke, x: 25, tilt: 0 })).toBe(true);
});
