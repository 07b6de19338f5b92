/** Which of an export's lenses a reader's wishes come to, and what else it can offer from there. */

import type { Lens, MapFacts } from "../data/types";
import type { Index } from "./tables";

type Lenses = Index["lenses"];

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

/** The arrangement is what a person chose, and the language often only the browser's, so that gives way. */
export function choose(lenses: Lenses, wish: Lens): number {
  const by = lenses.some((lens) => lens.by === wish.by) ? wish.by : lenses[0].by;
  const arranged = lenses.filter((lens) => lens.by === by);
  const tags = arranged.flatMap(({ lang }) => lang ?? []);
  const lang = language(wish.lang ?? "", tags) ?? lenses[0].lang;
  return lenses.indexOf(arranged.find((lens) => lens.lang === lang) ?? arranged[0]);
}

export function offering(lenses: Lenses, map: MapFacts): MapFacts {
  const languages = map.languages.filter(({ id }) =>
    lenses.some(({ by, lang }) => by === map.arrangement && lang === id),
  );
  return {
    ...map,
    arrangements: map.arrangements.filter(({ id }) => lenses.some(({ by }) => by === id)),
    languages,
  };
}
