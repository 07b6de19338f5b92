/** A topic's occurrences, by type. Text reads in place; a map's own files open in the reading pane, and other links in a new tab. */

import { html, nothing } from "lit";
import { kept } from "../../caches";
import { decoded, kindOf } from "../../data/material";
import type { Occurrence, Source } from "../../data/types";
import { isolated } from "../../localisation/translator";
import type { Store } from "../../state/store";
import { icon } from "../icons";
import { worded } from "../vocabulary";
import { joined } from "../widgets";
import { t } from "./messages";

const SAFE_ADDRESS = /^(https?|ftp|mailto|tel|file|blob):/i;
const ABSOLUTE = /^[a-z][a-z0-9+.-]*:(?:\/\/(?:[^/?#]*@)?(?:www\.)?([^/?#]+)|([^?#]*))/i;
/** A value up to this long stands on one line with its type. */
const SHORT_VALUE = 40;
const MOST_FIRST_LINKS = 3;
const MOST_FIRST_VALUES = 4;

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
  if (page) return t("page", { file: name, page: page[1] });
  return seconds ? t("from", { file: name, time: minute }) : name;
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
  scope?.length ? html` <span class="soft">(${scope.map(isolated).join(", ")})</span>` : nothing;

function formOf(occurrence: Occurrence, source: Source): Form {
  const { type, value, href } = occurrence;
  if (addressOf(occurrence, source)) return Form.Links;
  if (/^(description|definition|abstract|summary)$/i.test(type)) return Form.Description;
  return (value ?? href ?? "").length > SHORT_VALUE ? Form.Prose : Form.Values;
}

/** What stands above a topic's relations, and what would push them out of sight. */
export function divided(occurrences: Occurrence[], { delivery }: Store): [Occurrence[], Occurrence[]] {
  const of = (form: Form): Occurrence[] =>
    occurrences.filter((each) => formOf(each, delivery.source) === form);
  const [links, values, prose] = [of(Form.Links), of(Form.Values), of(Form.Prose)];
  const descriptions = of(Form.Description);
  // Of many links, those to the map's own files come first, since they are what a student came for.
  const own = links.filter(({ href = "" }) => !ABSOLUTE.test(href));
  const first = new Set([
    ...descriptions,
    ...(links.length > MOST_FIRST_LINKS ? own.slice(0, MOST_FIRST_LINKS) : links),
    ...values.slice(0, MOST_FIRST_VALUES),
    ...(prose.length === 1 && !descriptions.length ? prose : []),
  ]);
  return [occurrences.filter((each) => first.has(each)), occurrences.filter((each) => !first.has(each))];
}

/** `owner` is the topic's id, or null for the map itself. */
export function material(
  occurrences: Occurrence[],
  store: Store,
  owner: string | null,
  opened: (href: string) => void,
  label = t("material"),
): unknown {
  if (!occurrences.length) return nothing;
  const { source } = store.delivery;

  const link = (occurrence: Occurrence, alone: boolean): unknown => {
    const { type, href = "" } = occurrence;
    const readable = kindOf(href) !== undefined;
    const followed = (event: MouseEvent): void => {
      if (readable && !(event.button || event.ctrlKey || event.metaKey || event.shiftKey)) {
        event.preventDefault();
        store.read(owner, { href });
      } else if (event.button < 2) opened(href);
    };
    const sign = icon(readable ? "read" : "external");
    // The name of a page that i-Disc made from a course says nothing.
    const place = kindOf(href) === "page" && store.disc?.scene.map.course ? "" : destination(href);
    const text = alone
      ? html`<bdi>${worded(store, type)}</bdi>${sign}<bdi class="soft">${place}</bdi>`
      : html`<bdi>${destination(href)}</bdi>${sign}`;
    return html`<a href=${addressOf(occurrence, source)} target="_blank" rel="noopener noreferrer"
      title=${ABSOLUTE.test(href) ? href : nothing} @click=${followed} @auxclick=${followed}>${text}</a>${themes(occurrence)}`;
  };
  const text = ({ value, href }: Occurrence): string => flowed(value ?? href ?? "");

  const groups = new Map<string, { form: Form; type: string; members: Occurrence[] }>();
  for (const occurrence of occurrences) {
    const { type } = occurrence;
    const form = formOf(occurrence, source);
    kept(groups, `${form}${type}`, () => ({ form, type, members: [] })).members.push(occurrence);
  }

  const row = ({ form, type, members }: { form: Form; type: string; members: Occurrence[] }): unknown => {
    const kind = html`<bdi class="kind">${worded(store, type)}</bdi> `;
    if (form === Form.Links) {
      if (members.length === 1) return html`<li>${link(members[0], true)}</li>`;
      return html`<li>${kind}${members.map((member) => html`<div>${link(member, false)}</div>`)}</li>`;
    }
    if (form === Form.Values)
      return html`<li>${kind}${joined(
        members.map((member) => html`<bdi>${text(member)}</bdi>${themes(member)}`),
        " · ",
      )}</li>`;
    const paragraphs = members.map((member) => html`<p dir="auto">${text(member)}${themes(member)}</p>`);
    return html`<li class="prose">${form === Form.Description ? nothing : kind}${paragraphs}</li>`;
  };
  const sorted = [...groups.values()].sort((a, b) => a.form - b.form || a.type.localeCompare(b.type));
  return html`<ul class="material" aria-label=${label}>${sorted.map(row)}</ul>`;
}
