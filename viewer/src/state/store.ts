/** What a person can do to the view. Nothing here draws. */

import type { Place, Problem } from "../data/types";
import type { Delivery } from "../delivery/delivery";
import { between, FRONT } from "../geometry/angles";
import type { Pointed } from "../geometry/highlights";
import { Navigation } from "./navigation";
import { Change, type Passage, type State } from "./observable-state";
import { Recent } from "./recent";
import { choosing, NONE, pinning, type Selection, without } from "./selection";
import type { View } from "./view";

/** Whether Back should undo a change of the view, or it only amends the last one. */
export type Step = "new" | "same";

export interface Listener {
  changed(change: Change): void;
  stepped(step: Step): void;
}

/** A pointer that sweeps over the disc should not ask about every topic that it passes. */
const HOVER_REST_MS = 35;

export class Store extends Navigation {
  readonly recent: Recent;
  /** Keys what belongs to one person and one map in the browser's storage. */
  readonly key: string;

  #hoverTimer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    delivery: Delivery,
    learner: string | null,
    private readonly listener: Listener,
  ) {
    super(delivery, (change) => listener.changed(change));
    this.key = learner ? `${delivery.key}#${learner}` : delivery.key;
    this.recent = new Recent(this.key, () => this.announce());
  }

  /** The view as an address should hold it, which need not mention the turn that the disc starts with. */
  get shared(): View {
    const unturned = Math.abs(between(this.view.turn, this.disc?.home ?? 0)) < 1e-3;
    return { ...this.view, turn: unturned && !this.view.topics.length ? null : this.view.turn };
  }

  /** The selected topics whose place in the hierarchy is known. */
  get locked(): Place[] {
    return this.view.topics.flatMap((id) => this.placeOf(id) ?? []);
  }

  /** The topic that the panel is about. */
  get panelTopic(): string | null {
    return this.hovered ?? this.view.topics.at(-1) ?? null;
  }

  setFileProblem(problem: Problem | null): void {
    this.set({ fileProblem: problem });
  }

  notify(notice: string | null): void {
    this.set({ notice });
  }

  /** Go to a view that an address gives. Its scene is fetched at once, but not shown before `ready` settles. */
  async show(view: View, ready?: Promise<void>): Promise<void> {
    const reread = view.by !== this.view.by || view.lang !== this.view.lang;
    this.setView({ ...view, root: this.view.root, turn: this.view.turn });
    if (reread) this.clearCaches();
    if (ready) {
      this.scene(view.root);
      await ready;
    }
    const reveal = view.turn === null ? view.topics.at(-1) : undefined;
    const arrived = await this.navigate(view.root, {
      reveal,
      turn: view.turn ?? "home",
      unfold: !view.read,
      byName: true,
    });
    if (arrived) this.listener.stepped("same");
  }

  /** Take up a new revision of the map, or another presentation of it, keeping as much of the view as there still is. */
  async reload(changes: Partial<Pick<View, "by" | "lang">> = {}): Promise<void> {
    // Another language has other ranges of the alphabet.
    const inRange = this.view.root !== null && this.disc?.segments[0]?.kind === "range";
    const rearranged = "by" in changes || ("lang" in changes && inRange);
    this.setView(changes);
    this.clearCaches();
    const reveal = rearranged ? this.view.topics.at(-1) : undefined;
    const arrived = await this.navigate(rearranged ? null : this.view.root, {
      reveal,
      turn: this.view.turn,
    });
    if (arrived) this.listener.stepped(Object.keys(changes).length ? "new" : "same");
  }

  /** Show a branch as the whole disc, or with null the whole map. */
  async open(root: string | null, step: Step = "new"): Promise<void> {
    if (await this.navigate(root, {})) this.listener.stepped(step);
  }

  goOut(): Promise<void> {
    return this.open(this.disc?.scene.trail.at(-2)?.id ?? null);
  }

  /** Select a topic anywhere in the map, reveal it and turn it to the front. */
  visit(id: string, pin = false): Promise<void> {
    return this.#goTo(id, pin, true, "new");
  }

  /** As `visit`, but a wedge that is folded over the topic stays so, and with it the opened branch. */
  follow(id: string, step: Step): Promise<void> {
    return this.#goTo(id, false, false, step);
  }

  /** Open a topic's material in the reading pane, or with null the map's own. */
  async read(id: string | null, passage?: Passage): Promise<void> {
    this.setView({ read: true });
    this.set({ asked: { id, passage } });
    if (id !== null) await this.follow(id, "new");
  }

  stopReading(step: Step = "new"): void {
    this.setView({ read: false });
    this.set({ asked: null });
    this.listener.stepped(step);
  }

  showPaths(paths: State["paths"]): void {
    this.set({ paths });
  }

  async #goTo(id: string, pin: boolean, unfold: boolean, step: Step): Promise<void> {
    this.setView((pin ? pinning : choosing)(this.view, id));
    this.set({ hovered: null, pointed: null });
    if (!(await this.navigate(this.view.root, { reveal: id, unfold }))) return;
    if (step === "new") this.#remember(id);
    this.listener.stepped(step);
  }

  /** A plain click: select a topic where it is, in place of the last. If it was the last, let go of it. */
  toggle(id: string, step: Step = "new"): void {
    const { view } = this;
    const letGo = view.topics.at(-1) === id && !view.pins.includes(id);
    this.#select(letGo ? without(view, id) : choosing(view, id), step);
  }

  /** A click with a modifier: pin a topic and all that is selected. If it was pinned, let go of it. */
  togglePin(id: string): void {
    const { topics, pins } = this.view;
    this.#select(pins.includes(id) ? without(this.view, id) : pinning({ topics, pins: topics }, id), "new");
  }

  /** It stays selected, until another is. */
  unpin(id: string): void {
    this.#select(choosing(without(this.view, id), id), "new");
  }

  deselect(id: string, step: Step = "new"): void {
    this.#select(without(this.view, id), step);
  }

  deselectAll(): void {
    this.set({ pointed: null, notice: null });
    this.#select(NONE, "new");
  }

  /** Let go of all topics and end the search, in one step. */
  clear(): void {
    this.setView({ query: "" });
    this.search.run("");
    this.textSearch.run("");
    this.deselectAll();
  }

  hover(id: string | null): void {
    if (id === this.hovered) return;
    this.set({ hovered: id });
    clearTimeout(this.#hoverTimer);
    this.#hoverTimer = setTimeout(() => {
      if (id === null || this.details.known(id)) this.announce(Change.Panel);
      else this.details.fetch(id);
    }, HOVER_REST_MS);
  }

  point(pointed: Pointed | null): void {
    this.set({ pointed });
  }

  async find(query: string): Promise<void> {
    const step = Boolean(query) === Boolean(this.view.query) ? "same" : "new";
    this.setView({ query });
    const found = [this.search.run(query), this.textSearch.run(query)];
    this.listener.stepped(step);
    await Promise.all(found);
  }

  turnTo(turn: number): void {
    this.setView({ turn });
    this.listener.stepped("same");
  }

  turnHome(): void {
    this.face(FRONT - (this.disc?.home ?? 0));
  }

  /** Turn a direction on the disc to the front, the shorter way round. */
  face(angle: number): void {
    this.turnTo(this.view.turn + between(this.view.turn, FRONT - angle));
  }

  switchTypes(off: string[]): void {
    this.setView({ off });
    this.listener.stepped("same");
  }

  fold(group: string, folded: boolean): void {
    this.set({
      folded: new Set([...this.folded].filter((other) => other !== group).concat(folded ? group : [])),
    });
  }

  #select(selection: Selection, step: Step): void {
    const latest = selection.topics.at(-1);
    if (latest && !this.view.topics.includes(latest)) this.#remember(latest);
    else if (latest) this.details.fetch(latest);
    this.setView(selection);
    this.listener.stepped(step);
  }

  #remember(id: string): void {
    const place = this.placeOf(id);
    if (!place) return;
    this.keepPlace(id, place);
    this.recent.add({ id, text: place.name });
    this.details.fetch(id);
  }
}
