/** The instructor's classes on this map, and which of them is looked at. */

import type { ClassInfo, ClassList, ClassTerms } from "../../data/types";
import type { Store } from "../../state/store";
import { goToMap } from "../class-map";
import type { InstructorClient } from "../instructor-client";
import { Latest } from "./latest";

export type Settings = Pick<ClassTerms, "name" | "totalsOnly" | "keepDays">;

export class Classes {
  readonly list: Latest<ClassInfo[]>;
  private readonly state: { wanted: string | null };
  private readonly waiting: (() => void)[] = [];

  constructor(
    private readonly store: Store,
    readonly client: InstructorClient,
  ) {
    const { linkedClass, recording } = store.delivery;
    this.list = new Latest(store);
    this.state = store.observe({ wanted: linkedClass ?? recording?.course ?? null });
    this.reload();
  }

  get chosen(): ClassInfo | undefined {
    const here = this.list.value?.filter((each) => this.isHere(each));
    return here?.find(({ id }) => id === this.state.wanted) ?? here?.[0];
  }

  /** Settles with the new list, or with the failure to get it. */
  reload(): Promise<unknown> {
    const ask = async (): Promise<ClassInfo[]> => {
      const waiting = this.waiting.splice(0);
      try {
        return (await this.client.get<ClassList>("")).classes;
      } finally {
        // Once the list has taken it.
        for (const settle of waiting) setTimeout(settle);
      }
    };
    return new Promise<void>((settle) => {
      this.waiting.push(settle);
      this.list.want([settle], ask);
    });
  }

  /** The page's address names it too, so that a reload keeps it. */
  choose(id: string): void {
    const { page } = this.store.delivery;
    const info = this.list.value?.find((each) => each.id === id);
    if (info && !this.isHere(info) && page) {
      // An uploaded log may have a map of its own.
      goToMap(this.store.delivery, info.map, { class: id });
      return;
    }
    this.state.wanted = id;
    if (location.pathname !== page?.pathname) return;
    const address = new URL(location.href);
    address.searchParams.set("class", id);
    try {
      history.replaceState(null, "", address);
    } catch {
      // Some sandboxes refuse it.
    }
  }

  async create(settings: Settings): Promise<void> {
    const { id } = await this.client.post<ClassInfo>("", settings);
    await this.reload();
    this.choose(id);
  }

  async change(id: string, settings: Partial<Settings>): Promise<void> {
    await this.client.send("PATCH", `/${id}`, settings);
    await this.reload();
  }

  async delete({ id, map }: ClassInfo): Promise<void> {
    await this.client.send("DELETE", `/${id}`);
    // A log's own map goes with its class.
    const served = map.replace(`~${id}`, "");
    if (served === map) await this.reload();
    else goToMap(this.store.delivery, served, {});
  }

  private isHere({ map }: ClassInfo): boolean {
    return map === this.store.disc?.scene.map.name;
  }
}
