/** A topic's occurrences, by type. Text reads in place; a map's own files open in the reading pane, and other links in a new tab. */

import { html, nothing } from "lit";
import { decoded, kindOf } from "../../data/material";
import type { Occurrence, Source } from "../../data/types";
import { icon } from "../icons";
import { joined } from "../widgets";

const SAFE_ADDRESS = /^(https?|ftp|mailto|tel|file|blob):/i;
const ABSOLUTE = /^[a-z][a-z0-9+.-]*:(?:\/\/(?:[^/?#]*@)?(?:www\.)?([^/?#]+)|([^?#]*))/i;
/** A value up to this long stands on one line with its type. */
const SHORT_VALUE = 40;

/** In the order in which they are shown. */
enum Form {
  Description,
  Links,
  Values,
  Prose,
}

/** Where a link leads, in a few words: the site, or the file and the place in it. */
export function destination(href: string): string {
  const absolute = ABSOLUTE.exec(href);
  if (absolute) return absolute[1] ?? absolute[2];
  const [path, fragment = ""] = href.split("#");
  const page = /^page=(\d+)/.exec(fragment);
  const seconds = Number(/^t=(\d+)(?![\d:])/.exec(fragment)?.[1]);
  const minute = `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, "0")}`;
  const name = decoded(path.split("?")[0].split("/").at(-1) ?? "");
  return `${name}${page ? `, page ${page[1]}` : seconds ? `, from ${minute}` : ""}`;
}

/** A file's line breaks are mostly where its author's editor wrapped; an empty line is meant. */
const flowed = (text: string): string =>
  text.trim().replace(/\s+/g, (gap) => (gap.split("\n").length > 2 ? "\n\n" : " "));

/** The address of a link that is safe to follow. */
function addressOf({ href }: Occurrence, source: Source): string | null {
  try {
    const address = href ? source.link(href) : "";
    return SAFE_ADDRESS.test(address) ? address : null;
  } catch {
    return null;
  }
}

const themes = ({ scope }: Occurrence): unknown =>
  scope?.length ? html` <span class="soft">(${scope.join(", ")})</span>` : nothing;

export function material(
  occurrences: Occurrence[],
  source: Source,
  read: (href: string) => void,
  opened: (href: string) => void,
): unknown {
  if (!occurrences.length) return nothing;

  const link = (occurrence: Occurrence, alone: boolean): unknown => {
    const { type, href = "" } = occurrence;
    const readable = kindOf(href) !== undefined;
    const followed = (event: MouseEvent): void => {
      if (readable && !(event.button || event.ctrlKey || event.metaKey || event.shiftKey)) {
        event.preventDefault();
        read(href);
      } else if (event.button < 2) opened(href);
    };
    const sign = icon(readable ? "read" : "external");
    const text = alone
      ? html`${type}${sign}<span class="soft">${destination(href)}</span>`
      : html`${destination(href)}${sign}`;
    return html`<a href=${addressOf(occurrence, source)} target="_blank" rel="noopener noreferrer"
      title=${ABSOLUTE.test(href) ? href : nothing} @click=${followed} @auxclick=${followed}>${text}</a>${themes(occurrence)}`;
  };
  const text = (occurrence: Occurrence): unknown =>
    html`<span dir="auto">${flowed(occurrence.value ?? occurrence.href ?? "")}</span>${themes(occurrence)}`;

  const groups = new Map<string, { form: Form; type: string; members: Occurrence[] }>();
  for (const occurrence of occurrences) {
    const { type, value, href } = occurrence;
    let form = (value ?? href ?? "").length > SHORT_VALUE ? Form.Prose : Form.Values;
    if (/^(description|definition|abstract|summary)$/i.test(type)) form = Form.Description;
    if (addressOf(occurrence, source)) form = Form.Links;
    const group = groups.get(`${form}${type}`) ?? { form, type, members: [] };
    group.members.push(occurrence);
    groups.set(`${form}${type}`, group);
  }

  const row = ({ form, type, members }: { form: Form; type: string; members: Occurrence[] }): unknown => {
    const kind = html`<span class="kind">${type}</span> `;
    if (form === Form.Links) {
      const alone = members.length === 1;
      return html`<li>${alone ? nothing : kind}${joined(
        members.map((member) => link(member, alone)),
        // On one line, a note could be taken for the next link's.
        members.some(({ scope }) => scope?.length) ? html`<br>` : " ",
      )}</li>`;
    }
    if (form === Form.Values) return html`<li>${kind}${joined(members.map(text))}</li>`;
    const paragraphs = members.map((member) => html`<p>${text(member)}</p>`);
    return html`<li class="prose">${form === Form.Description ? nothing : kind}${paragraphs}</li>`;
  };
  const sorted = [...groups.values()].sort((a, b) => a.form - b.form || a.type.localeCompare(b.type));
  return html`<ul class="material" aria-label="Material">${sorted.map(row)}</ul>`;
}
