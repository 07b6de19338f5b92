/** What a person can do to the view. Nothing here draws. */

import { keepLatest, Memo } from "../caches";
import type { SourceError } from "../data/errors";
import { betweenSlashes } from "../data/patterns";
import type { Found, Place, Presentation, Problem, Scene, TextFound } from "../data/types";
import type { Delivery } from "../delivery/delivery";
import { between, FRONT } from "../geometry/angles";
import { contains, Disc } from "../geometry/disc";
import { translatedScene } from "../geometry/group-names";
import type { Pointed } from "../geometry/highlights";
import { turnBetween } from "../geometry/transition";
import { explained } from "../localisation/errors";
import { topicsNamed } from "./by-name";
import { Details } from "./details";
import { t } from "./messages";
import { Change, ObservableState, type Passage, type State } from "./observable-state";
import { Recent } from "./recent";
import { Search } from "./search";
import { choosing, NONE, pinning, renaming, type Selection, without } from "./selection";
import { isForText, litHits } from "./text-search";
import type { View } from "./view";

/** Whether Back should undo a change of the view, or it only amends the last one. */
export type Step = "new" | "same";

type Turn = number | "home";

interface Destination {
  reveal?: string;
  turn?: Turn;
  unfold?: boolean;
  /** Whether a selected id that no topic has may be a name. */
  byName?: boolean;
}

export interface Listener {
  changed(change: Change): void;
  stepped(step: Step): void;
}

/** A pointer that sweeps over the disc should not ask about every topic that it passes. */
const HOVER_REST_MS = 35;
const MOST_SCENES = 8;
const TEXT_HITS_AT_ONCE = 10;

const isMissing = (error: unknown): boolean => (error as SourceError).code === "no-such-topic";

export class Store extends ObservableState {
  readonly search: Search<Found>;
  readonly textSearch: Search<TextFound>;
  readonly recent: Recent;
  /** Keys what belongs to one person and one map in the browser's storage. */
  readonly key: string;

  #details: Details;
  #places = new Map<string, Place>();
  readonly #scenes = new Map<string | null, Promise<Scene>>();
  readonly #hits = new Memo<Found["counts"]>();
  #navigations = 0;
  #hoverTimer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    readonly delivery: Delivery,
    learner: string | null,
    private readonly listener: Listener,
  ) {
    super((change) => listener.changed(change));
    this.key = learner ? `${delivery.key}#${learner}` : delivery.key;
    this.#details = this.#newDetails();
    this.recent = new Recent(this.key, () => this.announce());
    this.search = new Search(
      (query, page) =>
        delivery.source.search(betweenSlashes(query) ?? query, this.view.root, this.presentation, page),
      () => this.announce(),
    );
    this.textSearch = new Search(
      async (query, page) =>
        (await isForText(query, this.search)) ? delivery.source.find(query, this.presentation, page) : null,
      () => this.announce(),
      TEXT_HITS_AT_ONCE,
    );
  }

  /** By a segment's id, how many hits it is or is folded over. */
  get hits(): Found["counts"] {
    const inputs = [this.disc, this.search.found, this.textSearch.found] as const;
    return this.#hits.from([...inputs], () => litHits(...inputs));
  }

  /** A new one for each revision and presentation of the map. */
  get details(): Details {
    return this.#details;
  }

  get presentation(): Presentation {
    return { by: this.view.by ?? undefined, lang: this.view.lang ?? navigator.languages.join(",") };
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

  placeOf(id: string): Place | undefined {
    return this.disc?.segments[this.disc.indexOf(id)] ?? this.#places.get(id) ?? this.details.known(id);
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
    this.#setView({ ...view, root: this.view.root, turn: this.view.turn });
    if (reread) this.#clearCaches();
    if (ready) {
      this.#scene(view.root);
      await ready;
    }
    const reveal = view.turn === null ? view.topics.at(-1) : undefined;
    const arrived = await this.#navigate(view.root, {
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
    this.#setView(changes);
    this.#clearCaches();
    const reveal = rearranged ? this.view.topics.at(-1) : undefined;
    const arrived = await this.#navigate(rearranged ? null : this.view.root, {
      reveal,
      turn: this.view.turn,
    });
    if (arrived) this.listener.stepped(Object.keys(changes).length ? "new" : "same");
  }

  /** Show a branch as the whole disc, or with null the whole map. */
  async open(root: string | null, step: Step = "new"): Promise<void> {
    if (await this.#navigate(root, {})) this.listener.stepped(step);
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
    this.#setView({ read: true });
    this.set({ asked: { id, passage } });
    if (id !== null) await this.follow(id, "new");
  }

  stopReading(step: Step = "new"): void {
    this.#setView({ read: false });
    this.set({ asked: null });
    this.listener.stepped(step);
  }

  showPaths(paths: State["paths"]): void {
    this.set({ paths });
  }

  async #goTo(id: string, pin: boolean, unfold: boolean, step: Step): Promise<void> {
    this.#setView((pin ? pinning : choosing)(this.view, id));
    this.set({ hovered: null, pointed: null });
    if (!(await this.#navigate(this.view.root, { reveal: id, unfold }))) return;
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
    this.#setView({ query: "" });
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
    this.#setView({ query });
    const found = [this.search.run(query), this.textSearch.run(query)];
    this.listener.stepped(step);
    await Promise.all(found);
  }

  turnTo(turn: number): void {
    this.#setView({ turn });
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
    this.#setView({ off });
    this.listener.stepped("same");
  }

  fold(group: string, folded: boolean): void {
    this.set({
      folded: new Set([...this.folded].filter((other) => other !== group).concat(folded ? group : [])),
    });
  }

  #setView(changes: Partial<State["view"]>): void {
    this.set({ view: { ...this.view, ...changes } });
  }

  #select(selection: Selection, step: Step): void {
    const latest = selection.topics.at(-1);
    if (latest && !this.view.topics.includes(latest)) this.#remember(latest);
    else if (latest) this.details.fetch(latest);
    this.#setView(selection);
    this.listener.stepped(step);
  }

  #remember(id: string): void {
    const place = this.placeOf(id);
    if (!place) return;
    this.#places.set(id, place);
    this.recent.add({ id, text: place.name });
    this.details.fetch(id);
  }

  #newDetails(): Details {
    return new Details(this.delivery.source, this.presentation, (id) =>
      this.announce(id === this.hovered && !this.view.topics.includes(id) ? Change.Panel : Change.All),
    );
  }

  #clearCaches(): void {
    this.#scenes.clear();
    this.textSearch.run("");
    this.#places = new Map();
    this.#details = this.#newDetails();
  }

  #scene(root: string | null): Promise<Scene> {
    const scene = this.#scenes.get(root) ?? this.delivery.source.scene(root, this.presentation);
    keepLatest(this.#scenes, root, scene, MOST_SCENES);
    scene.catch(() => this.#scenes.delete(root));
    return scene;
  }

  /** The scene of a branch or, where the address that named it is out of date, the nearest there is. */
  async #nearestScene(root: string | null): Promise<Scene> {
    try {
      return await this.#scene(root);
    } catch (error) {
      if (root === null || !isMissing(error)) throw error;
      this.set({ notice: t("branchGone") });
      return this.#scene(null);
    }
  }

  /**
   * Find the place of each selected topic that a scene does not draw, and let go of those that do not exist.
   * Gives the ids of those that an address gave `byName`.
   */
  async #placeSelected(scene: Scene, byName: boolean): Promise<Map<string, string>> {
    const named = new Map<string, string>();
    const drawn = new Map<string, Place>(scene.segments.map((segment) => [segment.id, segment]));
    const [places, details] = [this.#places, this.#details];
    const placings = this.view.topics.map(async (id) => {
      try {
        places.set(id, drawn.get(id) ?? places.get(id) ?? (await details.fetch(id)));
      } catch (error) {
        if (!isMissing(error)) throw error;
        const [hit, namesake] = byName ? await topicsNamed(id, this.delivery.source, this.presentation) : [];
        if (hit) {
          places.set(hit.id, await details.fetch(hit.id));
          named.set(id, hit.id);
        }
        if (!this.view.topics.includes(id)) return;
        const name = this.placeOf(id)?.name;
        this.#setView(hit ? renaming(this.view, id, hit.id) : without(this.view, id));
        if (!hit) this.set({ notice: name ? t("topicRemoved", { name }) : t("topicGone", { id }) });
        else if (namesake?.name === hit.name) this.set({ notice: t("namesakes", { name: hit.name }) });
      }
    });
    await Promise.all(placings);
    return named;
  }

  /** Change the disc. False if it failed, or if a later change overtook it. */
  async #navigate(root: string | null, destination: Destination): Promise<boolean> {
    const { turn, unfold = true, byName = false } = destination;
    const navigation = ++this.#navigations;
    this.set({ loading: true, failure: null, notice: null });
    try {
      let scene = await this.#nearestScene(root);
      const named = await this.#placeSelected(scene, byName);
      const reveal = named.get(destination.reveal ?? "") ?? destination.reveal;
      if (reveal && this.view.topics.includes(reveal) && !scene.segments.some(({ id }) => id === reveal)) {
        const { home, order } = await this.details.fetch(reveal);
        const isHeld = scene.root === null || contains(scene.segments[0], order);
        if (unfold || !isHeld) scene = await this.#scene(unfold ? home : null);
      }
      if (navigation !== this.#navigations) return false;
      this.#arrive(translatedScene(scene), reveal, turn);
      return true;
    } catch (error) {
      if (navigation !== this.#navigations) return false;
      this.set({ [this.disc ? "notice" : "failure"]: explained(error) });
      return false;
    } finally {
      if (navigation === this.#navigations) this.set({ loading: false });
    }
  }

  #arrive(scene: Scene, reveal: string | undefined, turn: Turn | undefined): void {
    const before = this.disc;
    const disc = before?.scene === scene ? before : new Disc(scene);
    const natural = this.view.turn + (before && before !== disc ? turnBetween(before, disc) : 0);
    const facing = disc.angleOf((reveal ? this.#places.get(reveal)?.order : undefined) ?? -1);
    const wanted = facing === null ? (turn === "home" ? disc.home : (turn ?? natural)) : FRONT - facing;
    this.#setView({ turn: natural + between(natural, wanted), root: scene.root });
    const { arrangement, arrangements } = scene.map;
    if (arrangement === arrangements[0]?.id) this.#setView({ by: null });
    this.set({ disc });
    if (disc !== before) this.set({ hovered: null, pointed: null });
    const latest = this.view.topics.at(-1);
    if (latest) this.details.fetch(latest);
    const { query } = this.view;
    if (disc !== before || !reveal || query !== this.search.query) this.search.run(query);
    // Its hits are the same in every branch.
    if (query !== this.textSearch.query) this.textSearch.run(query);
  }
}
