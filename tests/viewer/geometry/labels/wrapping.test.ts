import { wrapped } from "../../../../viewer/src/geometry/labels/wrapping";

test("a name is wrapped into even lines, at spaces and after hyphens", () => {
  expect(wrapped("Breadth-First Search of a graph", 2)).toEqual(["Breadth-First", "Search of a graph"]);
  expect(wrapped("Breadth-First", 2)).toEqual(["Breadth-", "First"]);
  expect(wrapped("Ho – L", 2)).toEqual(["Ho –", "L"]);
  expect(wrapped("Unbreakable", 3)).toEqual(["Unbreakable"]);
  expect(wrapped("", 2)).toEqual([""]);
});
