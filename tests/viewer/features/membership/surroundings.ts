/** A browser's storage, a store on a small map, and a class's server, all in memory. */

import { SourceError } from "../../../../viewer/src/data/errors";
import type {
  EventBatch,
  SearchBatch,
  StudentEvent,
  SyncedProgress,
} from "../../../../viewer/src/data/types";
import type { Delivery } from "../../../../viewer/src/delivery/delivery";
import type { Ask } from "../../../../viewer/src/features/membership/client";
import { Store } from "../../../../viewer/src/state/store";
import { parseView } from "../../../../viewer/src/state/view";
import { sceneOf } from "../../scenes";

export const pass = (delayMs = 300) => vi.advanceTimersByTimeAsync(delayMs);

export function area() {
  const held = new Map<string, string>();
  let keys: string[] = [];
  return {
    held,
    get length() {
      keys = [...held.keys()];
      return held.size;
    },
    key: (at: number) => keys[at],
    getItem: (key: string) => held.get(key) ?? null,
    setItem: (key: string, text: string) => void held.set(key, text),
    removeItem: (key: string) => void held.delete(key),
  };
}

export async function storeOf(
  changed: () => void,
  learner: string | null = null,
  more: Partial<Delivery> = {},
) {
  const drawn = sceneOf({ fruit: ["apple", "pear"], nuts: ["pecan"] });
  const scene = { ...drawn, root: null, map: { ...drawn.map, arrangements: [] } };
  const source = {
    scene: async () => scene,
    topic: async (id: string) => scene.segments.find((segment) => segment.id === id),
    search: async (text: string) => ({ total: +"apple pie".startsWith(text), results: [], counts: {} }),
    find: async (text: string) =>
      text === "fails" ? Promise.reject(new Error("No")) : { total: +(text === "crumble"), results: [] },
  };
  const store = new Store({ key: "food", source, ...more } as unknown as Delivery, learner, {
    changed,
    stepped() {},
  });
  await store.show(parseView(""));
  return store;
}

interface Member {
  epoch: string;
  events: Map<number, StudentEvent>;
  progress: { version: number; record: string | null };
}

export class ClassServer {
  readonly members = new Map<string | null, Member>();
  readonly searches = new Map<number, string>();
  readonly asked: string[] = [];
  /** The code with which every request fails. */
  failing: SourceError["code"] | null = null;
  losesReplies = false;
  keepDays = 9;
  private epochs = 0;

  get actions(): string[] {
    return [...this.members.values()].flatMap(({ events }) =>
      [...events.values()].map(({ action, topic }) => `${action} ${topic}`),
    );
  }

  readonly client =
    (credential: string | null): Ask =>
    async (method, route, body) => {
      this.asked.push(`${method} ${route}`.trim());
      if (this.failing) throw new SourceError("Refused.", this.failing);
      const reply = this.answer(
        credential,
        `${method} ${route}`.trim(),
        body as EventBatch & SearchBatch & SyncedProgress,
      );
      if (this.losesReplies) throw new SourceError("Lost.", "unreachable");
      return reply as never;
    };

  private answer(
    who: string | null,
    request: string,
    body: EventBatch & SearchBatch & SyncedProgress,
  ): unknown {
    if ((request === "POST" && !this.members.has(who)) || request === "DELETE /data")
      this.members.set(who, {
        epoch: `e${this.epochs++}`,
        events: new Map(),
        progress: { version: 0, record: null },
      });
    if (request === "DELETE") return this.members.delete(who);
    const own = this.members.get(who);
    const member = own ? { pseudonym: "Teal Swan", joined: 1, epoch: own.epoch, stuck: [] } : null;
    if (request === "GET" || request === "POST")
      return { id: "c", name: "Spring", kind: "link", totalsOnly: false, keepDays: this.keepDays, member };
    if (!own) throw new SourceError("Not joined.", "not-joined");
    if (body?.epoch && body.epoch !== own.epoch) throw new SourceError("Erased.", "out-of-date");
    for (const event of body?.events ?? []) own.events.set(event.id, event);
    for (const { id, text } of body?.searches ?? []) this.searches.set(id, text);
    if (request === "PUT /progress") {
      if (body.version !== own.progress.version) throw new SourceError("Saved meanwhile.", "clash");
      own.progress = { version: body.version + 1, record: body.record };
    }
    return request.endsWith("/progress") ? { epoch: own.epoch, ...own.progress } : member;
  }
}

beforeEach(() => {
  vi.useFakeTimers();
  vi.stubGlobal("navigator", { languages: ["en"] });
  vi.stubGlobal("localStorage", area());
  vi.stubGlobal("sessionStorage", area());
});

afterEach(() => {
  vi.unstubAllGlobals();
  vi.useRealTimers();
});
