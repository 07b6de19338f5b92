/** Finds the course's terms in running text. */

import type { Term } from "../data/frame-protocol";

/** Each character of a script without spaces is a word. */
const WORD =
  /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]|(?:(?![\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}])[\p{L}\p{N}\p{M}])+/gu;
const PLURALS: Record<string, string[]> = { de: ["e", "en", "n", "s"], fr: ["s", "x"] };
const USUAL_PLURALS = ["s", "es"];
const SHORTEST_WORD = 3;

export interface Mention {
  id: string;
  start: number;
  end: number;
}

const spaced = (text: string): string => text.replace(/[\s\u2010\u2011-]+/g, " ").replaceAll("’", "'");

export class Terms {
  /** By a name in one of its forms. One with capitals, such as a class "List", is only found with them. */
  private readonly ids = new Map<string, string>();
  /** By a name's first word in small letters, the most words of any that begins so. */
  private readonly lengths = new Map<string, number>();

  constructor(terms: Term[], language: string) {
    const endings = PLURALS[language.split("-")[0]] ?? USUAL_PLURALS;
    const names = terms.flatMap(({ id, names }) =>
      names.map((name) => ({ id, name: spaced(name) })).filter(({ name }) => this.isDistinct(name)),
    );
    for (const { id, name } of names) this.add(name, id);
    // After all the names, so that "graphics" is not taken for "graphic".
    for (const { id, name } of names) {
      for (const ending of endings) this.add(name + ending, id);
      this.add(name.replace(/y$/, "ies"), id);
    }
  }

  /** The longest name wins, and none overlaps another. */
  mentions(text: string): Mention[] {
    const words = [...text.matchAll(WORD)];
    const found: Mention[] = [];
    for (let at = 0; at < words.length; at++) {
      const start = words[at].index;
      const most = Math.min(this.lengths.get(words[at][0].toLowerCase()) ?? 0, words.length - at);
      for (let last = at + most - 1; last >= at; last--) {
        const end = words[last].index + words[last][0].length;
        const phrase = spaced(text.slice(start, end));
        const id = this.ids.get(phrase) ?? this.ids.get(phrase.toLowerCase());
        if (id === undefined) continue;
        found.push({ id, start, end });
        at = last;
        break;
      }
    }
    return found;
  }

  private isDistinct(name: string): boolean {
    return name.length >= SHORTEST_WORD || (name.match(WORD)?.length ?? 0) > 1 || /^\p{Lu}{2}$/u.test(name);
  }

  private add(form: string, id: string): void {
    const words = form.toLowerCase().match(WORD);
    if (!words || this.ids.has(form)) return;
    this.ids.set(form, id);
    this.lengths.set(words[0], Math.max(words.length, this.lengths.get(words[0]) ?? 0));
  }
}
