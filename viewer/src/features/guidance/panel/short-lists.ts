/** Lists of topics that show their beginning, and more on request. */

import { html, nothing } from "lit";
import { common } from "../../../localisation/messages";
import type { Store } from "../../../state/store";
import { joined, topicLink } from "../../../ui/widgets";
import type { Course } from "../prerequisites/course";

const MORE_SHOWN = 60;

export class ShortLists {
  private topic: string | null = null;
  private readonly state: { lengths: ReadonlyMap<string, number> };

  constructor(private readonly store: Store) {
    this.state = store.observe({ lengths: new Map() });
  }

  /** The items to show, and a button for the others if there are any. */
  cut<Item>(key: string, items: Item[], first: number): [Item[], unknown] {
    const { state, store } = this;
    if (this.topic !== store.panelTopic && state.lengths.size) state.lengths = new Map();
    this.topic = store.panelTopic;
    const count = state.lengths.get(key) ?? first;
    if (items.length <= count + 1) return [items, null];
    const more = (): void => {
      state.lengths = new Map(state.lengths).set(key, count + MORE_SHOWN);
    };
    const button = html`<button class="text more" @click=${more}>${common("more", { count: items.length - count })}</button>`;
    return [items.slice(0, count), button];
  }

  /** As running text. */
  names(key: string, course: Course, orders: number[], first: number): unknown {
    const [shown, more] = this.cut(key, orders, first);
    const links = shown.map((order) => topicLink(this.store, course.ref(order)));
    return html`${joined(links)}${more ? html`, ${more}` : nothing}`;
  }
}
