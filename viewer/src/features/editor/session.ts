/** What the instructor is editing, and the sending of their edits. Nothing here draws. */

import type { Edited, EditorOutline, OutlineRow } from "../../data/types";
import { explained } from "../../localisation/errors";
import type { Store } from "../../state/store";
import type { InstructorClient } from "../instructor-client";
import type { Edit } from "./edit";
import { Tree } from "./tree";

export type Tab = "outline" | "found" | "suggestions" | "findings" | "download";

interface State {
  tab: Tab;
  outline: EditorOutline | null;
  tree: Tree;
  /** Unlike the store's selection, it may be a hidden topic. */
  selected: string | null;
  /** Two topics, of which the instructor is to say how they belong together. */
  pair: { from: string; to: string } | null;
  /** How many requests that change the map are under way. */
  saving: number;
  failure: string | null;
}

export class Session {
  readonly state: State;
  private queue: Promise<unknown> = Promise.resolve();
  /** What the store held when it was last looked at. */
  private seen: { revision?: string; selected?: string } = {};

  constructor(
    readonly store: Store,
    readonly client: InstructorClient,
  ) {
    this.state = store.observe<State>({
      tab: "outline",
      outline: null,
      tree: new Tree([]),
      selected: null,
      pair: null,
      saving: 0,
      failure: null,
    });
  }

  get revision(): string | undefined {
    return this.state.outline?.revision;
  }

  get row(): OutlineRow | undefined {
    return this.state.tree.get(this.state.selected);
  }

  /** Catch up with the disc: with its selection, and with what somebody else has changed. */
  follow(): void {
    const { store, state, seen } = this;
    const now = { revision: store.disc?.scene.map.revision, selected: store.view.topics.at(-1) };
    this.seen = now;
    if (now.revision !== seen.revision && now.revision !== this.revision) this.inTurn(() => this.refresh());
    if (now.selected === seen.selected || now.selected === state.selected) return;
    // The disc lets go of a topic that was hidden, perhaps before the outline has heard, which still has it.
    const stays = state.saving || (this.row && state.tree.isHidden(this.row));
    if (now.selected || !stays) state.selected = now.selected ?? null;
    state.pair = null;
  }

  select(id: string | null): void {
    const { state, store } = this;
    Object.assign(state, { selected: id, pair: null });
    if (this.row && !state.tree.isHidden(this.row)) store.follow(this.row.id, "same");
    else if (store.view.topics.length) store.deselectAll();
  }

  /** Select a topic that a list names, and show it in the outline. */
  goTo(id: string): void {
    this.state.tab = "outline";
    this.select(id);
  }

  /**
   * Make edits, as one step of undo. Null if they were refused. `since` is the revision that the instructor had
   * before them when they began, if that may be an earlier one.
   */
  edit(edits: Edit[], since?: string): Promise<Edited | null> {
    return this.save("", () => ({ revision: since ?? this.revision, edits }));
  }

  step(direction: "undo" | "redo"): Promise<Edited | null> {
    return this.save(`/${direction}`, () => ({ revision: this.revision }));
  }

  /** Null if it failed, and the instructor is then told why. */
  async attempt<Result>(action: () => Promise<Result>): Promise<Result | null> {
    try {
      return await action();
    } catch (error) {
      this.state.failure = explained(error);
      return null;
    }
  }

  /** One after the other, so that each edit is sent with the revision that the last one made. */
  private inTurn<Result>(action: () => Promise<Result>): Promise<Result> {
    const result = this.queue.then(action);
    this.queue = result;
    return result;
  }

  private save(route: string, body: () => object): Promise<Edited | null> {
    const { state, store } = this;
    state.saving++;
    state.failure = null;
    return this.inTurn(async () => {
      const edited = await this.attempt(() => this.client.post<Edited>(route, body()));
      // After a clash too, so that the instructor sees what the other has done.
      await this.refresh();
      const gone = store.view.topics.filter((id) => {
        const row = state.tree.get(id);
        return !row || state.tree.isHidden(row);
      });
      for (const id of gone) store.deselect(id, "same");
      // The instructor need not be told that what they took away has gone.
      store.notify(null);
      if (this.revision !== store.disc?.scene.map.revision) store.reload();
      const { row } = this;
      if (row && !state.tree.isHidden(row) && !store.view.topics.length) store.follow(row.id, "same");
      state.saving--;
      return edited;
    });
  }

  private async refresh(): Promise<void> {
    const outline = await this.attempt(() => this.client.get<EditorOutline>("/outline"));
    if (outline) Object.assign(this.state, { outline, tree: new Tree(outline.topics) });
  }
}

/** A reply that is asked for when it is first shown, and again for each revision. */
export class Fetched<Reply> {
  private readonly state: { route: string; reply: Reply | null };
  private asked = "";

  constructor(private readonly session: Session) {
    this.state = session.store.observe({ route: "", reply: null });
  }

  /** The latest reply of that route, which may be a moment old. */
  get(route: string, query: Record<string, number | undefined> = {}): Reply | null {
    const { session, state } = this;
    const asked = JSON.stringify([route, query, session.revision]);
    // While edits are under way, each reply would be out of date on arrival.
    if (asked !== this.asked && !(session.state.saving && state.route === route)) {
      this.asked = asked;
      session
        .attempt(() => session.client.get<Reply>(route, query))
        .then((reply) => reply && asked === this.asked && Object.assign(state, { route, reply }));
    }
    return state.route === route ? state.reply : null;
  }
}
