/** The association types as chips: pointing at one singles it out, and a click switches it off or on. */

import { html, nothing } from "lit";
import { guard } from "lit/directives/guard.js";
import { common } from "../localisation/messages";
import { figure, isolated } from "../localisation/translator";
import type { Store } from "../state/store";
import type { Context } from "./context";
import { icon } from "./icons";
import { t } from "./messages";
import { worded } from "./vocabulary";
import { foundNote, swatch } from "./widgets";

export class Legend {
  private readonly state: { unfolded: boolean };

  constructor(store: Store) {
    this.state = store.observe({ unfolded: false });
  }

  /** Whether there was anything to fold. */
  fold(): boolean {
    const was = this.state.unfolded;
    this.state.unfolded = false;
    return was;
  }

  render(context: Context): unknown {
    const { store, disc, theme } = context;
    return guard([disc, theme, store.view.topics, store.view.off, this.state.unfolded], () =>
      this.chips(context),
    );
  }

  private chips(context: Context): unknown {
    const { store, disc } = context;
    const { types } = disc.scene;
    if (!types.length) return nothing;
    const { off, topics } = store.view;
    // The row has room for a few: first those of the selected topics, then those on this disc.
    const ofSelected = new Set(
      topics.flatMap((id) => disc.links[disc.indexOf(id)] ?? []).map(([type]) => type),
    );
    const drawn = new Set(disc.scene.links.map(([type]) => type));
    const rank = (type: number): number =>
      this.state.unfolded ? 0 : ofSelected.has(type) ? 0 : drawn.has(type) ? 1 : 2;
    const order = [...types.keys()].sort((a, b) => rank(a) - rank(b));
    const toggle = (): void => {
      this.state.unfolded = !this.state.unfolded;
    };
    const all = (): void => store.switchTypes(off.length ? [] : types.map(({ id }) => id));
    const hideClipped = (event: Event): void => {
      // A chip beyond the row can only be reached by keyboard, and then all are shown.
      const row = event.currentTarget as HTMLElement;
      if (!this.state.unfolded && row.scrollTop > 0) toggle();
    };
    return html`<div class="legend ${this.state.unfolded ? "unfolded" : ""}" role="group" aria-label=${t("legend")}>
      <div class="chips" @scroll=${hideClipped}>${order.map((type) => this.chip(context, type))}</div>
      <div class="all">
        ${this.state.unfolded ? html`<button class="text" @click=${all}>${t(off.length ? "legend.allOn" : "legend.allOff")}</button>` : nothing}
        <button class="chip" aria-expanded=${this.state.unfolded} title=${t("legend.all")} @click=${toggle}>
          ${t("legend.count", { count: types.length, off: off.length })}${icon("down")}
        </button>
      </div>
    </div>`;
  }

  private chip({ store, disc, theme }: Context, index: number): unknown {
    const type = disc.scene.types[index];
    const { id, name, count, roles, found } = type;
    const { off } = store.view;
    const on = !off.includes(id);
    const point = (): void => store.point({ type: index, role: null });
    const leave = (): void => store.point(null);
    const toggle = (): void => {
      leave();
      store.switchTypes(on ? [...off, id] : off.filter((other) => other !== id));
    };
    const named = disc.scene.map.course ? "" : roles.map((role) => isolated(role.name)).join(", ");
    const about = [figure(count), found ? common("foundInText") : named].filter(Boolean).join(" · ");
    return html`<button class="chip" aria-pressed=${on} title=${`${about}. ${t(on ? "legend.switchOff" : "legend.switchOn")}`}
      @click=${toggle} @pointerleave=${leave} @blur=${leave}
      @pointerenter=${(event: PointerEvent) => event.pointerType === "touch" || !on || point()}
      @focus=${(event: Event) => on && (event.target as Element).matches(":focus-visible") && point()}>
      ${swatch(disc.scene, index, theme)}<span class="name ${found ? "found-name" : ""}" dir="auto">${worded(store, name)}</span>
      ${this.state.unfolded ? html`<span class="soft">${about}</span>` : foundNote(type)}
    </button>`;
  }
}
