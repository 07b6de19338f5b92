/** Finds a quotation in a text whatever its spaces, hyphens, ligatures and capitals, which differ in a PDF. */

/** How many letters before and after a marked word have to agree. A formula nearby may spoil the first tries. */
const CONTEXTS = [
  [40, 40],
  [12, 12],
  [20, 0],
  [0, 20],
  [6, 0],
  [0, 6],
  [0, 0],
];

export type Span = [start: number, end: number];

const folded = (text: string): string =>
  text
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "");

export class Letters {
  private readonly letters: string;
  /** For each letter, its offset in the text. */
  private readonly offsets: number[] = [];

  constructor(private readonly text: string) {
    const pieces: string[] = [];
    for (const { 0: run, index } of text.matchAll(/[a-zA-Z0-9]+|\P{ASCII}/gu)) {
      const piece = folded(run);
      const isAscii = run < "\x80";
      for (let at = 0; at < piece.length; at++) this.offsets.push(isAscii ? index + at : index);
      pieces.push(piece);
    }
    this.letters = pieces.join("");
  }

  /** Every place of a phrase. */
  all(phrase: string): Span[] {
    const wanted = folded(phrase);
    const spans: Span[] = [];
    for (
      let at = this.letters.indexOf(wanted);
      wanted && at >= 0;
      at = this.letters.indexOf(wanted, at + 1)
    ) {
      spans.push(this.span(at, wanted.length));
    }
    return spans;
  }

  /** The marked words of a snippet. */
  marked(snippet: string, marks: number[][]): Span[] {
    const points = [...snippet];
    const part = (start: number, end?: number): string => folded(points.slice(start, end).join(""));
    let earliest = 0;
    let latest = Number.POSITIVE_INFINITY;
    const spans: Span[] = [];
    for (const [start, end] of marks) {
      const [before, word, after] = [part(0, start), part(start, end), part(end)];
      for (const [back, on] of word ? CONTEXTS : []) {
        const lead = back ? before.slice(-back) : "";
        const trail = after.slice(0, on);
        if ((back || on) && !lead && !trail) continue;
        const at = this.letters.indexOf(lead + word + trail, Math.max(0, earliest - lead.length));
        if (at < 0 || at > latest) continue;
        spans.push(this.span(at + lead.length, word.length));
        earliest = at + lead.length + word.length;
        latest = earliest + points.length;
        break;
      }
    }
    return spans;
  }

  private span(at: number, length: number): Span {
    const last = this.offsets[at + length - 1];
    return [this.offsets[at], last + ((this.text.codePointAt(last) ?? 0) > 0xffff ? 2 : 1)];
  }
}
