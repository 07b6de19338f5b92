/** The search box, and its list: the hits among names and in the text or, while it is empty, the history. */

import { html, nothing } from "lit";
import { classMap } from "lit/directives/class-map.js";
import { guard } from "lit/directives/guard.js";
import { live } from "lit/directives/live.js";
import { Memo } from "../caches";
import { kindOf } from "../data/material";
import type { Found, TextHit } from "../data/types";
import type { Features } from "../features/features";
import { explained } from "../localisation/errors";
import { common } from "../localisation/messages";
import type { Store } from "../state/store";
import { listed, looksLikePattern } from "../state/text-search";
import { icon, iconButton } from "./icons";
import { t } from "./messages";
import { foundNote, joined, whereIs } from "./widgets";

interface Option {
  /** Null for a search: an earlier one, or a suggested one. */
  id: string | null;
  text: string;
  /** Parts of a line, such as the names of its ancestors. */
  note: string[];
  /** The name that matched, where that is not `text`. */
  matched?: string;
  /** For a concept that was found in the text. */
  found?: boolean;
  /** For a hit in the text. */
  passage?: TextHit;
}

const MOST_TOLD_APART = 8;

/** The snippet as text, with its matches marked. */
function marked({ snippet, marks }: TextHit): unknown[] {
  const letters = [...snippet];
  const edges = [0, ...marks.flat(), letters.length];
  return edges.slice(1).map((end, at) => {
    const piece = letters.slice(edges[at], end).join("");
    return at % 2 ? html`<mark>${piece}</mark>` : piece;
  });
}

export class SearchBox {
  /** On a phone the list covers the disc, and so is shown only while a person is `choosing`. */
  private readonly state: { choosing: boolean; active: number };
  private readonly twins = new Memo<string[]>();
  private readonly qualifiers = new Map<string, string>();

  constructor(
    private readonly store: Store,
    private readonly features: Features,
  ) {
    this.state = store.observe({ choosing: false, active: -1 });
  }

  /** Put the list away. */
  dismiss(): void {
    this.state.choosing = false;
    this.state.active = -1;
  }

  box(narrow: boolean): unknown {
    const { query } = this.store.view;
    const lists = [this.names().length && "options", this.passages().length && "passages"].filter(Boolean);
    const open = this.isOpen(narrow) && lists.length > 0;
    const choosing = (): void => {
      this.state.choosing = true;
    };
    const typed = (event: Event): void => {
      this.state.active = -1;
      this.state.choosing = true;
      this.store.find((event.target as HTMLInputElement).value);
    };
    return html`<div class="search" role="search">
      ${icon("search")}
      <input type="search" role="combobox" dir="auto" aria-label=${t("search.label")}
        placeholder=${t(narrow ? "search" : "search.label")}
        autocomplete="off" autocapitalize="off" spellcheck="false" enterkeyhint="search" maxlength="500"
        aria-autocomplete="list" aria-keyshortcuts="/" aria-expanded=${open} aria-controls=${open ? lists.join(" ") : nothing}
        aria-activedescendant=${open && this.state.active >= 0 ? `option-${this.state.active}` : nothing}
        .value=${live(query)} @input=${typed} @focus=${choosing} @click=${choosing} @blur=${() => this.left()}
        @keydown=${(event: KeyboardEvent) => this.press(event, narrow)} />
      ${query ? iconButton("close", t("search.clear"), () => this.store.find("")) : html`<kbd aria-hidden="true">/</kbd>`}
    </div>`;
  }

  list(narrow: boolean): unknown {
    if (!this.isOpen(narrow)) return nothing;
    const { search, textSearch, recent, view } = this.store;
    // It stays open beside the disc, and a hover should not go through its rows.
    const replies = [search.found, search.failure, textSearch.found, textSearch.failure];
    this.tellApart(search.found);
    return guard([...replies, this.qualifiers.size, recent.visits, view, this.state.active, narrow], () =>
      this.results(narrow),
    );
  }

  private results(narrow: boolean): unknown {
    const { search, textSearch, recent, view } = this.store;
    const [names, passages] = [this.names(), this.passages()];
    const typed = view.query.trim();
    const row = (option: Option, at: number): unknown => html`<li role="option" id="option-${at}"
      class=${view.topics.includes(option.id ?? "") ? "locked" : ""} aria-selected=${at === this.state.active}
      @click=${() => this.choose(option, narrow, true)}>
      <span class=${option.found ? "found-name" : nothing} dir="auto">${option.id === null ? icon("search") : typed ? nothing : icon("clock")}${option.text}${foundNote(option)}</span>
      ${option.passage?.href && !kindOf(option.passage.href) ? html`${icon("external")}<span class="visually-hidden">${t("search.newTab")}</span>` : nothing}
      ${this.readSign(option, narrow)}
      ${option.matched ? html`<span class="soft">${t("also", { names: option.matched })}</span>` : nothing}
      ${
        option.note.length
          ? html`<span class="soft trail">${joined(
              option.note.map((part) => html`<bdi>${part}</bdi>`),
              " › ",
            )}</span>`
          : nothing
      }
      ${option.passage?.snippet ? html`<span class="snippet" dir="auto">${marked(option.passage)}</span>` : nothing}
    </li>`;
    const more = (of: typeof search | typeof textSearch, inText: boolean): unknown => {
      const rest = of.found ? of.found.total - of.found.results.length : 0;
      const ask = (): void => void of.more().catch((error) => this.store.notify(explained(error)));
      return rest > 0
        ? html`<button class="text more" @click=${ask}>${inText ? t("search.moreInText", { count: rest }) : common("more", { count: rest })}</button>`
        : nothing;
    };
    const textSummary = this.textSummary();
    const offersPattern = looksLikePattern(typed) && search.found && !search.found.literal;
    const classes = classMap({ results: true, recent: !typed, "with-text": passages.length > 0 });
    // A press in the list must not take the focus from the box, which would close the list under the pointer.
    return html`<section class=${classes} aria-label=${t("search")} @mousedown=${(event: Event) => event.preventDefault()}>
      ${
        typed
          ? html`<p class="summary" role="status">${this.summary()}</p>`
          : html`<div class="heading summary">${t("search.recent")} <button class="text" @click=${() => recent.clear()}>${t("search.forget")}</button></div>`
      }
      ${names.length ? html`<ul id="options" role="listbox" aria-label=${t("topics")} tabindex="0">${names.map(row)}</ul>` : nothing}
      ${more(search, false)}
      <p class=${textSummary ? "summary of-text" : "visually-hidden"} aria-live="polite">${textSummary}</p>
      ${
        passages.length
          ? html`<ul id="passages" role="listbox" aria-label=${t("search.inText")} tabindex="0">
            ${passages.map((option, at) => row(option, names.length + at))}</ul>`
          : nothing
      }
      ${more(textSearch, true)}
      ${offersPattern ? html`<button class="text more" @click=${() => this.store.find(`/${typed}/`)}>${t("search.patternInText")}</button>` : nothing}
    </section>`;
  }

  /** Where even their paths are the same, the details of hits say which is which. */
  private tellApart(found: Found | null): void {
    const { details } = this.store;
    const twins = this.twins.from([found], () => {
      const hits = found?.results ?? [];
      const keys = hits.map(({ name, path }) => JSON.stringify([name, path]));
      const ids = hits.flatMap(({ id }, at) =>
        keys.indexOf(keys[at]) === keys.lastIndexOf(keys[at]) ? [] : id,
      );
      this.qualifiers.clear();
      for (const id of ids.slice(0, MOST_TOLD_APART)) details.fetch(id);
      return ids;
    });
    for (const id of twins) {
      const qualifier = details.known(id)?.qualifier;
      if (qualifier) this.qualifiers.set(id, qualifier);
    }
  }

  /** A passage opens in the pane anyway. Beside a name, the sign is a shortcut to its topic's passage below. */
  private readSign(option: Option, narrow: boolean): unknown {
    const passage = option.passage ?? this.store.textSearch.found?.results.find(({ id }) => id === option.id);
    if (!passage?.href || !kindOf(passage.href)) return nothing;
    const read = (event: Event): void => {
      event.stopPropagation();
      this.choose({ ...option, passage }, narrow, true);
    };
    return html`<span class="read" title=${t("search.read")} aria-hidden="true" @click=${read}>${icon("read")}</span>`;
  }

  private isOpen(narrow: boolean): boolean {
    const { view, recent } = this.store;
    return view.query.trim()
      ? this.state.choosing || !narrow
      : this.state.choosing && recent.visits.length > 0;
  }

  private passages(): Option[] {
    const { search, textSearch } = this.store;
    const suggested = search.found?.total ? [] : (textSearch.found?.suggestions ?? []);
    return [
      ...listed(search.found, textSearch.found).map((passage) => ({
        id: passage.id,
        text: passage.name,
        found: passage.found,
        note: passage.path,
        passage,
      })),
      ...suggested.map((text) => ({ id: null, text, note: [] })),
    ];
  }

  private names(): Option[] {
    const { view, search, recent } = this.store;
    if (!view.query.trim()) {
      return recent.visits.map((visit) => {
        const place = visit.id === null ? undefined : this.store.placeOf(visit.id);
        const hasNamesake = recent.visits.some(
          ({ id, text }) => text === visit.text && id && id !== visit.id,
        );
        const where =
          place &&
          hasNamesake &&
          (this.store.details.known(place.id)?.qualifier ?? whereIs(this.store, place));
        return { ...visit, note: where ? [where] : [] };
      });
    }
    return (search.found?.results ?? []).map(({ id, name, path, matched, found }) => ({
      id,
      found,
      text: name,
      note: [...path, ...[this.qualifiers.get(id) ?? []].flat().filter((each) => !path.includes(each))],
      matched,
    }));
  }

  private summary(): string {
    const { found, failure } = this.store.search;
    if (failure || !found) return failure ?? t("search.busy");
    const total = t("search.found", { count: found.total });
    return found.literal ? `${total} ${t("search.literal")}` : total;
  }

  private textSummary(): string {
    const { search, textSearch } = this.store;
    const { found, failure } = textSearch;
    if (!found) return failure && failure !== search.failure ? failure : "";
    const isListed = this.passages().length > 0;
    if (!found.total) return search.found?.total ? "" : t(isListed ? "search.nothingTry" : "search.nothing");
    const repeated = found.results.length - listed(search.found, found).length;
    if (found.total === repeated) return "";
    const count = found.total - repeated;
    return found.corrected
      ? t("search.hitsFor", { count, words: found.corrected })
      : t("search.hits", { count });
  }

  private rememberQuery(): void {
    const { view, search, textSearch, recent } = this.store;
    if (view.query.trim() && (search.found?.total || textSearch.found?.total))
      recent.add({ id: null, text: view.query });
  }

  private left(): void {
    this.rememberQuery();
    this.dismiss();
  }

  private async openInTab(id: string, href: string): Promise<void> {
    const { delivery, details } = this.store;
    window.open(delivery.source.link(href), "_blank", "noopener,noreferrer");
    const topic = await details.fetch(id).catch(() => null);
    if (topic) this.features.each((feature) => feature.linkOpened?.(topic, href));
  }

  /** Only a passage that a person has `picked` opens, and not the first because they ended with Enter. */
  private choose({ id, text, passage }: Option, narrow: boolean, picked: boolean): void {
    if (id === null) {
      this.state.active = -1;
      this.store.find(text);
      return;
    }
    this.rememberQuery();
    this.state.choosing = false;
    const href = picked && passage?.href;
    if (href && kindOf(href)) this.store.read(id, { ...passage, href });
    else this.store.visit(id);
    if (href && !kindOf(href)) this.openInTab(id, href);
    // The keyboard of a phone would cover the topic.
    let focused = narrow ? document.activeElement : null;
    while (focused?.shadowRoot?.activeElement) focused = focused.shadowRoot.activeElement;
    if (focused instanceof HTMLInputElement) focused.blur();
  }

  private async press(event: KeyboardEvent, narrow: boolean): Promise<void> {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (event.isComposing || (!step && event.key !== "Enter")) return;
    event.preventDefault();
    const root = (event.target as Element).getRootNode() as ShadowRoot;
    await this.store.search.settled();
    // The first name need not wait for the text's index.
    if (!this.names().length) await this.store.textSearch.settled();
    const options = [...this.names(), ...this.passages()];
    if (!options.length) return;
    if (step) {
      this.state.choosing = true;
      this.state.active =
        (Math.max(this.state.active, step < 0 ? 0 : -1) + step + options.length) % options.length;
      root.getElementById(`option-${this.state.active}`)?.scrollIntoView({ block: "nearest" });
    } else if (this.state.active >= 0 || this.store.view.query.trim()) {
      const picked = options[this.state.active];
      const option = picked ?? options[0];
      if (picked || option.id !== null) this.choose(option, narrow, Boolean(picked));
    }
  }
}
