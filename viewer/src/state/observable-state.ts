/**
 * The store's state. Anybody reads it, only the store sets it, and the listener hears of all the changes that
 * one action makes together, in a microtask.
 */

import type { Problem, TextHit } from "../data/types";
import type { Disc } from "../geometry/disc";
import type { Pointed } from "../geometry/highlights";
import { observed } from "./observed";
import { parseView, type View } from "./view";

/** Where the reading pane is to open, if not at the start of a topic's material. */
export interface Passage extends Partial<Pick<TextHit, "snippet" | "marks">> {
  href: string;
}

export interface State {
  view: Readonly<View & { turn: number }>;
  disc: Disc | null;
  hovered: string | null;
  pointed: Pointed | null;
  folded: ReadonlySet<string>;
  loading: boolean;
  failure: string | null;
  notice: string | null;
  fileProblem: Problem | null;
  asked: { id: string | null; passage?: Passage } | null;
  paths: { classId: string | null } | null;
}

/** What has to be shown anew: only the highlight, the panel with it, or everything. */
export enum Change {
  Hover,
  Panel,
  All,
}

export class ObservableState {
  readonly #state: State = {
    view: { ...parseView(""), turn: 0 },
    disc: null,
    hovered: null,
    pointed: null,
    folded: new Set(),
    loading: false,
    failure: null,
    notice: null,
    fileProblem: null,
    asked: null,
    paths: null,
  };
  #pending: { change: Change } | null = null;

  constructor(private readonly changed: (change: Change) => void) {}

  get view(): State["view"] {
    return this.#state.view;
  }

  get disc(): Disc | null {
    return this.#state.disc;
  }

  get hovered(): string | null {
    return this.#state.hovered;
  }

  /** The association type that is pointed at in the legend or the panel. */
  get pointed(): Pointed | null {
    return this.#state.pointed;
  }

  /** "type/role" of the association groups that are folded in the panel. */
  get folded(): ReadonlySet<string> {
    return this.#state.folded;
  }

  get loading(): boolean {
    return this.#state.loading;
  }

  /** Why there is no disc. */
  get failure(): string | null {
    return this.#state.failure;
  }

  /** A message that can be dismissed. */
  get notice(): string | null {
    return this.#state.notice;
  }

  /** What is wrong with the latest save of the map's file. */
  get fileProblem(): Problem | null {
    return this.#state.fileProblem;
  }

  /** What a person has last asked to read. Each request is a new object. Without an id, it is the map's own. */
  get asked(): State["asked"] {
    return this.#state.asked;
  }

  /** The class whose paths an instructor looks at. Without a class, they are about to upload a log. */
  get paths(): State["paths"] {
    return this.#state.paths;
  }

  /** State of a part of the interface. Assigning to one of its fields counts as a change of the store. */
  observe<Fields extends object>(fields: Fields): Fields {
    return observed(fields, () => this.announce());
  }

  protected set(changes: Partial<State>): void {
    for (const [name, value] of Object.entries(changes)) {
      if (value !== this.#state[name as keyof State])
        this.announce(name === "hovered" ? Change.Hover : Change.All);
    }
    Object.assign(this.#state, changes);
  }

  protected announce(change = Change.All): void {
    if (this.#pending) {
      this.#pending.change = Math.max(this.#pending.change, change);
      return;
    }
    const pending = { change };
    this.#pending = pending;
    queueMicrotask(() => {
      this.#pending = null;
      this.changed(pending.change);
    });
  }
}
