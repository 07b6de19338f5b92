/** Ranks topics as `idisc.search.text.ranking` does, with MiniSearch's BM25 in place of SQLite's. */

import MiniSearch from "minisearch";
import type { TextTable } from "./table";
import { isPair, overlap, type Wanted } from "./words";

/** A topic's stems, with a line for each name, passage and emphasis. */
export type Stemmed = Record<"names" | "text" | "emphasised", string[]> & {
  /** Its names and passages as they are written, in lower case. */
  written: string;
};

type Scores = Map<number, number>;

const rarity = (found: number, total: number): number => Math.log(1 + (total - found + 0.5) / (found + 0.5));
const likeliest = (word: Wanted): string => [...word.stems.keys()][0] ?? "?";
/** As a name of just these words is indexed, which has each character beside its pairs. */
function line(query: Wanted[]): string {
  const stems = query.map(likeliest).flatMap((stem, at, all) => {
    if (!isPair(stem)) return stem;
    return overlap(stem, all[at + 1]) ? [stem[0], stem] : [stem[0], stem, stem[1]];
  });
  return ` ${stems.join(" ")} `;
}
const uses = (lines: string[], stems: string): number => lines.join("\n").split(` ${stems} `).length - 1;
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
    const distinct = [...new Map(major.map((each) => [[...each.stems.keys()].join(), each])).values()];
    for (const word of distinct.sort((a, b) => Number(!!a.isIncidental) - Number(!!b.isIncidental))) {
      const found = this.scores(word);
      let weight = rarity(found.size, this.stemmed.length);
      if (word.isIncidental)
        weight = weights.incidental * Math.min(weight, marks.size ? Math.max(...marks.values()) : weight);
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
    for (const [phrase, weight] of phrases) {
      const users = [...scores.keys()].filter((topic) =>
        this.stemmed[topic].text.some((each) => each.includes(` ${phrase} `)),
      );
      phrases.set(phrase, weight + weights.rarePhrase * rarity(users.length, this.stemmed.length));
    }
    for (const phrase of phrases) marks.set(...phrase);
    const telling = major.filter((word) => !word.isIncidental);
    const subject = telling.length ? telling : major;
    const whole = [query, major, subject].map(line);
    for (const topic of bestFirst(scores).slice(0, weights.reranked)) {
      const score = (scores.get(topic) ?? 0) + this.additions(topic, subject, phrases, marks);
      scores.set(topic, score * this.factor(topic, whole));
    }
    for (const [term, section] of namesakes) {
      const [low, high] = [scores.get(term), scores.get(section)];
      if (low && high) scores.set(section, Math.max(high, low * 1.001));
    }
    return { topics: bestFirst(scores), marks };
  }

  private additions(
    topic: number,
    subject: Wanted[],
    phrases: Map<string, number>,
    marks: Map<string, number>,
  ): number {
    const { weights } = this.table;
    const { names, text, emphasised, written } = this.stemmed[topic];
    let added = 0;
    for (const [phrase, weight] of phrases)
      added += weight * (1 - 1 / (uses(text, phrase) + 1) + Math.sign(uses(names, phrase)));
    for (const [stems, weight] of marks)
      added += weights.emphasis * weight * Math.sign(uses(emphasised, stems));
    const hasAll = (passage: string): boolean =>
      subject.every((word) => passage.includes(` ${likeliest(word)} `));
    const together = subject.length > 1 && text.some(hasAll) ? weights.samePassage : 0;
    for (const word of subject)
      added +=
        (marks.get(likeliest(word)) ?? 0) *
        (together + (written.includes(word.spelling) ? weights.sameForm : 0));
    return added;
  }

  private factor(topic: number, whole: string[]): number {
    const { weights } = this.table;
    const { names, emphasised } = this.stemmed[topic];
    const isName = names.some((each) => whole.includes(each));
    let factor = isName ? weights.wholeName : 1;
    if (emphasised.some((each) => whole.includes(each))) factor *= weights.wholeEmphasis;
    return this.terms.has(topic) ? factor * weights[isName ? "term" : "otherTerm"] : factor;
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
