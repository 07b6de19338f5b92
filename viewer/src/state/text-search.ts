/** The one box searches names by a pattern, and the text by words. This is how the two go together. */

import { betweenSlashes } from "../data/patterns";
import type { Found, TextFound } from "../data/types";
import type { Disc } from "../geometry/disc";
import type { Search } from "./search";

/** A question mark, a full stop or a bracket alone is more likely a sentence's. */
const PATTERN_SIGNS = /[\\^$|[{]|\.[*+]|\w\?\w/;

export const looksLikePattern = (query: string): boolean =>
  !betweenSlashes(query) && PATTERN_SIGNS.test(query);

/** The words of "^sort" would light much that it excludes. But "a[i]" finds no name, and may be in a listing. */
export async function isForText(query: string, names: Search<Found>): Promise<boolean> {
  if (!looksLikePattern(query)) return /\S\s*\S|\P{ASCII}/u.test(query);
  await names.settled();
  return Boolean(names.found && (names.found.literal || !names.found.total));
}

/** The text hits to list: one that only matches by name is among the name hits already. */
export function listed(names: Found | null, text: TextFound | null): TextFound["results"] {
  const named = new Set(names?.results.map(({ id }) => id));
  return text?.results.filter(({ id, marks }) => marks.length || !named.has(id)) ?? [];
}

/** By a segment's id, how many hits it is or is folded over. Of the text's, the listed ones count. */
export function litHits(disc: Disc | null, names: Found | null, text: TextFound | null): Found["counts"] {
  const counts = Object.assign(Object.create(null), names?.counts);
  const named = new Set(names?.results.map(({ id }) => id));
  for (const { id, order } of text?.results ?? []) {
    const holder = disc?.segments[disc.holder(order)];
    if (holder && !named.has(id)) counts[holder.id] = holder.folded ? (counts[holder.id] ?? 0) + 1 : 1;
  }
  return counts;
}
