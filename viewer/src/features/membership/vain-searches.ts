/** Finds the searches that found nothing: what a student meant to look for, and not each text on the way to it. */

import type { Store } from "../../state/store";

/** A text that stood for less than this was only being typed or deleted. */
const SEEN_MS = 800;
/** After this long, no more of it is expected. */
const SETTLED_MS = 3000;

export class VainSearches {
  private query = "";
  private candidate: { text: string; sinceMs: number } | null = null;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private readonly told = new Set<string>();

  constructor(
    private readonly store: Store,
    private readonly tell: (text: string) => void,
  ) {}

  /** `isOwn` is false while the view is not the student's doing, or must not be recorded. */
  update(isOwn: boolean): void {
    const { query } = this.store.view;
    if (query === this.query) return;
    this.query = query;
    if (!isOwn || (this.candidate && query.trim().startsWith(this.candidate.text))) this.candidate = null;
    this.settle();
    if (isOwn && query.trim()) void this.judge(query);
  }

  /** The student has finished with the search. */
  settle(): void {
    const { candidate, told } = this;
    clearTimeout(this.timer);
    this.candidate = null;
    if (!candidate || Date.now() - candidate.sinceMs < SEEN_MS) return;
    if ([...told].some((text) => text.startsWith(candidate.text))) return;
    told.add(candidate.text);
    this.tell(candidate.text);
  }

  private async judge(query: string): Promise<void> {
    const searches = [this.store.search, this.store.textSearch];
    await Promise.all(searches.map((search) => search.settled()));
    const isVain = searches.every(
      (search) => search.query === query && !search.failure && !search.found?.total,
    );
    if (!isVain || query !== this.query) return;
    clearTimeout(this.timer);
    this.candidate = { text: query.trim(), sinceMs: Date.now() };
    this.timer = setTimeout(() => this.settle(), SETTLED_MS);
  }
}
