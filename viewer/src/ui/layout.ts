/** Puts the parts of the interface around the disc, and hands each key to the part that it is for. */

import { html, nothing } from "lit";
import { guard } from "lit/directives/guard.js";
import type { Features } from "../features/features";
import { common } from "../localisation/messages";
import { language } from "../localisation/translator";
import type { Stage } from "../stage/stage";
import type { Store } from "../state/store";
import { breadcrumbs, overviewButton } from "./breadcrumbs";
import type { Context, HostState } from "./context";
import { header } from "./header";
import { help } from "./help";
import { iconButton } from "./icons";
import { Legend } from "./legend";
import { t } from "./messages";
import { hint, messages, spoken, stageMessage } from "./notices";
import { Outline } from "./outline";
import { PanelContainer } from "./panel/container";
import { presentationMenus } from "./panel/welcome";
import { SearchBox } from "./search-box";
import { share } from "./share";

const NARROW_WIDTH = 720;
const LEAST_SIDE_BY_SIDE = 560;
const SHORT_HEIGHT = 420;
const CRAMPED_WIDTH = 860;
const ROOMY_WIDTH = 1100;

type Dialog = "share" | "help" | null;

export class Layout {
  private readonly searchBox: SearchBox;
  private readonly container: PanelContainer;
  private readonly legend: Legend;
  private readonly outline: Outline;
  private readonly state: { outlined: boolean; dialog: Dialog };
  private hinting: boolean;
  /** That of the latest rendering, if it showed the panel. */
  private context: Context | null = null;

  constructor(
    private readonly store: Store,
    private readonly stage: Stage,
    private readonly features: Features,
    private readonly root: ShadowRoot,
  ) {
    this.searchBox = new SearchBox(store, features);
    this.container = new PanelContainer(store, root);
    this.legend = new Legend(store);
    this.outline = new Outline(store);
    this.state = store.observe({ outlined: false, dialog: null });
    this.hinting = !store.recent.visits.length;
    const { element } = stage;
    element.tabIndex = 0;
    element.setAttribute("role", "application");
    element.addEventListener("blur", () => stage.keys.leave());
  }

  render(hostState: HostState): unknown {
    const { store, stage, features, container } = this;
    const { width, height } = hostState;
    const narrow = width < NARROW_WIDTH && width < Math.max(1.6 * height, LEAST_SIDE_BY_SIDE);
    const short = height < SHORT_HEIGHT;
    const cramped = width < CRAMPED_WIDTH;
    const context = store.disc && { store, disc: store.disc, features, theme: stage.theme, narrow, cramped };
    const flat = stage.failure !== null;
    const pane = context && features.each((feature) => feature.pane?.(narrow, stage.theme)).find(Boolean);
    const listCovers = narrow || Boolean(pane);
    const flags = {
      narrow,
      reading: Boolean(pane),
      short,
      "has-locks": store.view.topics.length > 0,
      flat,
      roomy: hostState.width >= ROOMY_WIDTH && !hostState.compact,
      compact: hostState.compact,
      embedded: !hostState.page,
      raised: container.raised,
    };
    const classes = Object.entries(flags).flatMap(([name, on]) => (on ? name : []));
    const tools = {
      added: features.each((feature) => feature.tool?.()),
      outlined: this.state.outlined,
      outline: () => this.toggleOutline(),
      share: () => this.show("share"),
      help: () => this.show("help"),
    };
    const outlined = context?.disc.count && (this.state.outlined || flat);
    this.context = pane ? null : context;
    stage.element.setAttribute("aria-roledescription", t("disc"));
    stage.element.setAttribute("aria-label", t("discKeys"));
    // In somebody else's page, the landmarks of a page are not the viewer's to claim.
    return html`<div class="app ${classes.join(" ")}" lang=${language()} @keydown=${(event: KeyboardEvent) => this.press(event)}>
      <div class="header" role=${hostState.page ? "banner" : nothing}>
        ${header(store, stage, hostState, tools)}${this.searchBox.box(listCovers || hostState.compact)}
      </div>
      <div class="body" role=${hostState.page ? "main" : nothing}>
        ${outlined ? html`<nav class="outline" aria-label=${t("outline")}>${this.outline.render(context)}</nav>` : nothing}
        <div class="stage">
          ${context ? this.topBar(context) : nothing}
          ${stage.element}
          ${context && !flat ? [overviewButton(context), features.each((feature) => feature.legend?.(stage.theme)).find(Boolean) ?? this.legend.render(context)] : nothing}
          ${stageMessage(store, hostState, stage.failure)}
        </div>
        <div class="side">${this.searchBox.list(listCovers)}${pane || (context ? container.render(context) : nothing)}</div>
        ${messages(
          store,
          hostState,
          features.each((feature) => feature.notice?.()),
        )}
        <p class="visually-hidden spoken" role="status"></p>
      </div>
      ${this.state.dialog ? this.dialog(hostState) : nothing}
      ${features.each((feature) => feature.dialog?.())}
    </div>`;
  }

  rendered(): void {
    this.renderPanel();
    this.outline.rendered(this.root);
    const dialog = this.state.dialog && this.root.querySelector("dialog");
    if (dialog && !dialog.open) dialog.showModal();
  }

  /** Render only what follows the hover. False if a feature's pane stands in for the panel, and may follow it too. */
  renderPanel(): boolean {
    const { store, context, root } = this;
    if (context) this.container.fill(context);
    // The outline speaks for itself, and a mouse needs no voice.
    const focus = root.activeElement;
    const speaks = store.hovered === null ? !focus?.closest("[role=tree]") : focus === this.stage.element;
    const status = root.querySelector(".spoken");
    const text = speaks ? spoken(store) : "";
    if (status && status.textContent !== text) status.textContent = text;
    return context !== null;
  }

  /** A key that was pressed within the viewer or, where that is the whole page, with the focus on nothing. */
  press(event: KeyboardEvent): void {
    if (event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey || this.state.dialog) return;
    const { stage } = this;
    const target = event.composedPath()[0] as Element;
    const typing = target.matches("input:not([type=checkbox]), textarea, select");
    if (event.key === "Escape") {
      this.clear();
    } else if (event.key === "/" && !typing) {
      const box = this.root.querySelector<HTMLInputElement>("input[type=search]");
      box?.focus();
      box?.select();
    } else if (event.key === "?" && !typing) {
      this.show("help");
    } else if (target === stage.element || target === document.body || target.matches(".panel h2")) {
      // A heading has the focus only because a link led there. The arrow keys are the panel's, to scroll it.
      if (target.matches("h2") && /^Arrow(Up|Down)$|^ $|^Home$/.test(event.key)) return;
      if (!stage.keys.press(event)) return;
    } else {
      return;
    }
    event.preventDefault();
  }

  /** The line above the disc. */
  private topBar(context: Context): unknown {
    const { view } = this.store;
    if (view.topics.length || view.root || this.stage.failure !== null) this.hinting = false;
    return html`<div class="top-bar">
      ${this.hinting ? guard([], hint) : breadcrumbs(context)}
      ${guard([context.disc, context.cramped], () => (context.cramped ? nothing : presentationMenus(context)))}
    </div>`;
  }

  private clear(): void {
    if (this.legend.fold()) return;
    if (this.store.view.read) {
      if (this.store.view.query && this.root.activeElement?.matches("input")) this.store.find("");
      else this.store.stopReading();
      return;
    }
    this.container.raise(false);
    this.stage.keys.leave();
    this.searchBox.dismiss();
    this.store.clear();
  }

  private toggleOutline(): void {
    this.state.outlined = !this.state.outlined;
    if (this.state.outlined) this.outline.focus();
  }

  private show(dialog: Dialog): void {
    this.state.dialog = dialog;
  }

  private dialog({ host }: HostState): unknown {
    const title = t(this.state.dialog === "share" ? "share.title" : "help.title");
    const close = (): void => {
      this.root.querySelector("dialog")?.close();
      this.show(null);
    };
    const outside = (event: Event): void => {
      if (event.target === event.currentTarget) close();
    };
    return html`<dialog aria-label=${title} @cancel=${close} @close=${close} @click=${outside}>
      <div tabindex="0" role="document">
        <div class="heading"><h2>${title}</h2>${iconButton("close", common("close"), close)}</div>
        ${this.state.dialog === "share" ? share(this.store, host.hasAttribute("token")) : help()}
      </div>
    </dialog>`;
  }
}
