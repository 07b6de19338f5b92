/** The features of one viewer: loads each when it is needed, and gathers what they add. */

import type { Theme } from "../data/types";
import type { Camera } from "../geometry/camera";
import type { Colouring } from "../geometry/colours";
import type { Disc } from "../geometry/disc";
import type { Highlights } from "../geometry/highlights";
import type { Route } from "../geometry/marks";
import { common } from "../localisation/messages";
import type { Store } from "../state/store";
import type { Feature, FeatureModule } from "./feature";
import type { Registration } from "./registry";

const NO_ROUTE: Route = { strokes: [], labels: [], named: [] };

export class Features {
  private readonly asked = new Set<string>();
  private readonly started = new Map<string, Feature>();
  private readonly state: { running: Feature[] };
  private closed = false;

  constructor(
    private readonly store: Store,
    private readonly registry: Registration[],
    private readonly load: (name: string) => Promise<FeatureModule>,
  ) {
    this.state = store.observe({ running: [] });
  }

  /** Changes whenever they would draw something else on the disc or in the outline. */
  get version(): number {
    return this.state.running.reduce((sum, feature) => sum + 1 + (feature.version ?? 0), 0);
  }

  get tracing(): boolean {
    return this.state.running.some((feature) => feature.tracing);
  }

  /** The disc shows one route at a time. */
  route(highlights: Highlights, camera: Camera): Route {
    return this.state.running.find((feature) => feature.tracing)?.route?.(highlights, camera) ?? NO_ROUTE;
  }

  /** The disc has one colouring at a time. */
  colouring(disc: Disc, theme: Theme): Colouring | undefined {
    return this.each((feature) => feature.colouring?.(disc, theme)).find(Boolean);
  }

  /** What each running feature gives, in the registry's order. */
  each<Result>(ask: (feature: Feature) => Result): Result[] {
    return this.state.running.map(ask);
  }

  update(): void {
    for (const entry of this.registry) {
      if (!this.asked.has(entry.name) && entry.needed(this.store)) void this.start(entry);
    }
    this.each((feature) => feature.update?.());
  }

  close(): void {
    this.closed = true;
    this.each((feature) => feature.close?.());
  }

  private async start({ name, title }: Registration): Promise<void> {
    this.asked.add(name);
    try {
      const module = await this.load(name);
      if (this.closed) return;
      this.started.set(
        name,
        module.start(this.store, (ask) => this.each(ask)),
      );
      this.state.running = this.registry.flatMap((entry) => this.started.get(entry.name) ?? []);
    } catch (error) {
      console.error(error);
      this.store.notify(common("featureMissing", { title: title() }));
    }
  }
}
