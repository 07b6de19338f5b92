/** Tells which changes of the view are a student's selecting and opening of topics. */

import type { EventAction } from "../../data/types";
import type { Store } from "../../state/store";

/** Scrolling in the reading pane selects each section that passes. One counts when the student stays on it. */
const DWELL_MS = 2500;

export class Actions {
  private selected: readonly string[] = [];
  /** Selected in the reading pane, and not yet told. */
  private passing: string | null = null;
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly store: Store,
    private readonly tell: (action: EventAction, id: string) => void,
  ) {}

  /** `isOwn` is false while the view is not the student's doing, or must not be recorded. */
  update(isOwn: boolean): void {
    const { topics, read } = this.store.view;
    const latest = topics.at(-1);
    const isNew = latest !== undefined && !this.selected.includes(latest);
    this.selected = topics;
    if (!isOwn || latest !== this.passing) this.close();
    if (!isOwn || latest === undefined) return;
    if (isNew && read) {
      this.passing = latest;
      this.timer = setTimeout(() => this.opened(latest), DWELL_MS);
    } else if (isNew || (this.passing && !read)) {
      this.close();
      this.tell("selected", latest);
    }
  }

  opened(id: string): void {
    if (id === this.passing) {
      this.close();
      this.tell("selected", id);
    }
    this.tell("opened", id);
  }

  close(): void {
    clearTimeout(this.timer);
    this.passing = null;
  }
}
