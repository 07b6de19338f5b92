/** Picks the presentation in an export that is nearest to the one asked for, and lists the others on offer. */

import type { MapFacts, Presentation } from "../data/types";
import type { Index } from "./tables";

type Presentations = Index["presentations"];

const UNSCOPED = "und";

function language(wishes: string, offered: string[]): string | undefined {
  for (const tag of wishes
    .toLowerCase()
    .replaceAll("_", "-")
    .split(/\s*,\s*/)) {
    if (offered.includes(tag)) return tag;
    const main = tag.split("-")[0].replace(/^n[bn]$/, "no");
    const [related] = offered.filter((each) => each.split("-")[0] === main).sort();
    if (related) return related;
    // Where English is not among the translations, it is most likely what they were made from.
    if (main === "en" && offered.includes(UNSCOPED)) return UNSCOPED;
  }
}

/** The arrangement is what a person chose, and the language often only the browser's, so the arrangement wins. */
export function choose(presentations: Presentations, wish: Presentation): number {
  const by = presentations.some((presentation) => presentation.by === wish.by)
    ? wish.by
    : presentations[0].by;
  const arranged = presentations.filter((presentation) => presentation.by === by);
  const tags = arranged.flatMap(({ lang }) => lang ?? []);
  const lang = language(wish.lang ?? "", tags) ?? presentations[0].lang;
  return presentations.indexOf(arranged.find((presentation) => presentation.lang === lang) ?? arranged[0]);
}

export function offering(presentations: Presentations, map: MapFacts): MapFacts {
  const languages = map.languages.filter(({ id }) =>
    presentations.some(({ by, lang }) => by === map.arrangement && lang === id),
  );
  return {
    ...map,
    arrangements: map.arrangements.filter(({ id }) => presentations.some(({ by }) => by === id)),
    languages,
  };
}
