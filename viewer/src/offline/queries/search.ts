/** Finds topics by their names, with the hits, order and counts of `idisc.search.name_search`. */

import type { Found, Hit, Page } from "../../data/types";
import { startsOf, summed } from "../tables";
import { fold } from "./normalisation";
import { readPattern, tooLarge } from "./patterns";
import type { Match } from "./search-worker-client";
import type { Tree } from "./tree";

/** The better a name matches, the higher its grade. */
const [NO_MATCH, ELSEWHERE, PREFIX, EXACT] = [0, 1, 2, 3];

interface Graded {
  /** By name. */
  grades: Int32Array;
  literal: boolean;
}

export class Search {
  /** Every topic's names, one topic after the other. */
  private readonly names: string[];
  private readonly folded: string[];
  private readonly starts: number[];
  private readonly match: Match;
  /** The same text is asked for again for each further page, and in each branch that is opened. */
  private last: (Graded & { typed: string }) | null = null;

  constructor(searched: string[][], matcher: (names: string[]) => Match) {
    this.names = searched.flat();
    this.folded = this.names.map(fold);
    this.starts = startsOf(searched.map((own) => own.length));
    this.match = matcher(this.folded);
  }

  /** `drawn` has the orders of the segments of the opened branch, which ends before the order `end`. */
  async reply(typed: string, tree: Tree, drawn: number[], end: number, page: Page): Promise<Found> {
    if (this.last?.typed !== typed) this.last = { typed, ...(await this.grade(typed)) };
    const { grades, literal } = this.last;
    const byGrade: number[][] = [[], [], [], []];
    const counts = new Map<number, number>();
    let holder = -1;
    tree.topics.forEach((topic, order) => {
      if (drawn[holder + 1] === order) holder++;
      if (topic < 0) return;
      let best = NO_MATCH;
      for (let name = this.starts[topic]; name < this.starts[topic + 1]; name++)
        best = Math.max(best, grades[name]);
      if (best === NO_MATCH) return;
      byGrade[best].push(order);
      if (holder >= 0 && order < end) counts.set(drawn[holder], (counts.get(drawn[holder]) ?? 0) + 1);
    });
    const terms = new Set(summed(tree.packed.terms));
    byGrade[EXACT].sort((a, b) => Number(terms.has(a)) - Number(terms.has(b)));
    const hits = byGrade.reverse().flat();
    return {
      total: hits.length,
      results: hits
        .slice(page.offset, page.offset + page.limit)
        .map((order) => this.hit(tree, order, grades)),
      literal,
      counts: Object.fromEntries([...counts].map(([order, count]) => [tree.place(order).id, count])),
    };
  }

  private async grade(typed: string): Promise<Graded> {
    const { text, source, literal } = readPattern(typed);
    const matches = source === null ? null : await this.match({ source });
    if (matches === "large") throw tooLarge();
    if (matches instanceof Int32Array) return { grades: matches, literal };
    const blank = !text.trim();
    const grades = Int32Array.from(this.folded, (name) => {
      const at = blank ? -1 : name.indexOf(text);
      if (at !== 0) return at < 0 ? NO_MATCH : ELSEWHERE;
      return name === text ? EXACT : PREFIX;
    });
    return { grades, literal: literal || matches === "invalid" };
  }

  private hit(tree: Tree, order: number, grades: Int32Array): Hit {
    const topic = tree.topics[order];
    const placed = tree.placed(topic);
    const matching = new Map<string, string>();
    for (let each = this.starts[topic]; each < this.starts[topic + 1]; each++) {
      if (grades[each] !== NO_MATCH) matching.set(this.folded[each], this.names[each]);
    }
    const [matched] = matching.values();
    return { ...placed, path: tree.path(order), ...(!matching.has(fold(placed.name)) && { matched }) };
  }
}
