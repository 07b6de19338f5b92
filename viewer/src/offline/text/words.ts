/** The words of a map's text, and which of them a typed word may mean; as `idisc.search.text.words` has it. */

import SearchableMap from "minisearch/SearchableMap";
import { fold } from "../queries/normalisation";
import type { TextTable } from "./table";

const UNSPACED = "\u0e00-\u0e7f\u3041-\u30fa\u30fc\u3400-\u9fff\uac00-\ud7af";
const LETTER = `(?![${UNSPACED}])[\\p{L}\\p{N}\\u0900-\\u0963\\u0970-\\u0dff]`;
const WORD = new RegExp(`[${UNSPACED}]+|(?:${LETTER})+(?:\\+\\+|#)?`, "gu");
const IS_UNSPACED = new RegExp(`^[${UNSPACED}]`);
const WORDS_MOST = 16;
const MEANINGS_MOST = 8;
const COMPOUND_WEIGHT = 0.4;
const GUESS_WEIGHT = 0.7;
const SEAM_RARITY = 4;
const PART_LETTERS = 4;

export const isPair = (word: string): boolean => word.length === 2 && IS_UNSPACED.test(word);
/** Whether they are successive pairs of one run of characters. */
export const overlap = (one = "", other = ""): boolean => isPair(one) && isPair(other) && one[1] === other[0];

/** Each word and its offset. A script without spaces gives each character, and each pair of them. */
export function words(text: string): [word: string, at: number][] {
  const found: [string, number][] = [];
  for (const { 0: word, index } of text.matchAll(WORD)) {
    if (!IS_UNSPACED.test(word)) found.push([word, index]);
    else {
      for (let at = 0; at < word.length; at++) {
        found.push([word[at], index + at]);
        if (at + 1 < word.length) found.push([word.slice(at, at + 2), index + at]);
      }
    }
  }
  return found;
}

export interface Wanted {
  /** What it may mean, with weights, the likeliest first. */
  stems: Map<string, number>;
  spelling: string;
  isCorrected: boolean;
  isMinor: boolean;
  isIncidental?: boolean;
}

interface Entry {
  folded: string;
  spelling: string;
  stem: string;
  uses: number;
}

const commonestFirst = (entries: Entry[]): Entry[] => entries.sort((a, b) => b.uses - a.uses);

export class Vocabulary {
  private readonly stems: Map<string, string | number>;
  private readonly minor: Set<string>;
  private readonly byWritten = new Map<string, Entry>();
  private readonly byFolded = new SearchableMap<Entry>();
  private readonly byStem = new Map<string, Entry>();

  constructor(private readonly table: TextTable) {
    this.stems = new Map(table.stems);
    this.minor = new Set(table.minor);
  }

  stem(word: string): string {
    return this.byFolded.get(fold(word))?.stem ?? "";
  }

  /** Learns a text's words. Gives their stems, with a space before and after each. */
  add(text: string): string {
    const stems = words(text.toLowerCase()).map(([word]) => {
      const entry = this.byWritten.get(word) ?? this.learn(word);
      entry.uses++;
      return entry.stem;
    });
    return ` ${stems.join(" ")} `;
  }

  read(query: string): Wanted[] {
    const typed = this.typedWords(query);
    const matches = fold(query).matchAll(new RegExp(this.table.elided, "g"));
    const elided = [...matches].map((match) => match[1] ?? match[2]);
    const minor = typed.map((word) => this.minor.has(fold(word)) || elided.includes(word));
    const isQuestion = minor.includes(true) || new RegExp(this.table.asking).test(query);
    return typed.flatMap((word, at) => {
      const isFraming = isQuestion && this.table.framing.includes(fold(word));
      const isLast = at === typed.length - 1;
      const isMinor = minor[at] && !(isLast && minor.every(Boolean));
      const wanted = this.wanted(word, isMinor, isLast, !isFraming);
      if (isFraming || this.isSeam(typed, at)) return { ...wanted, isIncidental: true };
      return wanted.stems.size || isMinor ? wanted : (this.parts(word) ?? wanted);
    });
  }

  suggestions(query: string): string[] {
    const [word = ""] = this.typedWords(query)
      .map(fold)
      .sort((a, b) => b.length - a.length);
    const near = this.nearest(word, Math.floor(word.length / 2));
    const firsts = near.filter((entry) => entry === near.find(({ stem }) => stem === entry.stem));
    return firsts.slice(0, 3).map(({ spelling }) => spelling);
  }

  private learn(spelling: string): Entry {
    const folded = fold(spelling);
    const listed = this.stems.get(folded) ?? folded;
    const stem = typeof listed === "number" ? folded.slice(0, -listed) : listed;
    const entry = this.byFolded.fetch(folded, () => ({ folded, spelling, stem, uses: 0 }));
    this.byWritten.set(spelling, entry);
    if (!this.byStem.has(stem)) this.byStem.set(stem, entry);
    return entry;
  }

  private typedWords(query: string): string[] {
    const lower = query.toLowerCase();
    const runs =
      lower.replace(new RegExp(this.table.asking, "g"), " ").match(WORD) ?? lower.match(WORD) ?? [];
    const pairs = (run: string): string[] => [...run.slice(1)].map((_, at) => run.slice(at, at + 2));
    return runs
      .flatMap((run) => (run.length > 1 && IS_UNSPACED.test(run) ? pairs(run) : run))
      .slice(0, WORDS_MOST);
  }

  /** Without a stemmer, an inflection that the text lacks is left to the guesses. */
  private wanted(word: string, isMinor: boolean, isLast: boolean, mayGuess: boolean): Wanted {
    const folded = fold(word);
    const known = this.byFolded.get(folded) ?? this.byStem.get(folded);
    const stems = new Map(known ? [[known.stem, 1]] : []);
    const asTyped = { stems, spelling: word, isCorrected: false, isMinor };
    if (isMinor || !mayGuess || IS_UNSPACED.test(word) || folded.length < 3 || /^\d+$/.test(folded))
      return asTyped;
    if (this.table.hasCompounds && folded.length > 3) {
      const longer = [...this.byFolded.values()].filter(
        (each) => each.folded.includes(folded) && each.folded.length > folded.length + 2,
      );
      for (const { stem } of commonestFirst(longer).slice(0, MEANINGS_MOST))
        if (!stems.has(stem)) stems.set(stem, COMPOUND_WEIGHT);
    }
    if (known) return asTyped;
    const begun = isLast ? commonestFirst([...this.byFolded.atPrefix(folded).values()]) : [];
    const near = [...begun, ...this.nearest(folded, Number(folded.length > 3) + Number(folded.length > 7))];
    const guesses = (near.length ? near : this.uninflected(folded)).slice(0, MEANINGS_MOST);
    if (!guesses.length) return asTyped;
    const best: [string, number] = [guesses[0].stem, 1];
    const others = guesses.map(({ stem }): [string, number] => [stem, GUESS_WEIGHT]);
    const all = new Map([best, ...stems, ...others, best]);
    return { stems: all, spelling: guesses[0].spelling, isCorrected: true, isMinor };
  }

  private isSeam(typed: string[], at: number): boolean {
    if (!overlap(typed[at - 1], typed[at]) || !overlap(typed[at], typed[at + 1])) return false;
    const uses = (pair: string): number => this.byWritten.get(pair)?.uses ?? 0;
    const sides = [typed.slice(Math.max(0, at - 2), at), typed.slice(at + 1, at + 3)];
    const least = Math.min(...sides.map((side) => Math.max(...side.filter(isPair).map(uses))));
    return uses(typed[at]) * SEAM_RARITY < least;
  }

  private parts(word: string): Wanted[] | null {
    const folded = fold(word);
    for (let end = folded.length - PART_LETTERS; this.table.hasCompounds && end >= PART_LETTERS; end--) {
      const [first, rest] = [this.byFolded.get(folded.slice(0, end)), folded.slice(end)];
      if (!first) continue;
      const second = this.byFolded.get(rest) ?? this.byFolded.get(rest.replace(/^s/, ""));
      return (second ? [first, second] : [first]).map(({ stem, spelling }) => ({
        stems: new Map([[stem, 1]]),
        spelling,
        isCorrected: true,
        isMinor: false,
      }));
    }
    return null;
  }

  /** The library counts two swapped letters as two edits, so each swap is tried as one. */
  private nearest(word: string, mostEdits: number): Entry[] {
    const swaps = [...word.slice(1)].map(
      (next, at) => word.slice(0, at) + next + word[at] + word.slice(at + 2),
    );
    for (let edits = 1; edits <= mostEdits; edits++) {
      const found = [
        ...this.byFolded.fuzzyGet(word, edits).values(),
        ...(edits > 2 ? [] : swaps.flatMap((swap) => [...this.byFolded.fuzzyGet(swap, edits - 1).values()])),
      ];
      if (found.length) return commonestFirst([...new Set(found.map(([entry]) => entry))]);
    }
    return [];
  }

  private uninflected(word: string): Entry[] {
    for (let end = word.length - 1; end > Math.max(3, word.length - 5); end--) {
      const entry = this.byFolded.get(word.slice(0, end)) ?? this.byStem.get(word.slice(0, end));
      if (entry) return [entry];
    }
    return [];
  }
}
