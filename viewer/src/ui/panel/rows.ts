/** Lists of topics, one on a row with a count, under a line that says how they are ordered and what is counted. */

import { html, nothing } from "lit";
import { common } from "../../localisation/messages";
import { figure } from "../../localisation/translator";
import type { Store } from "../../state/store";
import { t } from "./messages";

export type Order = "teaching" | "size" | "connected" | "disc";
export type Unit = "topics" | "associations";

const MORE_SHOWN = 50;
/** Nobody can scroll the panel of a topic that is only pointed at, so rows beyond a screenful are not made. */
const MOST_PASSING_ROWS = 24;

export const caption = (order: Order | null, unit: Unit | null): unknown =>
  html`<p class="caption"><span>${order && t(`order.${order}`)}</span><span aria-hidden="true">${unit && t(`unit.${unit}`)}</span></p>`;

/** One template whatever the count, so that a hover only changes the text of the rows that are there. */
export const row = (content: unknown, count: number, unit: Unit, action: unknown = nothing): unknown =>
  html`<li><span class="entry">${content}</span><span class="count" aria-hidden="true">${count ? figure(count) : ""}</span><span class="visually-hidden">${count ? `, ${common(unit, { count })}` : ""}</span>${action}</li>`;

interface List<Item> {
  key: string;
  /** The first of `total`. */
  items: Item[];
  total: number;
  /** How many to show before a person asks for more. */
  first: number;
  /** Fetches further items. */
  extend?(): void;
}

/** Shows the beginning of each list in a panel, and more on request. */
export class Rows {
  private readonly state: { lengths: ReadonlyMap<string, number> };
  private subject: string | null = null;
  /** How many more rows this rendering may make. */
  private room = 0;
  /** The list that a person has just lengthened, and its first new row. */
  private lengthened: { list: Element; row: number } | null = null;

  constructor(store: Store) {
    this.state = store.observe({ lengths: new Map() });
  }

  get isFull(): boolean {
    return this.room <= 0;
  }

  /** Called before each rendering. */
  begin(subject: string | null, passing: boolean): void {
    if (subject !== this.subject && this.state.lengths.size) this.state.lengths = new Map();
    if (subject !== this.subject) this.lengthened = null;
    this.subject = subject;
    this.room = passing ? MOST_PASSING_ROWS : Number.POSITIVE_INFINITY;
  }

  list<Item>({ key, items, total, first, extend }: List<Item>, show: (item: Item) => unknown): unknown {
    const wanted = this.state.lengths.get(key) ?? (total <= first + 2 ? total : first);
    const shown = items.slice(0, Math.min(wanted, Math.max(0, this.room)));
    this.room -= shown.length + 1;
    const more = ({ currentTarget }: Event): void => {
      const list = (currentTarget as Element).previousElementSibling;
      this.lengthened = list && { list, row: shown.length };
      this.state.lengths = new Map(this.state.lengths).set(key, shown.length + MORE_SHOWN);
      if (items.length < Math.min(total, shown.length + MORE_SHOWN)) extend?.();
    };
    const count = total - shown.length;
    return html`<ul class="rows">${shown.map(show)}</ul>${
      count > 0
        ? html`<button class="text more" @click=${more}>${common("more", { count })}</button>`
        : nothing
    }`;
  }

  /** The keyboard goes on at the first new row, since the button has moved past them or is gone. */
  rendered(): void {
    const added = this.lengthened?.list.children[this.lengthened.row];
    if (!added) return;
    this.lengthened = null;
    added.querySelector("a")?.focus({ preventScroll: true });
  }
}
