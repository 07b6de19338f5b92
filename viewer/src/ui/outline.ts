/** The disc as an ARIA tree. */

import { html, nothing } from "lit";
import { guard } from "lit/directives/guard.js";
import { repeat } from "lit/directives/repeat.js";
import type { Disc } from "../geometry/disc";
import { common } from "../localisation/messages";
import { figure } from "../localisation/translator";
import type { Store } from "../state/store";
import type { Context } from "./context";
import { icon } from "./icons";
import { t } from "./messages";
import { dot, foundNote } from "./widgets";

const TYPING_MS = 700;
const MARGIN = 60;

export class Outline {
  private readonly state: {
    expanded: ReadonlySet<string>;
    /** The row that Tab stops at. */
    current: string | null;
    /** What to do with that row once it is rendered. */
    wants: "focus" | "view" | null;
  };
  private followed: { disc?: Disc; locked?: string } = {};
  private typed = { text: "", ms: 0 };

  constructor(store: Store) {
    this.state = store.observe({ expanded: new Set(), current: null, wants: null });
  }

  render(context: Context): unknown {
    const { store, disc, theme, features } = context;
    this.follow(context);
    const inputs = [
      disc,
      this.state.expanded,
      this.state.current,
      store.view.topics,
      store.hits,
      theme,
      features.version,
    ];
    return html`<div role="tree" aria-label=${t("topics")} aria-multiselectable="true"
      @keydown=${(event: KeyboardEvent) => this.press(context, event)}
      @pointerleave=${() => store.hover(null)} @focusout=${() => store.hover(null)}>
      ${guard(inputs, () =>
        repeat(
          this.rows(disc),
          (index) => disc.segments[index].id,
          (index) => this.row(context, index),
        ),
      )}
    </div>`;
  }

  /** Move the focus to the current row once it is rendered. */
  focus(): void {
    this.state.wants = "focus";
  }

  rendered(root: ParentNode): void {
    const row = this.state.wants && root.querySelector<HTMLElement>("[role=treeitem][tabindex='0']");
    const scroller = row?.closest(".outline");
    if (row && scroller) {
      // Not scrollIntoView, which would also scroll a page that embeds the viewer.
      const [place, frame] = [row.getBoundingClientRect(), scroller.getBoundingClientRect()];
      scroller.scrollTop +=
        Math.min(0, place.top - frame.top - MARGIN) + Math.max(0, place.bottom - frame.bottom + MARGIN);
      if (this.state.wants === "focus") row.focus({ preventScroll: true });
    }
    this.state.wants = null;
  }

  /** Unfold the innermost ring of a new disc, and the way to the latest selected topic. */
  private follow({ store, disc }: Context): void {
    const locked = store.view.topics.at(-1);
    if (disc === this.followed.disc && locked === this.followed.locked) return;
    const expanded = new Set(this.state.expanded);
    if (disc !== this.followed.disc && disc.roots.length <= 3) expanded.add(disc.segments[0]?.id);
    const index = disc.indexOf(locked ?? null);
    if (index >= 0) for (const { id } of disc.ancestors(index)) expanded.add(id);
    this.state.expanded = expanded;
    this.followed = { disc, locked };
    const visible = this.rows(disc).includes(disc.indexOf(this.state.current));
    if (index >= 0 && this.state.wants !== "focus") this.state.current = locked ?? null;
    else if (!visible) this.state.current = disc.segments[0]?.id ?? null;
    this.state.wants ??= "view";
  }

  private rows(disc: Disc): number[] {
    const shown = new Set<number>();
    for (let index = 0; index < disc.count; index++) {
      const { parent } = disc.segments[index];
      if (parent < 0 || (shown.has(parent) && this.state.expanded.has(disc.segments[parent].id)))
        shown.add(index);
    }
    return [...shown];
  }

  private row(context: Context, index: number): unknown {
    const { store, disc, theme, features } = context;
    const segment = disc.segments[index];
    const siblings = disc.children[segment.parent] ?? disc.roots;
    const branch = segment.size > 1;
    const hits = store.hits[segment.id];
    const toggle = (event: Event): void => {
      event.stopPropagation();
      this.expand(context, index, !this.state.expanded.has(segment.id));
    };
    return html`<div role="treeitem" class="${segment.kind}" aria-level=${segment.ring + 1}
      aria-setsize=${siblings.length} aria-posinset=${siblings.indexOf(index) + 1}
      aria-expanded=${branch ? !segment.folded && this.state.expanded.has(segment.id) : nothing}
      aria-selected=${store.view.topics.includes(segment.id)} tabindex=${segment.id === this.state.current ? 0 : -1}
      .style=${`--level:${segment.ring}`} @click=${(event: MouseEvent) => this.choose(context, index, event.shiftKey || event.ctrlKey || event.metaKey)}
      @dblclick=${() => branch && store.open(segment.id)}
      @pointermove=${(event: PointerEvent) => event.pointerType === "touch" || store.hover(segment.id)}
      @focus=${(event: Event) => (event.target as Element).matches(":focus-visible") && store.hover(segment.id)}>
      <span class="expander" @click=${branch ? toggle : nothing}>${branch ? icon(segment.folded ? "open" : "right") : nothing}</span>
      ${dot(store, segment, theme)}<span class="name ${segment.found ? "found-name" : ""}" dir="auto">${segment.name}</span>${foundNote(segment)}
      ${store.view.pins.includes(segment.id) ? html`${icon("pin")}<span class="visually-hidden">, ${t("spoken.pinned")}</span>` : nothing}
      ${hits ? html`<mark>${segment.folded ? t("outline.hits", { count: hits }) : t("outline.hit")}</mark>` : nothing}
      ${features.each((feature) => feature.outlineMark?.(segment))}
      ${
        branch
          ? html`<span class="soft" aria-hidden="true">${figure(segment.topics)}</span>
              <span class="visually-hidden">, ${segment.kind === "topic" ? "" : `${t("outline.generated")}, `}${common("topics", { count: segment.topics })}</span>`
          : nothing
      }
    </div>`;
  }

  private choose({ store, disc }: Context, index: number, pin: boolean): void {
    const { id } = disc.segments[index];
    this.state.current = id;
    if (pin) store.togglePin(id);
    else if (store.view.topics.at(-1) === id) store.toggle(id);
    else store.visit(id);
  }

  private expand({ store, disc }: Context, index: number, expanded: boolean): void {
    const { id, folded } = disc.segments[index];
    this.state.current = id;
    this.state.expanded = new Set(
      [...this.state.expanded].filter((other) => other !== id).concat(expanded || folded ? id : []),
    );
    if (folded) store.open(id).then(() => this.focus());
  }

  /** The next row whose name starts with what has just been typed. */
  private seek(
    disc: Disc,
    rows: number[],
    at: number,
    { key, timeStamp }: KeyboardEvent,
  ): number | undefined {
    const text = (timeStamp - this.typed.ms < TYPING_MS ? this.typed.text : "") + key.toLowerCase();
    this.typed = { text, ms: timeStamp };
    const from = at + (text.length > 1 ? 0 : 1);
    return [...rows.slice(from), ...rows].find((row) =>
      disc.segments[row].name.toLowerCase().startsWith(text),
    );
  }

  private press(context: Context, event: KeyboardEvent): void {
    const { store, disc } = context;
    const index = disc.indexOf(this.state.current);
    if (index < 0 || event.ctrlKey || event.metaKey || event.altKey) return;
    const segment = disc.segments[index];
    const rows = this.rows(disc);
    const at = rows.indexOf(index);
    const open = !segment.folded && segment.size > 1 && this.state.expanded.has(segment.id);
    const go = (to: number | undefined): void => {
      this.state.current = disc.segments[to ?? -1]?.id ?? this.state.current;
      this.focus();
    };
    const actions: Record<string, () => void> = {
      ArrowDown: () => go(rows[at + 1]),
      ArrowUp: () => go(rows[at - 1]),
      Home: () => go(rows[0]),
      End: () => go(rows.at(-1)),
      ArrowRight: () => (open ? go(rows[at + 1]) : segment.size > 1 && this.expand(context, index, true)),
      ArrowLeft: () => (open ? this.expand(context, index, false) : go(segment.parent)),
      Enter: () =>
        segment.folded ? this.expand(context, index, true) : this.choose(context, index, event.shiftKey),
      " ": () => (event.shiftKey ? store.togglePin(segment.id) : store.toggle(segment.id)),
      Backspace: () => store.view.root !== null && store.goOut().then(() => this.focus()),
    };
    const letter = /^[\p{L}\p{N}]$/u.test(event.key);
    const action = letter ? () => go(this.seek(disc, rows, at, event)) : actions[event.key];
    if (!action) return;
    event.preventDefault();
    event.stopPropagation();
    action();
  }
}
