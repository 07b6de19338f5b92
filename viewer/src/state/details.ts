/** What the source has said about topics, for one revision and presentation of a map. */

import { keepLatest } from "../caches";
import type { Presentation, Source, Topic } from "../data/types";
import { translatedTopic } from "../geometry/group-names";
import { explained } from "../localisation/errors";

export const PAGE_SIZE = 50;
const MOST_KEPT = 400;

interface Entry {
  promise: Promise<Topic>;
  topic?: Topic;
  failure?: string;
  pages: number;
}

export class Details {
  private readonly entries = new Map<string, Entry>();

  constructor(
    private readonly source: Source,
    private readonly presentation: Presentation,
    private readonly changed: (id: string) => void,
  ) {}

  known(id: string): Topic | undefined {
    return this.entries.get(id)?.topic;
  }

  failure(id: string): string | undefined {
    return this.entries.get(id)?.failure;
  }

  fetch(id: string): Promise<Topic> {
    const kept = this.entries.get(id);
    const entry = kept && !kept.failure ? kept : this.request(id);
    keepLatest(this.entries, id, entry, MOST_KEPT);
    return entry.promise;
  }

  /** Add the next page of its children and of each group of its associations. */
  more(id: string): Promise<Topic> {
    const entry = this.entries.get(id);
    if (!entry?.topic) return this.fetch(id);
    const pages = entry.pages;
    return this.source
      .topic(id, this.presentation, { limit: PAGE_SIZE, offset: pages * PAGE_SIZE })
      .then((page) => {
        const topic = entry.topic as Topic;
        if (entry.pages !== pages) return topic;
        entry.pages++;
        entry.topic = {
          ...topic,
          children: [...topic.children, ...page.children],
          associations: [...topic.associations, ...page.associations],
        };
        this.changed(id);
        return entry.topic;
      });
  }

  private request(id: string): Entry {
    const entry: Entry = {
      promise: this.source
        .topic(id, this.presentation, { limit: PAGE_SIZE, offset: 0 })
        .then(translatedTopic),
      pages: 1,
    };
    entry.promise
      .then(
        (topic) => Object.assign(entry, { topic }),
        (error: Error) => Object.assign(entry, { failure: explained(error) }),
      )
      .then(() => this.changed(id));
    return entry;
  }
}
