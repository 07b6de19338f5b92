/** What holds the panel: a column beside the disc or, on a phone, a sheet that can be pulled up. */

import { html, nothing, render } from "lit";
import { cache } from "lit/directives/cache.js";
import type { Store } from "../../state/store";
import type { Context } from "../context";
import { t } from "./messages";
import { pins } from "./pins";
import { Rows } from "./rows";
import { topicPanel } from "./topic-panel";
import { welcome } from "./welcome";

const SWIPE = 24;

export class PanelContainer {
  private readonly state: { raised: boolean };
  private readonly rows: Rows;
  private grabbedAt = 0;
  private swiped = false;
  private shown: string | null = null;
  /** How far the latest selected topic's panel was scrolled, which a passing hover must not undo. */
  private scrolled = { id: null as string | null, top: 0 };
  private focused: Element | null = null;

  constructor(
    private readonly store: Store,
    private readonly root: ShadowRoot,
  ) {
    this.state = store.observe({ raised: false });
    this.rows = new Rows(store);
  }

  get raised(): boolean {
    return this.state.raised;
  }

  /** All but what is in the panel, which `fill` renders. */
  render(context: Context): unknown {
    this.noteFocus();
    const raise = ({ target }: Event): void => {
      if ((target as Element).closest(".raises") && context.narrow) this.raise(true);
    };
    const scroll = (event: Event): void => {
      if (this.store.hovered === null)
        this.scrolled = { id: this.shown, top: (event.target as Element).scrollTop };
    };
    return html`<div class="sheet" @click=${raise}>
      ${context.narrow ? this.grip() : nothing}
      <section class="panel" aria-label=${t("details")} tabindex="0" @scroll=${scroll}></section>
      ${pins(context)}
    </div>`;
  }

  /** Render what the panel is about. A hover needs nothing else. */
  fill(context: Context): void {
    const { panelTopic, view } = this.store;
    const panel = this.root.querySelector<HTMLElement>(".panel");
    if (!this.focused) this.noteFocus();
    const { focused, rows } = this;
    this.focused = null;
    if (!panel) return;
    rows.begin(panelTopic ?? view.root, panelTopic !== null && !view.topics.includes(panelTopic));
    // Both are kept, since a pointer that crosses a gap goes from a topic to the map and back.
    render(
      cache(panelTopic === null ? welcome(context, rows) : topicPanel(context, rows, panelTopic)),
      panel,
    );
    const moved = panelTopic !== this.shown;
    this.shown = panelTopic;
    // Setting it makes the browser lay the page out at once, so only where it may have been scrolled.
    if (moved && this.scrolled.top) panel.scrollTop = panelTopic === this.scrolled.id ? this.scrolled.top : 0;
    // The link that led to another topic is gone or means something else, and the keyboard needs a place.
    if (focused && (!focused.isConnected || (moved && focused.matches("a")))) {
      panel.querySelector("h2")?.focus({ preventScroll: true });
    }
    rows.rendered();
  }

  raise(raised: boolean): void {
    this.state.raised = raised;
  }

  private noteFocus(): void {
    const { activeElement } = this.root;
    this.focused = activeElement?.closest(".sheet, .breadcrumbs, .overview") ? activeElement : null;
  }

  private grip(): unknown {
    const grab = (event: PointerEvent): void => {
      this.grabbedAt = event.clientY;
      (event.currentTarget as Element).setPointerCapture(event.pointerId);
    };
    const release = (event: PointerEvent): void => {
      this.swiped = Math.abs(event.clientY - this.grabbedAt) > SWIPE;
      if (this.swiped) this.raise(event.clientY < this.grabbedAt);
    };
    const tap = (event: MouseEvent): void => {
      const byKeyboard = event.detail === 0;
      if (byKeyboard || !this.swiped) this.raise(!this.raised);
    };
    return html`<button class="grip" aria-label=${t("enlarge")} aria-expanded=${this.raised}
      @pointerdown=${grab} @pointerup=${release} @click=${tap}></button>`;
  }
}
