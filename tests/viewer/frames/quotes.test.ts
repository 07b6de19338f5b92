import { Letters } from "../../../viewer/src/frames/quotes";

/** The words in brackets are the marks. Gives the text with brackets where they were found. */
function marked(text: string, quote: string): string {
  const marks: number[][] = [];
  const points: string[] = [];
  for (const point of quote) {
    if (point === "[") marks.push([points.length]);
    else if (point === "]") marks.at(-1)?.push(points.length);
    else points.push(point);
  }
  return new Letters(text)
    .marked(points.join(""), marks)
    .reduceRight(
      (rest, [start, end]) => `${rest.slice(0, start)}[${rest.slice(start, end)}]${rest.slice(end)}`,
      text,
    );
}

test("the words around a mark tell which of its places is meant", () => {
  expect(marked("A heap is fast. We call it a heap.", "…call it a [heap].")).toBe(
    "A heap is fast. We call it a [heap].",
  );
});

test("ligatures, hyphens and missing spaces of a PDF do not matter", () => {
  expect(marked("𝑥 is a ﬁ-nite set,a Größe", "x is a [finite] set, a [größe]")).toBe(
    "𝑥 is a [ﬁ-nite] set,a [Größe]",
  );
});

test("a formula that the page lacks spoils only one side", () => {
  expect(marked("The root. If  then the root moves.", "If x<y then the [root] moves.")).toBe(
    "The root. If  then the [root] moves.",
  );
});

test("words that are not there mark nothing", () => {
  expect(marked("Nothing here.", "a [heap] of [+]")).toBe("Nothing here.");
});
