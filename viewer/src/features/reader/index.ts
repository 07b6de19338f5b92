/** The reading pane: a topic's material beside the disc. */

import { html, nothing } from "lit";
import { ref } from "lit/directives/ref.js";
import { parseLink } from "../../data/material";
import type { Theme } from "../../data/types";
import { common } from "../../localisation/messages";
import type { Store } from "../../state/store";
import { icon, iconButton } from "../../ui/icons";
import type { Each, Feature } from "../feature";
import { t } from "./messages";
import style from "./reader.css";
import { Reading } from "./reading";
import { smallDisc } from "./small-disc";

class Reader implements Feature {
  private readonly reading: Reading;
  private element: Element | undefined;

  constructor(
    private readonly store: Store,
    private readonly each: Each,
  ) {
    this.reading = new Reading(store, each, () => this.next());
    this.reading.update();
  }

  update(): void {
    if (!this.store.view.read) this.handOverFocus();
    this.reading.update();
  }

  pane(narrow: boolean, theme: Theme): unknown {
    const { store } = this;
    if (!store.view.read) return null;
    const { place, display, loading, failure, returns } = this.reading.state;
    const id = place ? place.id : store.view.topics.at(-1);
    const topic = id ? store.details.known(id) : undefined;
    const fileName = place && parseLink(place.href).path.split("/").at(-1);
    const name = id ? (store.placeOf(id)?.name ?? "…") : loading ? "…" : fileName;
    const above =
      topic?.trail
        .map((ancestor) => ancestor.name)
        .slice(-2)
        .join(" › ") || store.disc?.scene.map.title;
    const close = (): void => store.stopReading();
    const address = this.address();
    return html`<section class="pane" aria-label=${common("readingPane")} aria-busy=${loading} ${ref(this.rendered)} @keydown=${this.pressed}>
      <div class="pane-head">
        ${narrow ? html`<button class="small-disc" aria-label=${t("toDisc")} title=${t("toDisc")} @click=${close}>${smallDisc(store, theme)}</button>` : nothing}
        ${returns.length ? iconButton("left", t("back"), () => this.reading.back()) : nothing}
        <div class="pane-title"><p class="soft" dir="auto">${above}</p><h2 dir="auto">${name}</h2></div>
        ${address ? html`<a class="new-tab" href=${address} target="_blank" rel="noopener noreferrer" aria-label=${t("newTab")} title=${t("newTab")}>${icon("external")}</a>` : nothing}
        ${iconButton("close", t("close"), close)}
      </div>
      <div class="pane-body">
        ${display?.element}
        ${loading ? html`<progress class="late" aria-label=${t("loading")}></progress>` : nothing}
        ${failure ? this.failure(failure, address) : nothing}
      </div>
      <div class="pane-foot">${topic ? this.each((feature) => feature.paneFooter?.(topic)) : nothing}</div>
    </section>`;
  }

  close(): void {
    this.reading.close();
  }

  private readonly rendered = (element?: Element): void => {
    this.element = element;
  };

  private readonly pressed = (event: KeyboardEvent): void => {
    const isNext = event.key === "Enter" && (event.ctrlKey || event.metaKey);
    if (!isNext || (event.target as Element).closest("a")) return;
    event.preventDefault();
    this.next();
  };

  /** The button is another feature's. */
  private next(): void {
    this.element?.querySelector<HTMLElement>("[aria-keyshortcuts='Control+Enter']")?.click();
  }

  /** Of the section being read, for a new tab. */
  private address(): string | null {
    const { details, delivery } = this.store;
    const { place } = this.reading.state;
    if (!place) return null;
    const { path } = parseLink(place.href);
    const occurrences =
      (place.id && place.id !== place.section && details.known(place.id)?.occurrences) || [];
    const own = occurrences.find(({ href }) => href && parseLink(href).path === path);
    return delivery.source.link(own?.href ?? place.href);
  }

  private failure(message: string, address: string | null): unknown {
    return html`<div class="state" role="alert">
      <p>${message}</p>
      <button class="small" @click=${() => this.reading.retry()}>${common("tryAgain")}</button>
      ${address ? html`<a href=${address} target="_blank" rel="noopener noreferrer">${t("newTab")}</a>` : nothing}
    </div>`;
  }

  /** The keyboard needs a place when the pane has gone. */
  private handOverFocus(): void {
    const root = this.element?.getRootNode() as ShadowRoot | undefined;
    if (!root || !this.element?.contains(root.activeElement)) return;
    requestAnimationFrame(() => root.querySelector<HTMLElement>(".panel h2")?.focus({ preventScroll: true }));
  }
}

export const styles = [style];
export const start = (store: Store, each: Each): Feature => new Reader(store, each);
