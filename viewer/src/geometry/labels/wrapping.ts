/** Measuring, wrapping and shortening the text of labels. */

import { kept } from "../../caches";
import type { Font } from "../marks";

export const FAMILY = 'Inter, system-ui, -apple-system, "Segoe UI", Roboto, "Noto Sans", sans-serif';
const MEASURED_SIZE = 12;
const MOST_REMEMBERED = 20_000;

interface Measurer {
  context: CanvasRenderingContext2D | null;
  widths: Map<string, number>;
}

const measurers = new Map<number, Measurer>();
const wrappings = new Map<string, string[]>();
/** Firefox has had it only since 2024, and lab machines lag. */
const graphemes = Intl.Segmenter ? new Intl.Segmenter() : null;

export const cssFont = ({ size, weight, italic }: Font): string =>
  `${italic ? "italic " : ""}${weight} ${size}px ${FAMILY}`;

function remembered<Value>(memory: Map<string, Value>, key: string, make: () => Value): Value {
  if (memory.size > MOST_REMEMBERED) memory.clear();
  return kept(memory, key, make);
}

/** One for each weight and slant, because changing a canvas's font costs more than measuring with it. */
function measurerFor(font: Font): Measurer {
  return kept(measurers, font.italic ? -font.weight : font.weight, () => {
    const context = document.createElement("canvas").getContext("2d");
    if (context) context.font = cssFont({ ...font, size: MEASURED_SIZE });
    return { context, widths: new Map() };
  });
}

export function widthOf(text: string, font: Font): number {
  const { context, widths } = measurerFor(font);
  const measured = remembered(
    widths,
    text,
    () => context?.measureText(text).width ?? 0.6 * MEASURED_SIZE * text.length,
  );
  return (measured * font.size) / MEASURED_SIZE;
}

/** The text on at most so many lines, about equally long, broken at spaces and after hyphens, but not before a dash. */
export function wrapped(text: string, count: number): string[] {
  return remembered(wrappings, `${count}${text}`, () => {
    const words = text.match(/[^ -]*-+ *|[^ -]+ *(?:– +)?| +/g) ?? [text];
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
  const letters = remembered(wrappings, `/${text}`, () =>
    graphemes ? Array.from(graphemes.segment(text), (part) => part.segment) : [...text],
  );
  for (let kept = Math.floor((letters.length * room) / width); kept > 0; kept--) {
    const short = `${letters.slice(0, kept).join("").trimEnd()}…`;
    if (widthOf(short, font) <= room) return short;
  }
  return "…";
}

/** The text on one or two lines of a given width, shortened at its end. */
export function cutTo(text: string, lines: number, font: Font, room: number): string[] {
  const words = text.split(" ");
  let taken = 0;
  while (
    lines > 1 &&
    taken < words.length - 1 &&
    widthOf(words.slice(0, taken + 1).join(" "), font) <= room
  ) {
    taken++;
  }
  const rest = shortened(words.slice(taken).join(" "), font, room);
  return taken ? [words.slice(0, taken).join(" "), rest] : [rest];
}

const numbers = new Intl.NumberFormat("en");

export const figure = (count: number): string => numbers.format(count);

export const counted = (count: number, noun: string): string =>
  `${figure(count)} ${noun}${count === 1 ? "" : "s"}`;
