/** How the store gets from one disc to the next, and what it keeps of the map on the way. */

import { keepLatest, Memo } from "../caches";
import type { SourceError } from "../data/errors";
import { betweenSlashes } from "../data/patterns";
import type { Found, Place, Presentation, Scene, TextFound } from "../data/types";
import type { Delivery } from "../delivery/delivery";
import { between, FRONT } from "../geometry/angles";
import { contains, Disc } from "../geometry/disc";
import { translatedScene } from "../geometry/group-names";
import { turnBetween } from "../geometry/transition";
import { explained } from "../localisation/errors";
import { topicsNamed } from "./by-name";
import { Details } from "./details";
import { t } from "./messages";
import { Change, ObservableState, type State } from "./observable-state";
import { Search } from "./search";
import { renaming, without } from "./selection";
import { isForText, litHits } from "./text-search";

type Turn = number | "home";

interface Destination {
  reveal?: string;
  turn?: Turn;
  unfold?: boolean;
  /** Whether a selected id that no topic has may be a name. */
  byName?: boolean;
}

const MOST_SCENES = 8;
const TEXT_HITS_AT_ONCE = 10;

const isMissing = (error: unknown): boolean => (error as SourceError).code === "no-such-topic";

export class Navigation extends ObservableState {
  readonly search: Search<Found>;
  readonly textSearch: Search<TextFound>;

  #details: Details;
  #places = new Map<string, Place>();
  readonly #scenes = new Map<string | null, Promise<Scene>>();
  readonly #hits = new Memo<Found["counts"]>();
  #navigations = 0;

  constructor(
    readonly delivery: Delivery,
    changed: (change: Change) => void,
  ) {
    super(changed);
    this.#details = this.#newDetails();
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

  placeOf(id: string): Place | undefined {
    return this.disc?.segments[this.disc.indexOf(id)] ?? this.#places.get(id) ?? this.details.known(id);
  }

  protected setView(changes: Partial<State["view"]>): void {
    this.set({ view: { ...this.view, ...changes } });
  }

  /** A topic's place outlasts the disc that showed it. */
  protected keepPlace(id: string, place: Place): void {
    this.#places.set(id, place);
  }

  #newDetails(): Details {
    return new Details(this.delivery.source, this.presentation, (id) =>
      this.announce(id === this.hovered && !this.view.topics.includes(id) ? Change.Panel : Change.All),
    );
  }

  protected clearCaches(): void {
    this.#scenes.clear();
    this.textSearch.run("");
    this.#places = new Map();
    this.#details = this.#newDetails();
  }

  protected scene(root: string | null): Promise<Scene> {
    const scene = this.#scenes.get(root) ?? this.delivery.source.scene(root, this.presentation);
    keepLatest(this.#scenes, root, scene, MOST_SCENES);
    scene.catch(() => this.#scenes.delete(root));
    return scene;
  }

  /** The scene of a branch or, where the address that named it is out of date, the nearest there is. */
  async #nearestScene(root: string | null): Promise<Scene> {
    try {
      return await this.scene(root);
    } catch (error) {
      if (root === null || !isMissing(error)) throw error;
      this.set({ notice: t("branchGone") });
      return this.scene(null);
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
        this.setView(hit ? renaming(this.view, id, hit.id) : without(this.view, id));
        if (!hit) this.set({ notice: name ? t("topicRemoved", { name }) : t("topicGone", { id }) });
        else if (namesake?.name === hit.name) this.set({ notice: t("namesakes", { name: hit.name }) });
      }
    });
    await Promise.all(placings);
    return named;
  }

  /** Change the disc. False if it failed, or if a later change overtook it. */
  protected async navigate(root: string | null, destination: Destination): Promise<boolean> {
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
        if (unfold || !isHeld) scene = await this.scene(unfold ? home : null);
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
    this.setView({ turn: natural + between(natural, wanted), root: scene.root });
    const { arrangement, arrangements } = scene.map;
    if (arrangement === arrangements[0]?.id) this.setView({ by: null });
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
