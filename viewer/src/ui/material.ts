/** A topic's occurrences, by type. Text reads in place; links open in a new tab. */

import { html, nothing } from "lit";
import type { Occurrence, Source } from "../data/types";
import { icon } from "./icons";

const SAFE_PROTOCOLS = ["http:", "https:", "ftp:", "mailto:", "file:", "blob:"];
/** A value up to this long stands on one line with its type. */
const SHORT_VALUE = 40;

/** Where a link leads, in a few words: the site, or the file and the place in it. */
function destination(href: string): string {
  const url = URL.parse(href);
  if (url) return url.host.replace(/^www\./, "") || url.pathname;
  const [path, fragment = ""] = href.split("#");
  const page = /^page=(\d+)/.exec(fragment);
  const seconds = Number(/^t=(\d+)/.exec(fragment)?.[1]);
  const minute = `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, "0")}`;
  const name = new URLSearchParams(`n=${path.split("/").at(-1)?.replace(/[+&]/g, encodeURIComponent)}`).get(
    "n",
  );
  return `${name}${page ? `, page ${page[1]}` : seconds ? `, from ${minute}` : ""}`;
}

function entry(
  { type, href, value, scope }: Occurrence,
  source: Source,
  opened: (href: string) => void,
): unknown {
  const themes = scope?.length ? html` <span class="soft">(${scope.join(", ")})</span>` : nothing;
  const address = href && URL.parse(source.link(href));
  if (href && address && SAFE_PROTOCOLS.includes(address.protocol)) {
    const followed = (event: MouseEvent): void => {
      if (event.button < 2) opened(href);
    };
    return html`<li class="link">
      <a href=${address.href} target="_blank" rel="noopener noreferrer" title=${URL.canParse(href) ? href : nothing}
        @click=${followed} @auxclick=${followed}
        >${type}${icon("external")}<span class="soft">${destination(href)}</span></a
      >${themes}
    </li>`;
  }
  const text = value ?? href ?? "";
  return html`<li class=${text.length > SHORT_VALUE ? "prose" : "value"}>
    <span class="kind">${type}${themes}</span> <span dir="auto">${text}</span>
  </li>`;
}

export function material(occurrences: Occurrence[], source: Source, opened: (href: string) => void): unknown {
  if (!occurrences.length) return nothing;
  const rank = ({ href, value = "" }: Occurrence): number => (href ? 1 : value.length > SHORT_VALUE ? 0 : 2);
  const sorted = [...occurrences].sort((a, b) => rank(a) - rank(b) || a.type.localeCompare(b.type));
  return html`<ul class="material" aria-label="Material">
    ${sorted.map((occurrence) => entry(occurrence, source, opened))}
  </ul>`;
}
