/** Finds the topic that an address names where it should have an id. */

import type { Hit, Presentation, Source } from "../data/types";

const MOST_NAMESAKES = 50;

/** Its namesakes follow it. Case and accents count only where they tell topics apart. */
export async function topicsNamed(name: string, source: Source, presentation: Presentation): Promise<Hit[]> {
  const pattern = `^${name.trim().replace(/[\\^$.*+?()[\]{}|]/g, "\\$&")}$`;
  const page = { limit: MOST_NAMESAKES, offset: 0 };
  const found = await source.search(pattern, null, presentation, page).catch(() => null);
  const rank = (hit: Hit): number =>
    (hit.found ? 4 : 0) + (hit.matched ? 2 : 0) + (hit.name === name ? 0 : 1);
  return [...(found?.results ?? [])].sort((one, other) => rank(one) - rank(other));
}
