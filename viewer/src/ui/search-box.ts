/** The search box, and its list: the hits or, while it is empty, the history. */

import { html, nothing } from "lit";
import { guard } from "lit/directives/guard.js";
import { live } from "lit/directives/live.js";
import { counted, figure } from "../geometry/labels/wrapping";
import type { Store } from "../state/store";
import { icon, iconButton } from "./icons";

interface Option {
  /** Null for an earlier search. */
  id: string | null;
  text: string;
  note: string;
}

export class SearchBox {
  /** On a phone the list covers the disc, and so is shown only while a person is `choosing`. */
  private readonly state: { choosing: boolean; active: number };

  constructor(private readonly store: Store) {
    this.state = store.observe({ choosing: false, active: -1 });
  }

  /** Put the list away. */
  dismiss(): void {
    this.state.choosing = false;
    this.state.active = -1;
  }

  box(narrow: boolean): unknown {
    const { query } = this.store.view;
    const open = this.isOpen(narrow) && this.options().length > 0;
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
      <input type="search" role="combobox" aria-label="Search names, or a regular expression"
        placeholder=${narrow ? "Search" : "Search names, or a regular expression"}
        autocomplete="off" autocapitalize="off" spellcheck="false" enterkeyhint="search" maxlength="500"
        aria-autocomplete="list" aria-keyshortcuts="/" aria-expanded=${open} aria-controls=${open ? "options" : nothing}
        aria-activedescendant=${open && this.state.active >= 0 ? `option-${this.state.active}` : nothing}
        .value=${live(query)} @input=${typed} @focus=${choosing} @click=${choosing} @blur=${() => this.left()}
        @keydown=${(event: KeyboardEvent) => this.press(event, narrow)} />
      ${query ? iconButton("close", "Clear the search", () => this.store.find("")) : html`<kbd aria-hidden="true">/</kbd>`}
    </div>`;
  }

  list(narrow: boolean): unknown {
    if (!this.isOpen(narrow)) return nothing;
    const { search, recent, view } = this.store;
    // It stays open beside the disc, and a hover should not go through its rows.
    const inputs = [search.found, search.failure, recent.visits, view, this.state.active, narrow];
    return guard(inputs, () => this.results(narrow));
  }

  private results(narrow: boolean): unknown {
    const { search, recent, view } = this.store;
    const options = this.options();
    const rest = (search.found?.total ?? 0) - options.length;
    const more = (): void => void search.more().catch((error: Error) => this.store.notify(error.message));
    const row = (option: Option, at: number): unknown => html`<li role="option" id="option-${at}"
      class=${view.topics.includes(option.id ?? "") ? "locked" : ""} aria-selected=${at === this.state.active}
      @click=${() => this.choose(option, narrow)}>
      <span dir="auto">${view.query.trim() ? nothing : icon(option.id === null ? "search" : "clock")}${option.text}</span>
      ${option.note ? html`<span class="soft">${option.note}</span>` : nothing}
    </li>`;
    // A press in the list must not take the focus from the box, which would close the list under the pointer.
    return html`<section class="results ${view.query.trim() ? "" : "recent"}" aria-label="Search" @mousedown=${(event: Event) => event.preventDefault()}>
      ${
        view.query.trim()
          ? html`<p class="summary" role="status">${this.summary()}</p>`
          : html`<div class="heading summary">Recent <button class="text" @click=${() => recent.clear()}>Clear</button></div>`
      }
      ${options.length ? html`<ul id="options" role="listbox" aria-label="Topics" tabindex="0">${options.map(row)}</ul>` : nothing}
      ${rest > 0 ? html`<button class="text more" @click=${more}>${figure(rest)} more</button>` : nothing}
    </section>`;
  }

  private isOpen(narrow: boolean): boolean {
    const { view, recent } = this.store;
    return view.query.trim()
      ? this.state.choosing || !narrow
      : this.state.choosing && recent.visits.length > 0;
  }

  private options(): Option[] {
    const { view, search, recent } = this.store;
    if (!view.query.trim()) return recent.visits.map((visit) => ({ ...visit, note: "" }));
    return (search.found?.results ?? []).map(({ id, name, path, matched }) => ({
      id,
      text: name,
      note: [matched && `also ${matched}`, path.join(" › ")].filter(Boolean).join(" · "),
    }));
  }

  private summary(): string {
    const { found, failure } = this.store.search;
    if (failure || !found) return failure ?? "Searching…";
    const total = found.total ? `${counted(found.total, "topic")} found.` : "No topic has such a name.";
    return found.literal ? `${total} That is no valid pattern, so it was searched literally.` : total;
  }

  private rememberQuery(): void {
    const { view, search, recent } = this.store;
    if (view.query.trim() && search.found?.total) recent.add({ id: null, text: view.query });
  }

  private left(): void {
    this.rememberQuery();
    this.dismiss();
  }

  private choose({ id, text }: Option, narrow: boolean): void {
    if (id === null) {
      this.state.active = -1;
      this.store.find(text);
      return;
    }
    this.rememberQuery();
    this.state.choosing = false;
    this.store.visit(id);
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
    const options = this.options();
    if (!options.length) return;
    if (step) {
      this.state.choosing = true;
      this.state.active =
        (Math.max(this.state.active, step < 0 ? 0 : -1) + step + options.length) % options.length;
      root.getElementById(`option-${this.state.active}`)?.scrollIntoView({ block: "nearest" });
    } else if (this.state.active >= 0 || this.store.view.query.trim()) {
      this.choose(options[Math.max(0, this.state.active)], narrow);
    }
  }
}
