import { Terms } from "../../../viewer/src/frames/terms";

function found(names: string[], text: string, language = "en") {
  const terms = new Terms(
    names.map((name) => ({ id: name, names: [name] })),
    language,
  );
  return terms.mentions(text).map(({ id, start, end }) => [id, text.slice(start, end)]);
}

test("the longest name wins, whatever its capitals, hyphens and line breaks", () => {
  expect(found(["tree", "binary search tree"], "A Binary-search\n tree is a tree.")).toEqual([
    ["binary search tree", "Binary-search\n tree"],
    ["tree", "tree"],
  ]);
});

test("a plural is found, but no part of a word and nothing across a comma", () => {
  const names = ["query", "hash", "set", "hash table"];
  expect(found(names, "Queries reset hashes; hash, table.").map(([, text]) => text)).toEqual([
    "Queries",
    "hashes",
    "hash",
  ]);
  expect(found(["Menge"], "Zwei Mengen", "de-AT")).toEqual([["Menge", "Mengen"]]);
});

test("a name with capitals needs them, and a short word is no term", () => {
  expect(found(["List", "in", "IP"], "A list in a List, by IP")).toEqual([
    ["List", "List"],
    ["IP", "IP"],
  ]);
});

test("a term is found in a script without spaces", () => {
  expect(found(["张量", "GPU"], "把张量放到GPU上", "zh").map(([id]) => id)).toEqual(["张量", "GPU"]);
});
