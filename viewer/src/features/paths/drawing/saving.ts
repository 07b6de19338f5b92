/** A chart as a picture and as data. */

import type { Colours } from "./colours";

export type Cell = string | number | Date | null;

const SCALE = 2;
const MARGIN = 16;
const FOOTER = 20;
const WORD = /[\u3000-\u9fff\uff00-\uffef-]|[^\s\u3000-\u9fff\uff00-\uffef-]+/gu;

// As in `idisc.classes.monitoring.spreadsheets`: a report has no server to ask.
const SIGN = "=+\\-@\uff1d\uff0b\uff0d\uff20";
const MONTH =
  "(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)(?:uary|ruary|ch|il|e|y|ust|t|tember|ober|ember)?";
const NUMERAL = String.raw`(?:[\d\s.,:/%()$€£¥+\-]|(?<=\d)[etz]|[ap]m|${MONTH})`;
const NO_TEXT = new RegExp(String.raw`^(?=[\s'#${SIGN}]|(?:true|false)\s*$|(?=.*\d)${NUMERAL}+$)`, "i");
const FORMULA_WITHIN = new RegExp(String.raw`[;\t\r\n](?=[ "]*[${SIGN}])`, "g");

/** An apostrophe keeps a spreadsheet from taking text for a formula, a number or a date. */
function field(cell: Cell): string {
  if (cell instanceof Date) return cell.toISOString().slice(0, 10);
  if (typeof cell !== "string") return cell === null || Number.isNaN(cell) ? "" : String(+cell.toFixed(4));
  return `"${cell.replace(NO_TEXT, "'").replace(FORMULA_WITHIN, "$&'").replaceAll('"', '""')}"`;
}

/** The byte order mark tells Excel the encoding. */
export const csv = (rows: Cell[][]): string =>
  `\ufeff${rows.map((row) => `${row.map(field).join(",")}\r\n`).join("")}`;

async function imageOf(svg: SVGSVGElement): Promise<HTMLImageElement> {
  const copy = svg.cloneNode(true) as SVGSVGElement;
  const { color, fontFamily } = getComputedStyle(svg);
  Object.assign(copy.style, { color, fontFamily });
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(new XMLSerializer().serializeToString(copy))}`;
  await image.decode();
  return image;
}

type Painter = (context: OffscreenCanvasRenderingContext2D) => void;

/** Each word where the browser has laid it out. Chinese has no spaces, so each of its signs is a word. */
function words(text: Text): Painter[] {
  const { color, fontWeight, fontSize, fontFamily } = getComputedStyle(text.parentElement as Element);
  const range = new Range();
  return [...text.data.matchAll(WORD)].map(({ 0: word, index }) => {
    range.setStart(text, index);
    range.setEnd(text, index + word.length);
    const { left, bottom } = range.getBoundingClientRect();
    return (context) => {
      Object.assign(context, { fillStyle: color, font: `${fontWeight} ${fontSize} ${fontFamily}` });
      context.fillText(word, left, bottom - context.measureText(word).fontBoundingBoxDescent);
    };
  });
}

/** Everything is measured at once, since the page may scroll while pictures are decoded. */
function painters(node: Node): (Painter | Promise<Painter>)[] {
  if (node instanceof Text) return words(node);
  if (!(node instanceof Element) || node.matches(".unsaved")) return [];
  const { left, top, width, height } = node.getBoundingClientRect();
  const isCells = getComputedStyle(node).imageRendering === "pixelated";
  const drawing =
    (image: CanvasImageSource): Painter =>
    (context) => {
      context.imageSmoothingEnabled = !isCells;
      context.drawImage(image, left, top, width, height);
    };
  if (node instanceof SVGSVGElement) return [imageOf(node).then(drawing)];
  return node instanceof HTMLCanvasElement ? [drawing(node)] : [...node.childNodes].flatMap(painters);
}

/** A figure as it is on screen, with its title, legend and n, but without what is marked `unsaved`. */
export async function picture(
  figure: Element,
  { paper, text }: Colours,
  footer: string | null,
): Promise<Blob> {
  const { left, top, width, height } = figure.getBoundingClientRect();
  const canvas = new OffscreenCanvas(
    SCALE * (width + 2 * MARGIN),
    SCALE * (height + 2 * MARGIN + (footer ? FOOTER : 0)),
  );
  const context = canvas.getContext("2d") as OffscreenCanvasRenderingContext2D;
  context.fillStyle = paper;
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.scale(SCALE, SCALE);
  context.translate(MARGIN - left, MARGIN - top);
  for (const paint of await Promise.all(painters(figure))) paint(context);
  Object.assign(context, { fillStyle: text, font: `12.5px ${getComputedStyle(figure).fontFamily}` });
  if (footer) context.fillText(footer, left, top + height + FOOTER, width);
  return canvas.convertToBlob();
}
