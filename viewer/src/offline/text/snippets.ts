/** The stretch of a passage that a hit shows, as `idisc.search.text.snippets` chooses it. */

import type { TextHit } from "../../data/types";

export type Mark = [start: number, end: number, stem: string];

const LENGTH_CHARS = 160;
const LEAD_CHARS = 35;
const UNCUT_CHARS = 100;
const MARKS_MOST = 50;

/** Takes offsets into the string, in order, and gives them in code points. */
export function snippet(
  text: string,
  all: Mark[],
  weights: Map<string, number>,
): Pick<TextHit, "snippet" | "marks"> {
  const letters = [...text];
  const point = (offset: number): number =>
    letters.length === text.length ? offset : [...text.slice(0, offset)].length;
  const marks = all.slice(0, MARKS_MOST).map(([start, end, stem]): Mark => [point(start), point(end), stem]);
  const worths = marks.map(([from]) => {
    const within = marks.filter(([start, end]) => from <= start && end <= from + LENGTH_CHARS - LEAD_CHARS);
    return [...weights].reduce(
      (sum, [stem, weight]) => sum + (within.some((mark) => mark[2] === stem) ? weight : 0),
      0,
    );
  });
  const at = marks[worths.indexOf(Math.max(...worths))]?.[0] ?? 0;
  let start = 0;
  if (at > LEAD_CHARS && letters.length > UNCUT_CHARS) {
    const gap = letters.indexOf(" ", at - LEAD_CHARS);
    start = gap >= 0 && gap < at ? gap + 1 : at - Math.floor(LEAD_CHARS / 3);
  }
  let end = start + LENGTH_CHARS;
  const gap = letters.lastIndexOf(" ", end - 1);
  if (end < letters.length && gap >= end - LEAD_CHARS) end = gap;
  const opening = start ? "…" : "";
  const spans: number[][] = [];
  for (const [first, last] of marks.filter(([first]) => start <= first && first < end)) {
    const [from, to] = [first, Math.min(last, end)].map((each) => each - start + opening.length);
    const before = spans.at(-1);
    if (before && from <= before[1]) before[1] = Math.max(before[1], to);
    else spans.push([from, to]);
  }
  const closing = end < letters.length ? "…" : "";
  return { snippet: opening + letters.slice(start, end).join("") + closing, marks: spans };
}
