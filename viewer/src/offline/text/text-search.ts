/** Answers a search in an export's text, as `idisc.search.text.text_search` does on a server. */

import { betweenSlashes } from "../../data/patterns";
import type { Page, TextFound, TextHit } from "../../data/types";
import { fold } from "../queries/normalisation";
import { checkLength, readPattern, tooLarge } from "../queries/patterns";
import type { Match } from "../queries/search-worker-client";
import type { Tree } from "../queries/tree";
import { Ranking } from "./ranking";
import { type Mark, snippet } from "./snippets";
import type { Passage, TextTable } from "./table";
import { Vocabulary, words } from "./words";

/** Indexing gives way to typing this often. */
const TURN_MS = 30;
const SUGGESTED_BRANCHES = 3;

export class TextSearch {
  private readonly vocabulary: Vocabulary;
  private readonly ranking: Ranking;
  private lines: { owners: [number, Passage][]; folded: string[]; match: Match } | null = null;

  private constructor(
    private readonly table: TextTable,
    private readonly matcher: (lines: string[]) => Match,
  ) {
    this.vocabulary = new Vocabulary(table);
    this.ranking = new Ranking(table);
  }

  /** `names` has each topic's. */
  static async of(table: TextTable, names: string[][], matcher: (lines: string[]) => Match) {
    const search = new TextSearch(table, matcher);
    const add = (text: string): string => search.vocabulary.add(text);
    let beganMs = performance.now();
    for (const [topic, own] of names.entries()) {
      const [passages, emphasised] = table.topics[topic] ?? [[], []];
      const texts = passages.map(([text]) => text);
      const written = [...own, ...texts].join(" ").toLowerCase();
      search.ranking.add({
        names: own.map(add),
        text: texts.map(add),
        emphasised: emphasised.map(add),
        written,
      });
      if (performance.now() - beganMs < TURN_MS) continue;
      await new Promise((resolve) => setTimeout(resolve));
      beganMs = performance.now();
    }
    return search;
  }

  async reply(typed: string, tree: Tree, { limit, offset }: Page): Promise<TextFound> {
    checkLength(typed);
    const query = typed.normalize("NFC").trim();
    const pattern = betweenSlashes(query);
    if (pattern) {
      const found = [...(await this.matches(pattern))].sort(([a], [b]) => tree.orders[a] - tree.orders[b]);
      const results = found
        .slice(offset, offset + limit)
        .map(([topic, [passage, start, end]]) => hit(tree, topic, passage, unfolded(passage[0], start, end)));
      return { total: found.length, results, corrected: null, suggestions: [] };
    }
    const wanted = this.vocabulary.read(query);
    const { topics, marks } = this.ranking.rank(wanted);
    const isCorrected = wanted.some((word) => word.isCorrected);
    const near = wanted.length && !topics.length ? this.vocabulary.suggestions(query) : null;
    return {
      total: topics.length,
      results: topics
        .slice(offset, offset + limit)
        .map((topic) => hit(tree, topic, ...this.best(topic, marks), marks)),
      corrected: isCorrected ? wanted.map((word) => word.spelling).join(" ") : null,
      suggestions: near?.length === 0 ? largestBranches(tree) : (near ?? []),
    };
  }

  /** By topic, the first passage with a match, and where that is in its folded form. */
  private async matches(pattern: string): Promise<Map<number, [Passage, number, number]>> {
    if (!this.lines) {
      const owners = Object.entries(this.table.topics).flatMap(([topic, [passages]]) =>
        passages.map((passage): [number, Passage] => [Number(topic), passage]),
      );
      const folded = owners.map(([, [text]]) => fold(text));
      this.lines = { owners, folded, match: this.matcher(folded) };
    }
    const { owners, folded, match } = this.lines;
    const { text, source } = readPattern(pattern);
    const spans = source === null ? "invalid" : await match({ source, spans: true });
    if (spans === "large") throw tooLarge();
    const found = new Map<number, [Passage, number, number]>();
    owners.forEach(([topic, passage], line) => {
      const start = spans === "invalid" ? folded[line].indexOf(text) : spans[2 * line];
      const end = spans === "invalid" ? start + text.length : spans[2 * line + 1];
      if (start >= 0 && !found.has(topic)) found.set(topic, [passage, start, end]);
    });
    return found;
  }

  private best(topic: number, marks: Map<string, number>): [Passage, Mark[]] {
    const [passages, , excerpt] = this.table.topics[topic] ?? [[], [], null];
    const worths = this.ranking.stemmed[topic].text.map((line) =>
      [...marks].reduce((sum, [stems, weight]) => sum + (line.includes(` ${stems} `) ? weight : 0), 0),
    );
    const best = worths.reduce((a, b) => Math.max(a, b), 0);
    const passage = best ? passages[worths.indexOf(best)] : (excerpt ?? passages[0] ?? ["", ""]);
    const found = words(passage[0]).map(
      ([word, at]): Mark => [at, at + word.length, this.vocabulary.stem(word)],
    );
    return [passage, found.filter(([, , stem]) => marks.has(stem))];
  }
}

function hit(
  tree: Tree,
  topic: number,
  [text, href]: Passage,
  marks: Mark[],
  weights = new Map<string, number>(),
): TextHit {
  const placed = tree.placed(topic);
  return { ...placed, path: tree.path(placed.order), ...snippet(text, marks, weights), href: href || null };
}

/** The stretch of a text that has become `start` to `end` of its folded form. */
function unfolded(text: string, start: number, end: number): Mark[] {
  let [first, last, length] = [0, 0, 0];
  for (const letter of text) {
    if (length >= end) break;
    length += fold(letter).length;
    last += letter.length;
    if (length <= start) first = last;
  }
  return start < end ? [[first, last, ""]] : [];
}

function largestBranches(tree: Tree): string[] {
  const branches = [];
  for (let order = 0; order < tree.sizes.length; order += tree.topics[order] < 0 ? 1 : tree.sizes[order])
    if (tree.topics[order] >= 0) branches.push(tree.place(order));
  return branches
    .sort((a, b) => b.size - a.size)
    .slice(0, SUGGESTED_BRANCHES)
    .map(({ name }) => name);
}
