/** Search as you type. One request is under way at a time, and the latest text is the next one. */

import type { Page } from "../data/types";
import { explained } from "../localisation/errors";
import { observed } from "./observed";

export class Search<Found extends { results: unknown[] }> {
  private readonly state: { query: string; found: Found | null; failure: string | null };
  private running: Promise<void> | null = null;
  private stale = false;
  /** Whether it was emptied since it asked. The reply may then be of a revision that is no longer shown. */
  private emptied = false;

  constructor(
    /** Gives null for a text that is not for this search. */
    private readonly ask: (query: string, page: Page) => Promise<Found | null>,
    changed: () => void,
    private readonly pageSize = 50,
  ) {
    this.state = observed({ query: "", found: null, failure: null }, changed);
  }

  get query(): string {
    return this.state.query;
  }

  /** Stays that of the text before until the new reply is in, so that nothing flickers. */
  get found(): Found | null {
    return this.state.found;
  }

  get failure(): string | null {
    return this.state.failure;
  }

  /** Settles when `found` or `failure` belongs to the latest text. */
  run(query: string): Promise<void> {
    this.state.query = query;
    this.stale = true;
    if (!query.trim()) {
      this.emptied = true;
      this.state.found = this.state.failure = null;
    }
    this.running ??= this.catchUp();
    return this.running;
  }

  settled(): Promise<void> {
    return this.running ?? Promise.resolve();
  }

  async more(): Promise<void> {
    const { found } = this;
    if (!found || this.running) return;
    const page = await this.ask(this.query, { limit: this.pageSize, offset: found.results.length });
    if (!page || this.found !== found) return;
    this.state.found = { ...found, results: [...found.results, ...page.results] };
  }

  private async catchUp(): Promise<void> {
    do {
      this.stale = this.emptied = false;
      const asked = this.query.trim() ? this.ask(this.query, { limit: this.pageSize, offset: 0 }) : null;
      const reply = await asked?.catch((error: Error) => error);
      if (this.emptied || (this.stale && reply instanceof Error)) continue;
      this.state.found = reply instanceof Error ? null : (reply ?? null);
      this.state.failure = reply instanceof Error ? explained(reply) : null;
    } while (this.stale);
    this.running = null;
  }
}
