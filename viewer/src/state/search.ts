/** Search as you type. One request is under way at a time, and the latest text is the next one. */

import type { Found, Page } from "../data/types";

const PAGE_SIZE = 50;

export class Search {
  query = "";
  /** Stays that of the text before until the new reply is in, so that nothing flickers. */
  found: Found | null = null;
  failure: string | null = null;
  private running: Promise<void> | null = null;
  private stale = false;

  constructor(
    private readonly ask: (pattern: string, page: Page) => Promise<Found>,
    private readonly changed: () => void,
  ) {}

  /** Settles when `found` or `failure` belongs to the latest text. */
  run(query = this.query): Promise<void> {
    this.query = query;
    this.stale = true;
    if (!query.trim()) this.found = this.failure = null;
    this.running ??= this.catchUp();
    return this.running;
  }

  settled(): Promise<void> {
    return this.running ?? Promise.resolve();
  }

  async more(): Promise<void> {
    const { found } = this;
    if (!found || this.running) return;
    const page = await this.ask(this.query, { limit: PAGE_SIZE, offset: found.results.length });
    if (this.found !== found) return;
    this.found = { ...found, results: [...found.results, ...page.results] };
    this.changed();
  }

  private async catchUp(): Promise<void> {
    do {
      this.stale = false;
      const asked = this.query.trim() ? this.ask(this.query, { limit: PAGE_SIZE, offset: 0 }) : null;
      const reply = await asked?.catch((error: Error) => error);
      if (this.stale && (reply instanceof Error || !this.query.trim())) continue;
      this.found = reply instanceof Error ? null : (reply ?? null);
      this.failure = reply instanceof Error ? reply.message : null;
      this.changed();
    } while (this.stale);
    this.running = null;
  }
}
