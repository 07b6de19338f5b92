/** What the pane shows, and how that and the disc keep in step. Nothing here draws the pane. */

import type { Contents, Definition, Target } from "../../data/frame-protocol";
import { firstReadable, type Kind, kindOf, parseLink } from "../../data/material";
import type { Topic } from "../../data/types";
import { explained } from "../../localisation/errors";
import { language } from "../../localisation/translator";
import type { Passage } from "../../state/observable-state";
import type { Store } from "../../state/store";
import type { Each } from "../feature";
import { type Display, Frame, isMaterial, type Listener, Player } from "./displays";
import { t } from "./messages";
import { KnownReadings } from "./readings";

const MOST_RETURNS = 50;

/** A place in the material. Without a topic, it is in the map's own. */
interface Place extends Omit<Target, "fragment"> {
  id: string | null;
  href: string;
}

const description = (topic: Topic): string => topic.occurrences.find(({ value }) => value)?.value ?? "";

/** A term's name within the sentence that introduces it, or else by itself. */
function quoteOf(topic: Topic): Target["quote"] {
  const text = description(topic);
  const name = topic.names.find((each) => text.toLowerCase().includes(each.toLowerCase()));
  const snippet = name ? text : topic.name;
  const start = name ? [...text.slice(0, text.toLowerCase().indexOf(name.toLowerCase()))].length : 0;
  return { snippet, marks: [[start, start + [...(name ?? snippet)].length]] };
}

export class Reading {
  readonly state: {
    place: Place | null;
    display: Display | null;
    loading: boolean;
    failure: string | null;
    /** Where links were followed from, the latest last. */
    returns: Place[];
  };
  private readings: KnownReadings;
  /** The store's request, selection and revision that have been acted on. */
  private asked: Store["asked"] = null;
  private selected: string | null | undefined;
  private revision: string | undefined;
  /** The section at the reading line. The disc moves only when that changes. */
  private section: string | null = null;
  private journeys = 0;

  constructor(
    private readonly store: Store,
    private readonly each: Each,
    private readonly next: () => void,
  ) {
    this.readings = new KnownReadings(store.delivery.source);
    this.state = store.observe({ place: null, display: null, loading: false, failure: null, returns: [] });
  }

  update(): void {
    const { store, state } = this;
    if (!store.view.read || !store.disc) {
      this.close();
      return;
    }
    const { asked } = store;
    const selected = store.view.topics.at(-1) ?? null;
    const { revision } = store.disc.scene.map;
    const [isAsked, isSelected] = [asked !== this.asked, selected !== this.selected];
    const isRevised = revision !== (this.revision ?? revision);
    Object.assign(this, { asked, selected, revision });
    if (isRevised) {
      this.readings = new KnownReadings(store.delivery.source);
      this.drop();
    }
    if (isAsked && asked) void this.open(asked.id, asked.passage, true);
    // The browser's Back, too, returns to the line from which a link was followed.
    else if (isSelected && selected === state.returns.at(-1)?.id) this.back();
    else if (isSelected) void this.open(selected, undefined, false);
    else if (isRevised) this.retry();
  }

  back(): void {
    const place = this.state.returns.at(-1);
    if (!place) return;
    this.state.returns = this.state.returns.slice(0, -1);
    void this.show(place, true);
    this.select(place.id, "same");
  }

  retry(): void {
    this.drop();
    if (this.state.place) void this.show(this.state.place, false);
    else void this.open(this.selected ?? null, undefined, false);
  }

  close(): void {
    this.journeys++;
    this.drop();
    this.asked = null;
    this.selected = undefined;
    this.state.place = null;
    if (this.state.returns.length) this.state.returns = [];
  }

  private drop(): void {
    this.state.display?.close();
    this.state.display = null;
  }

  private async open(id: string | null, passage: Passage | undefined, focus: boolean): Promise<void> {
    const { store, state } = this;
    const journey = ++this.journeys;
    Object.assign(state, { loading: true, failure: null });
    try {
      const topic = await (id === null ? null : store.details.fetch(id));
      if (journey !== this.journeys) return;
      const href = passage?.href ?? firstReadable(topic?.occurrences ?? []);
      if (!href) return store.stopReading("same");
      const readings = await this.readings.of(href);
      if (journey !== this.journeys) return;
      const { snippet, marks } = passage ?? {};
      const isTerm = topic && readings.isTerm(topic.id);
      const quote = snippet && marks?.length ? { snippet, marks } : isTerm ? quoteOf(topic) : undefined;
      if (topic) this.each((feature) => feature.readingBegun?.(topic));
      await this.show({ id, href, quote, section: id ?? undefined }, focus);
    } catch (error) {
      if (journey !== this.journeys) return;
      this.drop();
      Object.assign(state, { place: null, loading: false, failure: explained(error) });
    }
  }

  /** False if it failed, or if a later change overtook it. */
  private async show(place: Place, focus: boolean): Promise<boolean> {
    const { state } = this;
    const journey = ++this.journeys;
    const { path, fragment } = parseLink(place.href);
    if (state.place && parseLink(state.place.href).path !== path) this.drop();
    const display = state.display ?? this.display(place.href);
    Object.assign(state, { place, display, loading: true, failure: null });
    try {
      const section = await display.go({ ...place, fragment });
      if (journey !== this.journeys) return false;
      this.section = section;
      state.loading = false;
      if (focus) display.focus();
      return true;
    } catch (error) {
      if (journey !== this.journeys) return false;
      this.drop();
      Object.assign(state, { loading: false, failure: explained(error) });
      return false;
    }
  }

  private display(href: string): Display {
    const { delivery } = this.store;
    const kind = kindOf(href) as Kind;
    const listener: Listener = {
      scrolled: (position, section) => this.scrolled(Number(position), section),
      follow: (link) => void (isMaterial(link) && this.follow(link)),
      define: (id) => this.define(String(id)),
      point: (id) => this.store.hover(id && this.store.disc?.indexOf(id) !== -1 ? id : null),
      introduce: (id) => {
        this.leave();
        this.store.read(String(id));
      },
      press: (command) => (command === "next" ? this.next() : this.store.stopReading()),
      lost: () => this.retry(),
    };
    if (kind === "page" || kind === "pdf") return new Frame(kind, this.contents(href), delivery, listener);
    const sections = this.readings.of(href).then((readings) => readings.sections(href));
    return new Player(kind, href, sections, delivery, listener);
  }

  private async contents(href: string): Promise<Contents> {
    const [file, readings] = await Promise.all([
      this.store.delivery.material.file(href),
      this.readings.of(href),
    ]);
    const number = "#";
    return {
      href,
      file,
      sections: readings.sections(href),
      terms: readings.terms(href),
      language: language(),
      words: {
        introduced: t("introduced"),
        zoomIn: t("zoomIn"),
        zoomOut: t("zoomOut"),
        page: t("page", { number }),
        link: t("toPage", { number }),
      },
    };
  }

  /** Moves the disc, and leaves the pane where it is. */
  private select(id: string | null, step: "new" | "same"): void {
    const { store, state } = this;
    if (id === null) return;
    if (state.place) state.place = { ...state.place, id };
    if (id === this.selected) return;
    this.selected = id;
    store.follow(id, step);
  }

  private scrolled(position: number, section: string | null): void {
    const { state } = this;
    if (!state.place || state.loading) return;
    state.place.position = position;
    if (section !== this.section && section !== null) this.select(String(section), "same");
    this.section = section;
  }

  private leave(): void {
    const { place, returns } = this.state;
    if (place) this.state.returns = [...returns, { ...place }].slice(-MOST_RETURNS);
  }

  private async follow(href: string): Promise<void> {
    if (!kindOf(href))
      return void window.open(this.store.delivery.source.link(href), "_blank", "noopener,noreferrer");
    const id = (await this.readings.of(href)).at(href);
    this.leave();
    if (await this.show({ id: null, href, section: id ?? undefined }, true))
      this.select(id ?? this.section, "new");
  }

  private async define(id: string): Promise<Definition> {
    const topic = await this.store.details.fetch(id).catch((error) => {
      throw new Error(explained(error));
    });
    const parent = topic.trail.find((ancestor) => ancestor.id === topic.parent);
    return { name: topic.name, text: description(topic), where: (parent ?? topic).name };
  }
}
