/** The frame that shows an HTML page. Its policy lets no script run but this one. */

import type { Contents, Target } from "../data/frame-protocol";
import { decoded, MATERIAL, parseLink } from "../data/material";
import { encodedPath } from "../offline/links";
import { assemble, type PackedFiles } from "../offline/pages";
import { kept } from "../offline/parts";
import { element, root } from "./elements";
import { type Pane, READING_LINE, type Shown, type Spot, serve } from "./frame";
import { markQuote, markTerms, unmark } from "./marking";
import style from "./page.css";
import { Terms } from "./terms";

const HEADING_BELOW = 16;
const BLOCKS = "p, li, dd, dt, td, th, figure, pre, h1, h2, h3, h4, h5, h6";

/** A map's own pages, unlike a course's, may be in any encoding. */
async function inUtf8(file: Blob): Promise<Blob> {
  const bytes = await file.arrayBuffer();
  const head = new TextDecoder("latin1").decode(bytes.slice(0, 4096));
  const marked = { "\xff\xfe": "utf-16le", "\xfe\xff": "utf-16be" }[head.slice(0, 2)];
  for (const encoding of [marked ?? "utf-8", /charset\s*=\s*["']?([\w-]+)/i.exec(head)?.[1]]) {
    try {
      return new Blob([new TextDecoder(encoding, { fatal: true }).decode(bytes)]);
    } catch {
      // The next may fit.
    }
  }
  return new Blob([new TextDecoder("latin1").decode(bytes)]);
}

function filesOf(own: string, file: Blob, pane: Pane): PackedFiles {
  const blob = (path: string): Promise<Blob> =>
    path === own ? inUtf8(file) : pane.file(MATERIAL + encodedPath(path)).catch(() => new Blob());
  const paths = new Map<string, string>();
  const address = kept(async (path: string) => {
    const resource = await pane.resource(MATERIAL + encodedPath(path)).catch(() => "");
    if (typeof resource !== "string") return URL.createObjectURL(resource);
    paths.set(resource, path);
    return resource;
  });
  // A sandboxed frame sends no cookies, without which a portal keeps its files back. The pane has them.
  const retry = async ({ target }: Event): Promise<void> => {
    const failed = target as HTMLImageElement;
    const path = paths.get(failed.src?.split("#")[0]);
    if (path === undefined) return;
    const player = failed.closest("video, audio");
    if (player) {
      // A recording is too large to be handed over, so the pane is to play it.
      const link = element("a", { href: failed.src, target: "_blank" }, `▶ ${path.split("/").at(-1)}`);
      link.dataset.material = MATERIAL + encodedPath(path);
      player.replaceWith(link);
      return;
    }
    const content = await blob(path);
    if (content.size) failed.src = URL.createObjectURL(content);
  };
  addEventListener("error", retry, true);
  return { has: () => true, blob, address };
}

/** Each has its real address, for a new tab. One to material is followed in the pane when it is simply clicked. */
async function prepareLinks(page: Element, pane: Pane): Promise<void> {
  for (const frame of page.querySelectorAll("iframe, embed, frame")) {
    const href = frame.getAttribute("src")?.replace(/^\/\//, "https://") ?? "";
    frame.replaceWith(
      /^https?:/.test(href) ? element("a", { href }, frame.getAttribute("title") || href) : "",
    );
  }
  const links = [...page.querySelectorAll<HTMLAnchorElement>("a[href], area[href]")];
  for (const link of links) {
    link.setAttribute("target", "_blank");
    link.setAttribute("rel", `${link.getAttribute("rel") ?? ""} noopener noreferrer`);
  }
  const own = links.filter((link) => link.getAttribute("href")?.startsWith(`#${MATERIAL}`));
  const hrefs = own.map((link) => link.getAttribute("href")?.slice(1) ?? "");
  const addresses = await pane.addresses(hrefs);
  for (const [at, link] of own.entries()) {
    link.dataset.material = hrefs[at];
    link.setAttribute("href", addresses[at]);
  }
}

function anchored(fragment: string): Element | null {
  const name = CSS.escape(decoded(fragment.slice(1)));
  return name ? root.querySelector(`#${name}, a[name=${name}]`) : null;
}

function spotOf({ fragment, quote }: Target): Spot | null {
  unmark();
  const anchor = anchored(fragment);
  // A term's anchor stands within its sentence, or after it.
  const start = anchor?.closest(BLOCKS) ?? anchor;
  const found = quote && markQuote(root.lastElementChild as Element, quote, start ?? undefined);
  const target = found ?? anchor;
  if (!target) return null;
  for (let fold = target.closest("details"); fold; fold = fold.parentElement?.closest("details") ?? null) {
    fold.open = true;
  }
  const block = target.closest(BLOCKS) ?? target;
  if (!found && !block.matches("h1, h2, h3, h4, h5, h6") && block.matches(BLOCKS))
    block.classList.add("idisc-target");
  // The whole slide or paragraph, unless the words are far down in it.
  const { top } = target.getBoundingClientRect();
  const whole = [target.closest(".slide"), block].find(
    (each) => each && top - each.getBoundingClientRect().top < innerHeight / 2,
  );
  if (!whole) return { element: target, below: READING_LINE };
  return { element: whole, below: found && whole === block ? READING_LINE / 2 : HEADING_BELOW };
}

async function show({ href, file, sections, terms }: Contents, pane: Pane): Promise<Shown> {
  const { path } = parseLink(href);
  const page = (await assemble(path, filesOf(path, file, pane))).documentElement;
  await prepareLinks(page, pane);
  for (const name of ["lang", "dir", "class"]) {
    if (page.hasAttribute(name)) root.setAttribute(name, page.getAttribute(name) ?? "");
  }
  page.firstElementChild?.append(element("style", {}, style));
  root.replaceChildren(...page.children);
  // A map's own pages, and those of earlier releases, have not been prepared for scrolling by keys.
  const boxes = [...root.querySelectorAll<HTMLElement>("pre, table, math[display=block]")];
  for (const box of boxes.filter((each) => each.scrollWidth > each.clientWidth)) box.tabIndex = 0;
  const starts = new Map(sections.map((section) => [section, anchored(section.fragment)]));
  const text = root.querySelector("main") ?? (root.lastElementChild as Element);
  markTerms(
    text,
    new Terms(terms, root.lang),
    [...starts.values()].flatMap((start) => start ?? []),
  );
  return {
    topOf(section) {
      const start = section.fragment ? starts.get(section) : root;
      // What is folded away has no place.
      return start?.getClientRects().length ? start.getBoundingClientRect().top : null;
    },
    find: async (target) => spotOf(target),
  };
}

serve(show);
