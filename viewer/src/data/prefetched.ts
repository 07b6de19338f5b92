/** The details of a course's topics, fetched together so that pointing at one needs no request. */

import type { Page, Presentation, Scene, Topic, TopicBatch } from "./types";

type Ask = (root: string | null, presentation: Presentation) => Promise<TopicBatch>;

/** What is known of one revision in one presentation. */
interface Held {
  revision: string;
  presentation: Presentation;
  topics: Map<string, Topic>;
  limit: number;
  roots: Set<string | null>;
  final: boolean;
}

/** After a save, the disc, the panel and the open page come first. */
const REVISED_PAUSE_MS = 500;

const same = (one: Presentation, other: Presentation): boolean =>
  one.by === other.by && one.lang === other.lang;

export class Prefetched {
  private held: Held | null = null;
  private scene: Scene | null = null;
  private scenesAwaited = 0;
  private started = false;

  constructor(private readonly ask: Ask) {}

  /** Nothing is fetched before this, so that the first picture has the line to itself. */
  start(): void {
    this.started = true;
    void this.fetch();
  }

  /** Every scene passes through here. It tells the map's revision, and which topics can be pointed at. */
  async follow(coming: Promise<Scene>, presentation: Presentation): Promise<Scene> {
    this.scenesAwaited++;
    const scene = await coming.finally(() => this.scenesAwaited--);
    const { revision } = scene.map;
    const isRevised = revision !== (this.held?.revision ?? revision);
    if (this.held?.revision !== revision || !same(this.held.presentation, presentation)) {
      this.held = { revision, presentation, topics: new Map(), limit: 0, roots: new Set(), final: false };
    }
    this.scene = scene;
    if (isRevised) setTimeout(() => void this.fetch(), REVISED_PAUSE_MS);
    else void this.fetch();
    return scene;
  }

  topic(id: string, presentation: Presentation, { limit, offset }: Page): Topic | undefined {
    const { held } = this;
    // A scene that is on its way may be that of a new revision.
    if (!held || this.scenesAwaited || offset || limit !== held.limit) return undefined;
    return same(held.presentation, presentation) ? held.topics.get(id) : undefined;
  }

  /** If this fails, topics are asked for one by one. */
  private async fetch(): Promise<void> {
    const { held, scene } = this;
    if (!this.started || !held || !scene || held.final || held.roots.has(scene.root)) return;
    held.roots.add(scene.root);
    const batch = await this.ask(scene.root, held.presentation).catch(() => null);
    if (batch?.revision !== held.revision) {
      held.roots.delete(scene.root);
      return;
    }
    for (const topic of batch.topics) held.topics.set(topic.id, topic);
    held.limit = batch.limit;
    held.final = batch.final;
  }
}
