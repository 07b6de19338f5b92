/** Measuring, wrapping and shortening the text of labels. */

import { kept } from "../../caches";
import type { Font } from "../marks";

export const FAMILY = 'Inter, system-ui, -apple-system, "Segoe UI", Roboto, "Noto Sans", sans-serif';
const MEASURED_SIZE = 12;
const MOST_REMEMBERED = 20_000;

/** Chinese and Japanese have no spaces. A line may break at any letter, but not before or after certain signs. */
const UNSPACED = "\\p{sc=Han}\\p{sc=Hiragana}\\p{sc=Katakana}";
const NEVER_FIRST = "\\p{M}ーぁぃぅぇぉっゃゅょァィゥェォッャュョ々、。，．・：；！？）」』】";
const NEVER_LAST = "（「『【";
const SPACED = `[^ \\-${UNSPACED}${NEVER_LAST}]`;
const WORD = new RegExp(
  `${SPACED}*-+ *|[${NEVER_LAST}]*(?:[${UNSPACED}][${NEVER_FIRST}]*|${SPACED}+) *(?:– +)?| +|.`,
  "gu",
);

/** The width of a text in font sizes. */
export type Measure = (text: string, weight: number, italic: boolean) => number;

const canvases = new Map<number, CanvasRenderingContext2D | null>();
const widths = new Map<number, Map<string, number>>();
const wrappings = new Map<string, string[]>();
let segmenter: Intl.Segmenter | undefined;

function lettersOf(text: string): string[] {
  // Latin letters stand alone, and making a segmenter delays the first picture.
  if (/^[ -\u024f\u2010-\u2026]*$/.test(text)) return [...text];
  // Firefox has had it only since 2024, and the engine that exports pictures has no `Intl` at all.
  if (!globalThis.Intl?.Segmenter) return text.match(/.(?:\p{M}|\u200d.)*/gsu) ?? [];
  segmenter ??= new Intl.Segmenter();
  return Array.from(segmenter.segment(text), (part) => part.segment);
}

export const cssFont = ({ size, weight, italic }: Font): string =>
  `${italic ? "italic " : ""}${weight} ${size}px ${FAMILY}`;

function remembered<Value>(memory: Map<string, Value>, key: string, make: () => Value): Value {
  if (memory.size > MOST_REMEMBERED) memory.clear();
  return kept(memory, key, make);
}

const styleKey = (weight: number, italic: boolean): number => (italic ? -weight : weight);

let measure: Measure = (text, weight, italic) => {
  // One canvas for each style, because changing its font costs more than measuring with it.
  const context = kept(canvases, styleKey(weight, italic), () => {
    const made = document.createElement("canvas").getContext("2d");
    if (made) made.font = cssFont({ weight, italic, size: MEASURED_SIZE });
    return made;
  });
  return context ? context.measureText(text).width / MEASURED_SIZE : 0.6 * text.length;
};

/** Measure text in another way, where there is no canvas. */
export function measureWith(other: Measure): void {
  measure = other;
  widths.clear();
}

export function widthOf(text: string, { size, weight, italic }: Font): number {
  const known = kept(widths, styleKey(weight, italic), () => new Map<string, number>());
  return size * remembered(known, text, () => measure(text, weight, italic));
}

/** The parts of a text between which a line may break: at spaces and after hyphens, but not before a dash. */
const wordsOf = (text: string): string[] => text.match(WORD) ?? [text];

/** The text on at most so many lines, about equally long. */
export function wrapped(text: string, count: number): string[] {
  return remembered(wrappings, `${count}${text}`, () => {
    const words = wordsOf(text);
    for (let room = Math.ceil(text.length / count); ; room++) {
      const lines = [""];
      for (const word of words) {
        const last = lines[lines.length - 1];
        if (last && (last + word).trimEnd().length > room) lines.push(word);
        else lines[lines.length - 1] += word;
      }
      if (lines.length <= count) return lines.map((line) => line.trim());
    }
  });
}

/** As much of the text as fits, with an ellipsis. */
export function shortened(text: string, font: Font, room: number): string {
  const width = widthOf(text, font);
  if (width <= room) return text;
  const letters = remembered(wrappings, `/${text}`, () => lettersOf(text));
  for (let kept = Math.floor((letters.length * room) / width); kept > 0; kept--) {
    const short = `${letters.slice(0, kept).join("").trimEnd()}…`;
    if (widthOf(short, font) <= room) return short;
  }
  return "…";
}

/** The text on one or two lines of a given width, shortened at its end. */
export function cutTo(text: string, lines: number, font: Font, room: number): string[] {
  const words = wordsOf(text);
  const firstLine = (count: number): string => words.slice(0, count).join("").trimEnd();
  let taken = 0;
  while (lines > 1 && taken < words.length - 1 && widthOf(firstLine(taken + 1), font) <= room) taken++;
  const rest = shortened(words.slice(taken).join(""), font, room);
  return taken ? [firstLine(taken), rest] : [rest];
}
