/** "Follow me": the student's disc shows what the instructor's does, until the student looks elsewhere. */

import type { Lead } from "../../data/types";
import { between } from "../../geometry/angles";
import type { Store } from "../../state/store";
import { parseView } from "../../state/view";

/** A finger that only brushes the disc has not turned it. */
const LEAST_TURN = 0.05;

const place = ({ root, topics, query, read, by }: Store["view"]): string =>
  JSON.stringify([root, topics, query, read, by]);

const isElsewhere = (view: Store["view"], led: string): boolean =>
  ["", led].every(
    (query) => place(view) !== place({ ...parseView(query), turn: 0, by: view.by, read: false }),
  );

export class Following {
  readonly state: { lead: Lead | null; on: boolean };
  /** What following has last shown. A view that differs from it is the student's own. */
  private shown: { view: Store["view"]; revision?: string } | null = null;
  private arriving: { topics: readonly string[] } | null = null;

  private hasHeard = false;

  constructor(private readonly store: Store) {
    this.state = store.observe({ lead: null, on: false });
  }

  /** Whether the view is the instructor's doing. */
  get isShowing(): boolean {
    return this.state.on || this.arriving !== null;
  }

  hear(lead: Lead | null): void {
    const { state } = this;
    const isNew = lead?.session !== state.lead?.session;
    state.lead = lead?.view === null ? null : lead;
    // Somebody who is reading, or has come in mid-lecture for something else, is invited and not taken from it.
    const isBusy = this.store.view.read || (!this.hasHeard && isElsewhere(this.store.view, lead?.view ?? ""));
    this.hasHeard = lead !== null;
    this.switch(isNew ? !isBusy : state.on);
  }

  switch(on: boolean): void {
    const view = this.state.lead?.view ?? null;
    this.state.on = on && view !== null;
    if (this.state.on) void this.show(view as string);
  }

  update(): void {
    const { store, shown, arriving } = this;
    const { view, disc } = store;
    if (arriving) {
      if (!view.read && view.topics.every((id) => arriving.topics.includes(id))) return;
      this.arriving = null;
      this.state.on = false;
    } else if (shown && shown.revision !== disc?.scene.map.revision) {
      this.note();
    } else if (shown && !store.loading) {
      const isTurned = Math.abs(between(view.turn, shown.view.turn)) > LEAST_TURN;
      if (isTurned || place(view) !== place(shown.view)) this.state.on = false;
    } else if (view.topics.some((id) => !shown?.view.topics.includes(id))) {
      this.state.on = false;
    }
  }

  private async show(query: string): Promise<void> {
    const { lang, render } = this.store.view;
    const view = { ...parseView(query), lang, render, read: false };
    this.arriving = view;
    await this.store.show(view);
    if (this.arriving !== view) return;
    this.arriving = null;
    this.note();
  }

  private note(): void {
    this.shown = { view: this.store.view, revision: this.store.disc?.scene.map.revision };
  }
}
