/** Ranks topics as `idisc.search.text.ranking` does, with MiniSearch's BM25 in place of SQLite's. */

import MiniSearch from "minisearch";
import type { TextTable } from "./table";
import type { Wanted } from "./words";

/** A topic's stems, with a line for each name, passage and emphasis. */
export type Stemmed = Record<"names" | "text" | "emphasised", string[]> & {
  /** Its names and passages as they are written, in lower case. */
  written: string;
};

type Scores = Map<number, number>;

const rarity = (found: number, total: number): number => Math.log(1 + (total - found + 0.5) / (found + 0.5));
const likeliest = (word: Wanted): string => [...word.stems.keys()][0] ?? "?";
const line = (query: Wanted[]): string => ` ${query.map(likeliest).join(" ")} `;
const bestFirst = (scores: Scores): number[] =>
  [...scores].sort((a, b) => b[1] - a[1] || a[0] - b[0]).map(([topic]) => topic);

const newIndex = () =>
  new MiniSearch<{ id: number; stems: string }>({
    fields: ["stems"],
    tokenize: (stems) => stems.split(" ").filter(Boolean),
    processTerm: (stem) => stem,
    searchOptions: { bm25: { k: 1.2, b: 0.75, d: 0 } },
  });

export class Ranking {
  /** By the topic's number. */
  readonly stemmed: Stemmed[] = [];
  private readonly indexes = { names: newIndex(), text: newIndex() };
  private readonly terms: Set<number>;

  constructor(private readonly table: TextTable) {
    this.terms = new Set(table.terms);
  }

  add(topic: Stemmed): void {
    const id = this.stemmed.push(topic) - 1;
    for (const field of ["names", "text"] as const)
      if (topic[field].length) this.indexes[field].add({ id, stems: topic[field].join("") });
  }

  /** `marks` is what a snippet should show, by weight: stems, and pairs of them. */
  rank(query: Wanted[]): { topics: number[]; marks: Map<string, number> } {
    const { weights, namesakes } = this.table;
    const major = query.filter((word) => !word.isMinor);
    const sums = new Map<number, { score: number; share: number }>();
    const marks = new Map<string, number>();
    let fullest = 0;
    for (const word of new Map(major.map((each) => [[...each.stems.keys()].join(), each])).values()) {
      const found = this.scores(word);
      const weight = rarity(found.size, this.stemmed.length);
      for (const stem of word.stems.keys()) marks.set(stem, weight);
      for (const [topic, own] of found) {
        const { score, share } = sums.get(topic) ?? { score: 0, share: 0 };
        sums.set(topic, { score: score + own * weight, share: share + weight });
        fullest = Math.max(fullest, share + weight);
      }
    }
    const scores: Scores = new Map();
    for (const [topic, { score, share }] of sums) {
      if (share >= fullest * weights.leastShare) scores.set(topic, (score * share) / fullest);
    }

    const phrases = this.phrases(query, marks);
    for (const phrase of phrases) marks.set(...phrase);
    const whole = [line(query), line(major)];
    for (const topic of bestFirst(scores).slice(0, weights.reranked)) {
      const { names, text, emphasised, written } = this.stemmed[topic];
      const uses = (lines: string[], stems: string): number =>
        lines.join("\n").split(` ${stems} `).length - 1;
      let score = scores.get(topic) ?? 0;
      for (const [phrase, weight] of phrases)
        score += weight * (1 - 1 / (uses(text, phrase) + 1) + Math.sign(uses(names, phrase)));
      for (const [stems, weight] of marks)
        score += weights.emphasis * weight * Math.sign(uses(emphasised, stems));
      for (const word of major)
        if (written.includes(word.spelling)) score += weights.sameForm * (marks.get(likeliest(word)) ?? 0);
      if (names.some((each) => whole.includes(each))) score *= weights.wholeName;
      if (emphasised.some((each) => whole.includes(each))) score *= weights.wholeEmphasis;
      if (this.terms.has(topic)) score *= weights.term;
      scores.set(topic, score);
    }
    for (const [term, section] of namesakes) {
      const [low, high] = [scores.get(term), scores.get(section)];
      if (low && high) scores.set(section, Math.max(high, low * 1.001));
    }
    return { topics: bestFirst(scores), marks };
  }

  /** Without the library's factor for rarity, which would favour a rare guess at a word over a likely one. */
  private scores(word: Wanted): Scores {
    const best: Scores = new Map();
    for (const [stem, weight] of word.stems) {
      const sums: Scores = new Map();
      for (const index of Object.values(this.indexes)) {
        const found = index.search(stem);
        const factor = rarity(found.length, index.documentCount);
        for (const { id, score } of found) sums.set(id, (sums.get(id) ?? 0) + score / factor);
      }
      for (const [topic, sum] of sums) best.set(topic, Math.max(best.get(topic) ?? 0, weight * sum));
    }
    return best;
  }

  private phrases(query: Wanted[], rarities: Map<string, number>): Map<string, number> {
    const { phrase } = this.table.weights;
    const phrases = new Map<string, number>();
    query.slice(1).forEach((other, at) => {
      const [first, second] = [likeliest(query[at]), likeliest(other)];
      const weight = (rarities.get(first) ?? 0) + (rarities.get(second) ?? 0);
      if (!query[at].isMinor && !other.isMinor)
        phrases.set(`${first} ${second}`, phrase * weight).set(`${second} ${first}`, phrase * weight);
      else if (weight) phrases.set(`${first} ${second}`, phrase * weight);
    });
    return phrases;
  }
}
