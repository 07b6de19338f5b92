/** The searches and topics that a person has visited. They stay in the browser, where it keeps anything. */

const FORMAT = 1;
const MOST_ENTRIES = 12;

/** A search has no id. */
export interface Visit {
  id: string | null;
  text: string;
}

const isVisit = (entry: Partial<Visit> | null): entry is Visit =>
  typeof entry?.text === "string" && (entry.id === null || typeof entry.id === "string");

export class Recent {
  #visits: Visit[] = [];
  private readonly key: string;

  constructor(
    key: string,
    private readonly changed: () => void,
  ) {
    this.key = `idisc:recent:${key}`;
    this.load();
  }

  /** The latest first. */
  get visits(): readonly Visit[] {
    return this.#visits;
  }

  add(visit: Visit): void {
    this.load();
    const others = this.visits.filter(
      ({ id, text }) => id !== visit.id || (id === null && text !== visit.text),
    );
    this.save([visit, ...others].slice(0, MOST_ENTRIES));
  }

  clear(): void {
    this.save([]);
  }

  private load(): void {
    try {
      const stored = JSON.parse(localStorage.getItem(this.key) ?? "null");
      if (stored?.format === FORMAT) this.#visits = stored.visits.filter(isVisit);
    } catch {
      // Without storage the list lasts as long as the page.
    }
  }

  private save(visits: Visit[]): void {
    this.#visits = visits;
    this.changed();
    try {
      localStorage.setItem(this.key, JSON.stringify({ format: FORMAT, visits }));
    } catch {
      // As above.
    }
  }
}
