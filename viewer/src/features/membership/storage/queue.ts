/**
 * Events and searches that the server has not acknowledged. Each entry has a key of its own and never changes, so tabs
 * need no lock. Two of them may send the same entry, which the server counts once by its ids.
 */

import type { EventAction, StudentEvent, VainSearch } from "../../../data/types";
import type { SafeStorage } from "./safe-storage";

/** Takes at most a quarter of the room that browsers give, and leaves the rest to the progress record. */
export const MOST_WAITING = 5000;
const MOST_IN_BATCH = 200;

interface Entry {
  /** That of the membership for which it was made. */
  epoch: string;
  events: StudentEvent[];
  searches: VainSearch[];
}

type Kind = "events" | "searches";

export interface Batch<Item> {
  items: Item[];
  /** Takes them off the queue. */
  settle(): void;
}

function randomId(): number {
  const [high, low] = crypto.getRandomValues(new Uint32Array(2));
  return (high >>> 11) * 2 ** 32 + low;
}

const sizeOf = ({ events, searches }: Entry): number => events.length + searches.length;
const timeOf = ({ events }: Entry): number => events[0]?.at ?? 0;
const saysMuch = ({ events }: Entry): boolean => Boolean(events[0]) && events[0].action !== "selected";

export class Queue {
  private readonly prefix: string;
  /** As entries never change, each is parsed once. */
  private known = new Map<string, Entry>();
  private latestMs = 0;

  constructor(
    private readonly storage: SafeStorage,
    key: string,
    classId: string,
  ) {
    this.prefix = `idisc:unsent:${key} ${classId} `;
  }

  get size(): number {
    return this.entries().reduce((sum, [, entry]) => sum + sizeOf(entry), 0);
  }

  /** The earliest first. */
  events(epoch: string): StudentEvent[] {
    return this.entries().flatMap(([, entry]) => (entry.epoch === epoch ? entry.events : []));
  }

  addEvents(epoch: string, action: EventAction, topics: string[]): void {
    // What happens within a millisecond keeps its order.
    const at =
      Math.abs(Date.now() - this.latestMs) < 10 ? Math.max(Date.now(), this.latestMs + 1) : Date.now();
    this.latestMs = at;
    for (let first = 0; first < topics.length; first += MOST_IN_BATCH) {
      const events = topics
        .slice(first, first + MOST_IN_BATCH)
        .map((topic) => ({ id: randomId(), topic, action, at }));
      this.storage.set(this.prefix + events[0].id, { epoch, events, searches: [] });
    }
    this.trim();
  }

  addSearch(epoch: string, text: string): void {
    const id = randomId();
    this.storage.set(this.prefix + id, { epoch, events: [], searches: [{ id, text }] });
    this.trim();
  }

  /** The earliest of a kind, as many as one request takes. What was made for another epoch is dropped. */
  batch<Chosen extends Kind>(kind: Chosen, epoch: string): Batch<Entry[Chosen][number]> {
    const items: Entry[Chosen][number][] = [];
    const keys: string[] = [];
    for (const [key, entry] of this.entries()) {
      if (entry.epoch !== epoch) {
        this.storage.remove(key);
      } else if (entry[kind].length) {
        if (items.length && items.length + entry[kind].length > MOST_IN_BATCH) break;
        items.push(...entry[kind]);
        keys.push(key);
      }
    }
    return { items, settle: () => this.remove(keys) };
  }

  clear(): void {
    this.remove(this.storage.keys(this.prefix));
  }

  private remove(keys: string[]): void {
    for (const key of keys) this.storage.remove(key);
  }

  /** Searches and selections go first, and among equals the oldest. */
  private trim(): void {
    let excess = this.size - MOST_WAITING;
    if (excess <= 0) return;
    for (const [key, entry] of this.entries().sort(([, a], [, b]) => +saysMuch(a) - +saysMuch(b))) {
      if (excess <= 0) return;
      this.storage.remove(key);
      excess -= sizeOf(entry);
    }
  }

  private entries(): [string, Entry][] {
    const entries = this.storage.keys(this.prefix).flatMap((key): [string, Entry][] => {
      const entry = this.known.get(key) ?? this.storage.get<Entry>(key);
      return Array.isArray(entry?.events) && Array.isArray(entry.searches) ? [[key, entry as Entry]] : [];
    });
    this.known = new Map(entries);
    return entries.sort(([, a], [, b]) => timeOf(a) - timeOf(b));
  }
}
