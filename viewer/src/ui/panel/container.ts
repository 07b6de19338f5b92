/** What holds the panel: a column beside the disc or, on a phone, a sheet that can be pulled up. */

import { html, nothing } from "lit";
import type { Place } from "../../data/types";
import type { Store } from "../../state/store";
import type { Context } from "../context";
import { iconButton } from "../icons";
import { topicLink } from "../widgets";
import { TopicPanel } from "./topic-panel";
import { welcome } from "./welcome";

const SWIPE = 24;

export class PanelContainer {
  private readonly state: { raised: boolean };
  private readonly panel: TopicPanel;
  private grabbedAt = 0;
  private swiped = false;
  private shown: string | null = null;
  /** How far the latest locked topic's panel was scrolled, which a passing hover must not undo. */
  private scrolled = { id: null as string | null, top: 0 };
  private focused: Element | null = null;

  constructor(
    private readonly store: Store,
    private readonly root: ShadowRoot,
  ) {
    this.state = store.observe({ raised: false });
    this.panel = new TopicPanel(store);
  }

  get raised(): boolean {
    return this.state.raised;
  }

  render(context: Context): unknown {
    const { panelTopic, locked } = this.store;
    this.focused = this.root.activeElement?.closest(".sheet, .breadcrumbs, .overview")
      ? this.root.activeElement
      : null;
    const scroll = (event: Event): void => {
      if (this.store.hovered === null)
        this.scrolled = { id: this.shown, top: (event.target as Element).scrollTop };
    };
    return html`<div class="sheet">
      ${context.narrow ? this.grip() : nothing}
      <section class="panel" aria-label="Details" tabindex="0" @scroll=${scroll}>
        ${panelTopic === null ? welcome(context) : this.panel.render(context, panelTopic)}
      </section>
      ${locked.length > 1 ? this.locks(locked) : nothing}
    </div>`;
  }

  rendered(): void {
    const { panelTopic } = this.store;
    const { focused } = this;
    const moved = panelTopic !== this.shown;
    this.shown = panelTopic;
    const panel = this.root.querySelector(".panel");
    // Setting it makes the browser lay the page out at once, so only where it may have been scrolled.
    if (panel && moved && this.scrolled.top)
      panel.scrollTop = panelTopic === this.scrolled.id ? this.scrolled.top : 0;
    // The link that led to another topic is gone or means something else, and the keyboard needs a place.
    if (focused && (!focused.isConnected || (moved && focused.matches("a")))) {
      panel?.querySelector("h2")?.focus({ preventScroll: true });
    }
  }

  raise(raised: boolean): void {
    this.state.raised = raised;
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
    return html`<button class="grip" aria-label="Enlarge the panel" aria-expanded=${this.raised}
      @pointerdown=${grab} @pointerup=${release} @click=${tap}></button>`;
  }

  private locks(locked: Place[]): unknown {
    const { store } = this;
    const chip = (place: Place): unknown =>
      html`<li>${topicLink(store, place)}${iconButton("close", `Unlock ${place.name}`, () => store.deselect(place.id))}</li>`;
    return html`<ul class="locks" aria-label="Locked topics">
      ${locked.map(chip)}
      <li class="clear"><button class="text" @click=${() => store.deselectAll()}>Unlock all</button></li>
    </ul>`;
  }
}
