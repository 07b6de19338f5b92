import { expect, test } from "vitest";
import type { OutlineRow } from "../../../../viewer/src/data/types";
import { type Position, type Shift, Tree } from "../../../../viewer/src/features/editor/tree";

const rows = ["a", "a/b", "a/c", "a/~g", "~g/d", "a/e", "f"].map((path): OutlineRow => {
  const [id, parent = null] = path.split("/").reverse();
  const kind = id.startsWith("~") ? "group" : "topic";
  return { id, parent, kind, name: `Topic ${id}`, hidden: id === "a", found: false, term: false };
});
const tree = new Tree(rows);
const row = (id: string) => tree.get(id) as OutlineRow;

test.each<[string, Shift, object | null]>([
  ["c", "up", { op: "reorder", id: "c", before: "b" }],
  ["a", "down", { op: "reorder", id: "a", before: null }],
  ["c", "in", { op: "move", id: "c", parent: "b" }],
  ["c", "out", { op: "move", id: "c", parent: null, before: "f" }],
  ["b", "up", null],
  ["f", "out", null],
  ["~g", "up", null],
])("shifting %s %s", (id, shift, edit) => {
  expect(tree.shift(row(id), shift)).toEqual(edit);
});

test.each<[string, Position, string, object | null]>([
  ["f", "before", "c", { op: "move", id: "f", parent: "a", before: "c" }],
  ["f", "into", "~g", { op: "move", id: "f", parent: "a" }],
  ["f", "before", "d", { op: "move", id: "f", parent: "a", before: null }],
  ["b", "before", "c", null],
  ["c", "after", "b", null],
])("putting %s %s %s", (id, position, target, edit) => {
  expect(tree.put(row(id), position, row(target))).toEqual(edit);
});

test("what lies under a hidden topic is hidden, and what lies under a folded one is not shown", () => {
  expect(rows.filter((each) => !tree.isHidden(each))).toEqual([row("f")]);
  expect(tree.visible(new Set(["~g"])).map(({ id }) => id)).toEqual(["a", "f"]);
});
