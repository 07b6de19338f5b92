/** One page of a PDF: its picture, and over that its text and links, for selecting and for screen readers. */

import {
  type PDFDocumentProxy,
  type PDFPageProxy,
  type RenderTask,
  TextLayer,
} from "pdfjs-dist/legacy/build/pdf.mjs";
import type { Contents } from "../data/frame-protocol";
import { element } from "./elements";
import { markTerms } from "./marking";
import type { Terms } from "./terms";

/** Sharp on an ordinary screen too, and when a finger enlarges it. */
const LEAST_DENSITY = 2;
const MOST_PIXELS = 8e6;

interface Shared {
  pdf: PDFDocumentProxy;
  href: string;
  words: Contents["words"];
  terms: Terms;
}

/** Null if the file has no such place. */
export async function destinationPage(
  pdf: PDFDocumentProxy,
  place: string | unknown[],
): Promise<number | null> {
  try {
    const [page] = (typeof place === "string" ? await pdf.getDestination(place) : place) ?? [];
    return 1 + (Number.isInteger(page) ? page : await pdf.getPageIndex(page));
  } catch {
    return null;
  }
}

export class Sheet {
  readonly element: HTMLElement;
  /** Null until it is prepared. */
  text: HTMLElement | null = null;
  isSlide = false;
  private page: Promise<PDFPageProxy | null> | null = null;
  private canvas: HTMLCanvasElement | null = null;
  private task: RenderTask | null = null;
  /** The width that it is drawn for, or 0. */
  private width = 0;

  constructor(
    private readonly shared: Shared,
    private readonly number: number,
  ) {
    const ariaLabel = shared.words.page.replace("#", String(number));
    this.element = element("div", { className: "sheet", role: "group", ariaLabel });
  }

  /** Gives it its shape, its text and its links. A damaged page stays empty. */
  prepare(): Promise<PDFPageProxy | null> {
    this.page ??= this.load().catch(() => null);
    return this.page;
  }

  async draw(): Promise<void> {
    const width = this.element.clientWidth;
    if (width === this.width) return;
    this.width = width;
    const page = await this.prepare();
    if (!page || width !== this.width) return;
    const size = page.getViewport({ scale: 1 });
    const wanted = (Math.max(LEAST_DENSITY, devicePixelRatio) * width) / size.width;
    const viewport = page.getViewport({
      scale: Math.min(wanted, Math.sqrt(MOST_PIXELS / (size.width * size.height))),
    });
    const canvas = element("canvas", { width: viewport.width, height: viewport.height, ariaHidden: "true" });
    this.task?.cancel();
    this.task = page.render({ canvas, viewport });
    // Whatever could be drawn of a damaged page is shown.
    if (await this.task.promise.catch((error: Error) => error.name === "RenderingCancelledException")) return;
    this.show(width === this.width ? canvas : null);
  }

  release(): void {
    this.width = 0;
    this.task?.cancel();
    this.show(null);
    this.page?.then((page) => page?.cleanup());
  }

  private show(canvas: HTMLCanvasElement | null): void {
    // Safari keeps a canvas's memory until it has no size.
    if (this.canvas) Object.assign(this.canvas, { width: 0, height: 0 }).remove();
    this.canvas = canvas;
    if (canvas) this.element.prepend(canvas);
  }

  private async load(): Promise<PDFPageProxy> {
    const page = await this.shared.pdf.getPage(this.number);
    const viewport = page.getViewport({ scale: 1 });
    this.isSlide = viewport.width > viewport.height;
    this.element.style.setProperty("--shape", String(viewport.width / viewport.height));
    this.element.style.setProperty("--points", String(viewport.width / viewport.userUnit));
    const container = element("div", { className: "text" });
    await new TextLayer({ textContentSource: page.streamTextContent(), container, viewport }).render();
    markTerms(container, this.shared.terms);
    this.element.append(container, ...(await this.links(page)));
    this.text = container;
    return page;
  }

  private async links(page: PDFPageProxy): Promise<HTMLElement[]> {
    const { pdf, href, words } = this.shared;
    const viewport = page.getViewport({ scale: 1 });
    const links = (await page.getAnnotations()).map(async ({ subtype, url, dest, rect }) => {
      const number = subtype === "Link" && dest ? await destinationPage(pdf, dest) : null;
      if (!number && !(subtype === "Link" && /^(https?|mailto):/.test(url ?? ""))) return [];
      const link = number
        ? element("a", { href: `#page=${number}`, ariaLabel: words.link.replace("#", String(number)) })
        : element("a", {
            href: url,
            ariaLabel: url,
            title: url,
            target: "_blank",
            rel: "noopener noreferrer",
          });
      if (number) link.dataset.material = `${href}#page=${number}`;
      const [one, other] = [0, 2].map((at) => viewport.convertToViewportPoint(rect[at], rect[at + 1]));
      const share = (length: number, axis: number): string =>
        `${(100 * length) / (axis ? viewport.height : viewport.width)}%`;
      const [left, top] = [0, 1].map((axis) => share(Math.min(one[axis], other[axis]), axis));
      const [width, height] = [0, 1].map((axis) => share(Math.abs(one[axis] - other[axis]), axis));
      Object.assign(link.style, { left, top, width, height });
      return [link];
    });
    return (await Promise.all(links)).flat();
  }
}
