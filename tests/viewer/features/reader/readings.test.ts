import { kindOf } from "../../../../viewer/src/data/material";
import type { Source } from "../../../../viewer/src/data/types";
import { isMaterial, secondsIn } from "../../../../viewer/src/features/reader/displays";
import { KnownReadings, Readings } from "../../../../viewer/src/features/reader/readings";

const topic = (id: string, href: string) => {
  const term = id.startsWith("term-");
  return { id, names: [id], hrefs: [`files/${href}`], term, section: !term };
};

const readings = new Readings([
  topic("term-early", "first.html#early"),
  topic("part", "gr%C3%B6%C3%9Fe.html"),
  topic("chapter", "gr%C3%B6%C3%9Fe.html"),
  topic("section", "gr%C3%B6%C3%9Fe.html#%C3%BC"),
  topic("term-shared", "gr%C3%B6%C3%9Fe.html#%C3%BC"),
  topic("term-own", "gr%C3%B6%C3%9Fe.html#own"),
  topic("term-printed", "book.pdf#page=3"),
]);

test.each([
  ["größe.html", "chapter"],
  ["größe.html#ü", "section"],
  ["größe.html#own", "term-own"],
  ["größe.html#figure", null],
  ["book.pdf#page=3", null],
])("the link %s means %s", (href, id) => {
  expect(readings.at(`files/${href}`)).toBe(id);
});

test("a file has its own sections, and everybody's terms with its own first", () => {
  const ids = (list: { id: string }[]) => list.map(({ id }) => id);
  expect(ids(readings.sections("files/größe.html#own"))).toEqual(["part", "chapter", "section"]);
  expect(ids(readings.terms("files/book.pdf"))).toEqual([
    "term-printed",
    "term-early",
    "term-shared",
    "term-own",
  ]);
});

test("only the map's own pages, PDFs and recordings are for the pane", () => {
  const hrefs = [
    "files/a.HTM#b",
    "files/a.pdf?v=1#page=2",
    "files/a.mp4",
    "files/a.zip#a.pdf",
    "https://a.example/a.pdf",
  ];
  expect(hrefs.map(kindOf)).toEqual(["page", "pdf", "video", undefined, undefined]);
});

test("a frame is given nothing from outside the map's files", () => {
  const outside = ["files/../x", "files/%2e%2e/x", "files/a\\..\\..\\x", "files/.\t./x", "/files/x", null];
  expect(outside.filter(isMaterial)).toEqual([]);
  expect(isMaterial("files/a..b/c.png")).toBe(true);
});

test("a recording's start may be given in seconds or by the clock", () => {
  expect(["", "#t=90.5", "#t=1:01:30", "#t=npt:10,20", "#t=,20"].map(secondsIn)).toEqual([
    0, 90.5, 3690, 10, 0,
  ]);
});

test.each([
  [false, ["a b.html"]],
  [true, ["a b.html", "c.html"]],
])("where readings are partial (%s), the files asked about are %j", async (partial, files) => {
  const readings = vi.fn(async (_file: string) => ({ topics: [], partial }));
  const known = new KnownReadings({ readings } as unknown as Source);
  for (const href of ["files/a%20b.html#x", "files/c.html", "files/a%20b.html"]) await known.of(href);
  expect(readings.mock.calls.flat()).toEqual(files);
});
