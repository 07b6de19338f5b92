import { cutTo, measureWith, wrapped } from "../../../../viewer/src/geometry/labels/wrapping";
import { figure } from "../../../../viewer/src/localisation/translator";

test("a name is wrapped into even lines, at spaces and after hyphens", () => {
  expect(wrapped("Breadth-First Search of a graph", 2)).toEqual(["Breadth-First", "Search of a graph"]);
  expect(wrapped("Breadth-First", 2)).toEqual(["Breadth-", "First"]);
  expect(wrapped("Ho – L", 2)).toEqual(["Ho –", "L"]);
  expect(wrapped("Unbreakable", 3)).toEqual(["Unbreakable"]);
  expect(wrapped("", 2)).toEqual([""]);
});

test("Japanese is wrapped between letters, and no line begins with a closing sign or a small kana", () => {
  expect(wrapped("仮想記憶と置換", 2)).toEqual(["仮想記憶", "と置換"]);
  expect(wrapped("配列、連結", 3)).toEqual(["配", "列、", "連結"]);
  expect(wrapped("ハッシュ「表」", 3)).toEqual(["ハッ", "シュ", "「表」"]);
  expect(wrapped("Python入門", 2)).toEqual(["Python", "入門"]);
});

test("a name that is too long fills its first line and is cut on its second", () => {
  measureWith((text) => text.length);
  const font = { size: 10, weight: 400, italic: false };
  expect(cutTo("Binary search trees again", 2, font, 130)).toEqual(["Binary search", "trees again"]);
  expect(cutTo("仮想記憶とページ置換の基礎", 2, font, 50)).toEqual(["仮想記憶と", "ページ置…"]);
});

test("a count has commas between its thousands", () => {
  expect([0, 999, 1000, 1234567].map(figure)).toEqual(["0", "999", "1,000", "1,234,567"]);
});
