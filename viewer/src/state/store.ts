/** One viewer's state, and everything that a person can do to it. Nothing here draws. */

import { keepLatest } from "../caches";
import type { Place, Presentation, Problem, Scene } from "../data/types";
import type { Delivery } from "../delivery/delivery";
import { between, FRONT } from "../geometry/angles";
import { Disc } from "../geometry/disc";
import type { Pointed } from "../geometry/highlights";
import { turnBetween } from "../geometry/transition";
import { Details } from "./details";
import { Recent } from "./recent";
import { Search } from "./search";
import { parseView, type View } from "./view";

/** Whether Back should undo a change of the view, or it only amends the last one. */
export type Step = "new" | "same";

type Turn = number | "home";

export interface Listener {
  changed(): void;
  /** Only `hovered` has changed. */
  hovered(): void;
  stepped(step: Step): void;
}

/** A pointer that sweeps over the disc should not ask about every topic that it passes. */
const HOVER_REST_MS = 35;
const MOST_SCENES = 8;

const isMissing = (error: unknown): boolean => (error as Error).name === "NotFound";

export class Store {
  view: View & { turn: number } = { ...parseView(""), turn: 0 };
  disc: Disc | null = null;
  hovered: string | null = null;
  pointed: Pointed | null = null;
  /** "type/role" of the association groups that are folded in the panel. */
  folded: ReadonlySet<string> = new Set();
  loading = false;
  /** Why there is no disc. */
  failure: string | null = null;
  /** A passing message. */
  notice: string | null = null;
  /** What is wrong with the latest save of the map's file. */
  broken: Problem | null = null;
  details: Details;
  readonly search: Search;
  readonly recent: Recent;
  /** Keys what belongs to one person and one map in the browser's storage. */
  readonly key: string;

  private places = new Map<string, Place>();
  /** A topic that was reached by a link or a hit. It gives way to the next one reached so. */
  private passing: string | null = null;
  private readonly scenes = new Map<string | null, Promise<Scene>>();
  private journeys = 0;
  private hoverTimer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    readonly delivery: Delivery,
    learner: string | null,
    private readonly listener: Listener,
  ) {
    this.key = learner ? `${delivery.key}#${learner}` : delivery.key;
    this.details = this.freshDetails();
    this.recent = new Recent(this.key);
    this.search = new Search(
      (pattern, page) => delivery.source.search(pattern, this.view.root, this.presentation, page),
      () => this.changed(),
    );
  }

  get presentation(): Presentation {
    return { by: this.view.by ?? undefined, lang: this.view.lang ?? navigator.languages.join(",") };
  }

  /** The view as an address should hold it, which need not mention the turn that the disc starts with. */
  get shared(): View {
    const unturned = Math.abs(between(this.view.turn, this.disc?.home ?? 0)) < 1e-3;
    return { ...this.view, turn: unturned && !this.view.topics.length ? null : this.view.turn };
  }

  /** The locked topics whose place in the hierarchy is known. */
  get locked(): Place[] {
    return this.view.topics.flatMap((id) => this.placeOf(id) ?? []);
  }

  /** The topic that the panel is about. */
  get subject(): string | null {
    return this.hovered ?? this.view.topics.at(-1) ?? null;
  }

  placeOf(id: string): Place | undefined {
    return this.disc?.segments[this.disc.indexOf(id)] ?? this.places.get(id) ?? this.details.known(id);
  }

  changed(): void {
    this.listener.changed();
  }

  notify(notice: string | null): void {
    this.notice = notice;
    this.changed();
  }

  /** Go to a view that an address gives. */
  async show(view: View): Promise<void> {
    const reread = view.by !== this.view.by || view.lang !== this.view.lang;
    this.view = { ...view, root: this.view.root, turn: this.view.turn };
    if (reread) this.forget();
    this.search.query = view.query;
    const reveal = view.turn === null ? view.topics.at(-1) : undefined;
    const arrived = await this.travel(view.root, { reveal, turn: view.turn ?? "home" });
    if (arrived) this.listener.stepped("same");
  }

  /** Take up a new revision of the map, or another reading of it, keeping as much of the view as there still is. */
  async reload(reading: Partial<Pick<View, "by" | "lang">> = {}): Promise<void> {
    const rearranged = "by" in reading;
    Object.assign(this.view, reading);
    this.forget();
    const reveal = rearranged ? this.view.topics.at(-1) : undefined;
    const arrived = await this.travel(rearranged ? null : this.view.root, { reveal, turn: this.view.turn });
    if (arrived) this.listener.stepped(Object.keys(reading).length ? "new" : "same");
  }

  /** Show a branch as the whole disc, or with null the whole map. */
  async open(root: string | null, step: Step = "new"): Promise<void> {
    if (await this.travel(root, {})) this.listener.stepped(step);
  }

  goOut(): Promise<void> {
    return this.open(this.disc?.scene.trail.at(-2)?.id ?? null);
  }

  /** Lock a topic anywhere in the map, reveal it and turn it to the front. */
  async visit(id: string, keep = false): Promise<void> {
    const { topics } = this.view;
    const wasKept = topics.includes(id) && id !== this.passing;
    this.view.topics = [...topics.filter((other) => other !== id && other !== this.passing), id];
    this.passing = keep || wasKept ? null : id;
    this.hovered = this.pointed = null;
    this.changed();
    if (!(await this.travel(this.view.root, { reveal: id }))) return;
    this.remember(id);
    this.listener.stepped("new");
  }

  /** Lock or unlock a topic where it is. */
  toggle(id: string, step: Step = "new"): void {
    const others = this.view.topics.filter((other) => other !== id);
    const locks = others.length === this.view.topics.length;
    this.view.topics = locks ? [...others, id] : others;
    this.passing = null;
    if (locks) this.remember(id);
    this.step(step);
  }

  /** Move the lock from one topic to another. */
  moveLock(from: string, to: string): void {
    this.view.topics = this.view.topics.filter((id) => id !== from && id !== to);
    this.toggle(to, "same");
  }

  unlockAll(): void {
    this.view.topics = [];
    this.pointed = this.notice = null;
    this.step("new");
  }

  /** Unlock all topics and end the search, in one step. */
  clear(): void {
    this.view.query = "";
    this.search.run("");
    this.unlockAll();
  }

  hover(id: string | null): void {
    if (id === this.hovered) return;
    this.hovered = id;
    clearTimeout(this.hoverTimer);
    this.hoverTimer = setTimeout(() => {
      if (id === null || this.details.known(id)) this.changed();
      else this.details.fetch(id);
    }, HOVER_REST_MS);
    this.listener.hovered();
  }

  point(pointed: Pointed | null): void {
    this.pointed = pointed;
    this.changed();
  }

  find(query: string): Promise<void> {
    const step = Boolean(query) === Boolean(this.view.query) ? "same" : "new";
    this.view.query = query;
    const found = this.search.run(query);
    this.step(step);
    return found;
  }

  turnTo(turn: number): void {
    this.view.turn = turn;
    this.step("same");
  }

  turnHome(): void {
    this.face(FRONT - (this.disc?.home ?? 0));
  }

  /** Turn a direction on the disc to the front, the shorter way round. */
  face(angle: number): void {
    this.turnTo(this.view.turn + between(this.view.turn, FRONT - angle));
  }

  switchTypes(off: string[]): void {
    this.view.off = off;
    this.step("same");
  }

  fold(group: string, folded: boolean): void {
    this.folded = new Set([...this.folded].filter((other) => other !== group).concat(folded ? group : []));
    this.changed();
  }

  private step(step: Step): void {
    this.changed();
    this.listener.stepped(step);
  }

  private remember(id: string): void {
    const place = this.placeOf(id);
    if (!place) return;
    this.places.set(id, place);
    this.recent.add({ id, text: place.name });
    this.details.fetch(id);
  }

  private freshDetails(): Details {
    return new Details(this.delivery.source, this.presentation, () => this.changed());
  }

  private forget(): void {
    this.scenes.clear();
    this.places = new Map();
    this.details = this.freshDetails();
  }

  private scene(root: string | null): Promise<Scene> {
    const scene = this.scenes.get(root) ?? this.delivery.source.scene(root, this.presentation);
    keepLatest(this.scenes, root, scene, MOST_SCENES);
    scene.catch(() => this.scenes.delete(root));
    return scene;
  }

  /** The scene of a branch or, where the address that named it is out of date, the nearest there is. */
  private async nearestScene(root: string | null): Promise<Scene> {
    try {
      return await this.scene(root);
    } catch (error) {
      if (root === null || !isMissing(error)) throw error;
      this.notice = "That branch is not in this map any more. Here is the whole map.";
      return this.scene(null);
    }
  }

  /** Find the place of each locked topic that a scene does not draw, and unlock those that do not exist. */
  private async placeLocked(scene: Scene): Promise<void> {
    const drawn = new Map<string, Place>(scene.segments.map((segment) => [segment.id, segment]));
    const { places, details } = this;
    const placings = this.view.topics.map(async (id) => {
      try {
        places.set(id, drawn.get(id) ?? places.get(id) ?? (await details.fetch(id)));
      } catch (error) {
        if (!isMissing(error)) throw error;
        this.view.topics = this.view.topics.filter((other) => other !== id);
        this.notice = `This map has no topic “${id}”. Try searching for its name.`;
      }
    });
    await Promise.all(placings);
  }

  /** Change the disc. False if it failed, or if a later change overtook it. */
  private async travel(
    root: string | null,
    { reveal, turn }: { reveal?: string; turn?: Turn },
  ): Promise<boolean> {
    const journey = ++this.journeys;
    this.loading = true;
    this.failure = this.notice = null;
    this.changed();
    try {
      let scene = await this.nearestScene(root);
      await this.placeLocked(scene);
      if (reveal && this.view.topics.includes(reveal) && !scene.segments.some(({ id }) => id === reveal)) {
        scene = await this.scene((await this.details.fetch(reveal)).home);
      }
      if (journey !== this.journeys) return false;
      this.arrive(scene, reveal, turn);
      return true;
    } catch (error) {
      if (journey !== this.journeys) return false;
      this[this.disc ? "notice" : "failure"] = (error as Error).message;
      return false;
    } finally {
      if (journey === this.journeys) this.loading = false;
      this.changed();
    }
  }

  private arrive(scene: Scene, reveal: string | undefined, turn: Turn | undefined): void {
    const before = this.disc;
    const disc = before?.scene === scene ? before : new Disc(scene);
    const natural = this.view.turn + (before && before !== disc ? turnBetween(before, disc) : 0);
    const facing = disc.angleOf((reveal ? this.places.get(reveal)?.order : undefined) ?? -1);
    const wanted = facing === null ? (turn === "home" ? disc.home : (turn ?? natural)) : FRONT - facing;
    this.view.turn = natural + between(natural, wanted);
    this.view.root = scene.root;
    const { arrangement, arrangements } = scene.map;
    if (arrangement === arrangements[0]?.id) this.view.by = null;
    this.disc = disc;
    if (disc !== before) this.hovered = this.pointed = null;
    const latest = this.view.topics.at(-1);
    if (latest) this.details.fetch(latest);
    if (disc !== before || !reveal) this.search.run();
  }
}
