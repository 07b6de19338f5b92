/** The frame that shows a PDF. A browser's own viewer is missing on phones and in sandboxes, and tells nothing. */

import data from "idisc:pdf-data";
import { getDocument } from "pdfjs-dist/legacy/build/pdf.mjs";
// It runs in this frame, which no worker could be loaded into from a file.
import "pdfjs-dist/legacy/build/pdf.worker.mjs";
import type { Contents, Section, Target } from "../data/frame-protocol";
import { parseLink } from "../data/material";
import { element, root } from "./elements";
import { READING_LINE, type Shown, type Spot, serve } from "./frame";
import { findHeading, markQuote, unmark } from "./marking";
import style from "./pdf.css";
import { destinationPage, Sheet } from "./pdf-sheet";
import { Terms } from "./terms";

const ZOOMS = [1, 1.4, 2, 3];
const PAGE_BELOW = 8;
const HEADING_BELOW = 24;
const REDRAW_DELAY_MS = 150;

/** Gives pdf.js the decoders, fonts and character maps that are part of this script. */
class BinaryDataFactory {
  async fetch({ filename }: { filename: string }): Promise<Uint8Array> {
    if (!Object.hasOwn(data, filename)) throw new Error(`${filename} is not part of the viewer.`);
    return Uint8Array.from(atob(data[filename]), (byte) => byte.charCodeAt(0));
  }
}

const numberIn = (fragment: string): number => Number(/[#&]page=(\d+)/.exec(fragment)?.[1] ?? 1);

/** The page's number, and buttons that enlarge it. */
function tools({ words, language }: Contents, main: HTMLElement, sheets: Sheet[]): HTMLElement {
  let level = 0;
  const zoom = (by: number): void => {
    const share = scrollY / root.scrollHeight;
    level = Math.max(0, Math.min(ZOOMS.length - 1, level + by));
    main.style.setProperty("--zoom", String(ZOOMS[level]));
    scrollTo((root.scrollWidth - root.clientWidth) / 2, share * root.scrollHeight);
  };
  const button = (sign: string, label: string, by: number): HTMLElement =>
    element("button", { ariaLabel: label, title: label, onclick: () => zoom(by) }, sign);
  const counter = element("span", {});
  const count = (): void => {
    const at = sheets.findIndex((sheet) => sheet.element.getBoundingClientRect().bottom > READING_LINE);
    counter.textContent = `${at < 0 ? sheets.length : at + 1} / ${sheets.length}`;
  };
  addEventListener("scroll", count);
  counter.textContent = `1 / ${sheets.length}`;
  return element(
    "header",
    { lang: language },
    button("−", words.zoomOut, -1),
    counter,
    button("+", words.zoomIn, 1),
  );
}

/** Only the pages near the window are drawn, or a book would use up a phone's memory. */
function drawWhatIsNear(main: HTMLElement, sheets: Sheet[]): void {
  const byElement = new Map<Element, Sheet>(sheets.map((sheet) => [sheet.element, sheet]));
  const near = new Set<Sheet>();
  const observer = new IntersectionObserver(
    (entries) => {
      for (const { target, isIntersecting } of entries) {
        const sheet = byElement.get(target) as Sheet;
        if (isIntersecting) near.add(sheet) && sheet.draw();
        else {
          near.delete(sheet);
          sheet.release();
        }
      }
    },
    { root: document, rootMargin: "100%" },
  );
  for (const sheet of sheets) observer.observe(sheet.element);
  let timer = 0;
  new ResizeObserver(() => {
    main.style.setProperty("--width", String(sheets[0].element.clientWidth));
    clearTimeout(timer);
    timer = window.setTimeout(() => {
      for (const sheet of near) sheet.draw();
    }, REDRAW_DELAY_MS);
  }).observe(main);
}

async function show(contents: Contents): Promise<Shown> {
  const { href, file, sections, words } = contents;
  const pdf = await getDocument({ data: await file.arrayBuffer(), BinaryDataFactory, verbosity: 0 }).promise;
  const { width, height } = (await pdf.getPage(1)).getViewport({ scale: 1 });
  const { info } = await pdf.getMetadata();
  const declared = (info as { Language?: string }).Language ?? "";
  root.lang = /^[a-z]{2,3}(-\w+)*$/i.test(declared) ? declared : contents.language;
  const name = parseLink(href).path.split("/").at(-1) ?? "";
  document.title = name;
  const shared = { pdf, href: href.split("#")[0], words, terms: new Terms(contents.terms, root.lang) };
  const sheets = Array.from({ length: pdf.numPages }, (_, at) => new Sheet(shared, at + 1));
  const main = element("main", {}, element("h1", {}, name), ...sheets.map((sheet) => sheet.element));
  main.style.setProperty("--shape", String(width / height));
  document.head.append(element("style", {}, style));
  document.body.append(tools(contents, main, sheets), main);
  main.style.setProperty("--width", String(sheets[0].element.clientWidth));
  let isWatched = false;

  const sheetOf = (number: number): Sheet => sheets[Math.max(1, Math.min(sheets.length, number)) - 1];
  /** In a book, several sections may begin on one page. A slide is taken whole. */
  const headings = new Map<Section, Element | undefined>();
  const startOf = (section: Section): Element => {
    const sheet = sheetOf(numberIn(section.fragment));
    if (section.fragment && sheet.text && !sheet.isSlide && !headings.has(section)) {
      headings.set(section, findHeading(sheet.text, section.name));
    }
    return headings.get(section) ?? sheet.element;
  };

  const find = async ({ fragment, section: id, quote }: Target): Promise<Spot> => {
    unmark();
    const named = /^#(?:nameddest=)?([^=]+)$/.exec(fragment)?.[1];
    const sheet = sheetOf((named && (await destinationPage(pdf, named))) || numberIn(fragment));
    // The page that was asked for comes before its neighbours.
    await sheet.draw();
    await sheet.prepare();
    if (!isWatched) requestAnimationFrame(() => drawWhatIsNear(main, sheets));
    isWatched = true;
    const found = quote && sheet.text && markQuote(sheet.text, quote);
    if (found && !sheet.isSlide) return { element: found, below: READING_LINE };
    const section = sections.find((each) => each.id === id && each.fragment === fragment);
    const start = section ? startOf(section) : sheet.element;
    return { element: start, below: start === sheet.element ? PAGE_BELOW : HEADING_BELOW };
  };
  return { topOf: (section) => startOf(section).getBoundingClientRect().top, find };
}

serve(show);
