/** Marks terms and quotations in the text of some elements. */

import type { Target } from "../data/frame-protocol";
import { element, root } from "./elements";
import { Letters, type Span } from "./quotes";
import type { Terms } from "./terms";

const NO_TEXT = "style, math, svg, textarea, .idisc-definition";
const NO_TERMS = "a, button, label, summary, pre, h1, h2, h3, h4, h5, h6, dt, .title, .missing";

function textNodes(within: Element): Text[] {
  const walker = Document.prototype.createTreeWalker.call(document, within, NodeFilter.SHOW_TEXT);
  const nodes: Text[] = [];
  while (walker.nextNode()) {
    if (!walker.currentNode.parentElement?.closest(NO_TEXT)) nodes.push(walker.currentNode as Text);
  }
  return nodes;
}

const follows = (node: Node, start: Node): boolean =>
  Boolean(start.compareDocumentPosition(node) & Node.DOCUMENT_POSITION_FOLLOWING);

/** The node keeps the text before `start`. */
function wrap(node: Text, start: number, end: number, wrapper: HTMLElement): HTMLElement {
  const middle = node.splitText(start);
  middle.splitText(end - start);
  middle.replaceWith(wrapper);
  wrapper.append(middle);
  return wrapper;
}

/** Only the first mention after each of the `starts` is marked, or the text would be all underlines. */
export function markTerms(within: Element, terms: Terms, starts: Element[] = []): void {
  const ahead = starts.toSorted((one, other) => (follows(other, one) ? -1 : 1));
  const seen = new Set<string>();
  // A link that names a term stays a link, and shows the definition only to a resting pointer.
  for (const link of within.querySelectorAll<HTMLElement>("a[data-material]:not(footer *)")) {
    const text = link.textContent.trim();
    const [mention] = terms.mentions(text);
    if (mention?.start === 0 && mention.end === text.length) link.dataset.term = mention.id;
  }
  for (const node of textNodes(within)) {
    for (; ahead.length && follows(node, ahead[0]); ahead.shift()) seen.clear();
    if (node.parentElement?.closest(NO_TERMS)) continue;
    const isCode = node.parentElement?.closest("code");
    const firsts = terms
      .mentions(node.data)
      .filter(({ start, end }) => !isCode || end - start === node.length)
      .filter(({ id }) => !seen.has(id) && seen.add(id));
    for (const { id, start, end } of firsts.reverse()) {
      const properties = { role: "button", tabIndex: 0, ariaHasPopup: "dialog", ariaExpanded: "false" };
      wrap(node, start, end, element("span", { className: "idisc-term", ...properties })).dataset.term = id;
    }
  }
}

/** The parts of the nodes that a span of their joined text covers. */
function covered(nodes: Text[], [start, end]: Span): [Text, number, number][] {
  let offset = 0;
  return nodes.flatMap((node) => {
    const [from, to] = [Math.max(0, start - offset), Math.min(node.length, end - offset)];
    offset += node.length;
    return from < to ? [[node, from, to] as [Text, number, number]] : [];
  });
}

const lettersOf = (nodes: Text[]): Letters => new Letters(nodes.map(({ data }) => data).join(""));

export function unmark(): void {
  for (const mark of root.querySelectorAll("mark.idisc-found")) mark.replaceWith(...mark.childNodes);
  for (const target of root.querySelectorAll(".idisc-target")) target.classList.remove("idisc-target");
}

/** Gives the first mark, if the quotation is there. */
export function markQuote(
  within: Element,
  quote: NonNullable<Target["quote"]>,
  from?: Element,
): Element | undefined {
  const nodes = textNodes(within).filter((node) => !from || follows(node, from));
  const spans = lettersOf(nodes).marked(quote.snippet, quote.marks);
  const parts = spans.flatMap((span) => covered(nodes, span));
  const marks = parts.reverse().map((part) => wrap(...part, element("mark", { className: "idisc-found" })));
  return marks.at(-1);
}

/** The element in which a name stands largest, as it does in a heading. */
export function findHeading(within: Element, name: string): Element | undefined {
  const nodes = textNodes(within);
  const size = (each: Element): number => Number.parseFloat(getComputedStyle(each).fontSize);
  return lettersOf(nodes)
    .all(name)
    .map((span) => covered(nodes, span)[0][0].parentElement as Element)
    .sort((one, other) => size(other) - size(one))[0];
}
