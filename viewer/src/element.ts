/** The `<i-disc>` element: its attributes, methods and events, and the wiring of its parts. */

import { html, LitElement, type PropertyValues, unsafeCSS } from "lit";
import type { Deliver, Delivery } from "./delivery/delivery";
import { bridge } from "./embed/post-message";
import type { FeatureModule } from "./features/feature";
import { Features } from "./features/features";
import { loadFeature, loadLanguage } from "./features/loading";
import { REGISTRY } from "./features/registry";
import type { Point } from "./geometry/camera";
import { bestLanguage, isolated, language } from "./localisation/translator";
import { Stage } from "./stage/stage";
import { followAddress } from "./state/address";
import { Change } from "./state/observable-state";
import { type Step, Store } from "./state/store";
import { formatView, parseView } from "./state/view";
import base from "./styles/base.css";
import frame from "./styles/frame.css";
import lists from "./styles/lists.css";
import notices from "./styles/notices.css";
import panel from "./styles/panel.css";
import phone from "./styles/phone.css";
import rows from "./styles/rows.css";
import type { HostState } from "./ui/context";
import { Layout } from "./ui/layout";

interface Parts {
  store: Store;
  stage: Stage;
  features: Features;
  layout: Layout;
  stop: AbortController;
  /** Settles when the first view has been loaded, or has failed to. */
  started: Promise<void>;
}

const LONGEST_PANEL_DELAY_MS = 120;
const PRESENTING_MS = 120;

let deliver: Deliver;

class IDisc extends LitElement {
  static styles = [base, notices, frame, panel, rows, lists, phone].map(unsafeCSS);
  static properties = { src: { reflect: true, useDefault: true }, compact: { type: Boolean } };

  declare src: string | null;
  declare compact: boolean;

  #parts: Parts | null = null;
  #failure = "";
  #progress: HostState["progress"] = null;
  #size = { width: 0, height: 0 };
  #watching = false;
  #panelTimer = 0;
  #told = { hovered: null as string | null, selected: "[]" };
  /** The features whose styles have been adopted. */
  readonly #styled = new Set<string>();
  readonly #observer = new ResizeObserver(() => this.#measure());

  /** The id of the topic under the pointer or the keyboard's cursor. */
  get hovered(): string | null {
    return this.#parts?.store.hovered ?? null;
  }

  /** The ids of the selected topics, the latest last. */
  get selected(): string[] {
    return [...(this.#parts?.store.view.topics ?? [])];
  }

  /** Pin a topic, reveal it and turn it to the front; with null, let go of all. Settles when the disc is at rest. */
  async select(id: string | null): Promise<void> {
    const parts = this.hasAttribute("ready") ? this.#parts : await this.#started();
    if (id) await parts?.store.visit(String(id), true);
    else parts?.store.deselectAll();
    await parts?.stage.rest();
  }

  /** Search as if the pattern had been typed. Settles when the hits are lit. */
  async search(pattern: string): Promise<void> {
    const parts = this.hasAttribute("ready") ? this.#parts : await this.#started();
    await parts?.store.find(String(pattern ?? ""));
    await parts?.stage.rest();
  }

  /** Where in the viewport a topic can be pointed at, or null if the disc does not show it. */
  locate(id: string): Point | null {
    return this.#parts?.stage.locate(id) ?? null;
  }

  connectedCallback(): void {
    super.connectedCallback();
    this.#observer.observe(this);
    this.#measure();
  }

  disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#observer.disconnect();
    // An element that is only being moved keeps its map.
    queueMicrotask(() => this.isConnected || this.#stop());
  }

  protected update(changed: PropertyValues): void {
    if (changed.has("src") && this.hasUpdated) {
      this.setAttribute("src", this.src ?? "");
      this.#stop();
    }
    if (!this.#parts && this.isConnected) this.#start();
    super.update(changed);
  }

  protected render(): unknown {
    if (!this.#parts) return html`<div class="app"><p class="state" role="alert">${this.#failure}</p></div>`;
    return this.#parts.layout.render({
      ...this.#size,
      host: this,
      compact: this.compact,
      page: this.hasAttribute("address"),
      home: this.getAttribute("home"),
      progress: this.#progress,
    });
  }

  protected updated(): void {
    this.#parts?.layout.rendered();
  }

  async #started(): Promise<Parts | null> {
    await this.updateComplete;
    await this.#parts?.started;
    return this.#parts;
  }

  #measure(): void {
    this.#size = { width: this.clientWidth, height: this.clientHeight };
    this.requestUpdate();
  }

  #start(): void {
    let delivery: Delivery;
    try {
      if (this.src && !this.hasAttribute("src")) this.setAttribute("src", this.src);
      delivery = deliver(this, (text, fraction) => {
        this.#progress = { text, fraction };
        this.requestUpdate();
      });
    } catch (error) {
      this.#failure = (error as Error).message;
      return;
    }
    const stop = new AbortController();
    const { signal } = stop;
    const isPage = this.hasAttribute("address");
    const query = (isPage && location.search) || delivery.start;
    const view = parseView(query);
    const wishes = [new URLSearchParams(query).get("locale"), this.getAttribute("locale")];
    const speaking = loadLanguage(bestLanguage([...wishes, ...navigator.languages]), delivery);
    const store = new Store(delivery, this.getAttribute("learner"), {
      changed: (change) =>
        signal.aborted || (change === Change.All ? this.#changed() : this.#hovered(change)),
      stepped: (step) => {
        if (!signal.aborted) keep?.(step);
        delivery.viewed?.(formatView(store.shared));
      },
    });
    const keep: ((step: Step) => void) | null = isPage ? followAddress(store, signal) : null;
    // Asked for first, so that the scene travels while WebGL starts.
    const started = store.show(view, speaking);
    speaking.then(() => signal.aborted || this.requestUpdate());
    const features = new Features(store, REGISTRY, (name) => this.#load(name, delivery));
    const stage = new Stage(store, features, delivery.renderers(view.render), () => this.#shown());
    const layout = new Layout(store, stage, features, this.renderRoot as ShadowRoot);
    this.#parts = { store, stage, features, layout, stop, started };
    started.then(() => store.failure && !signal.aborted && this.#watch(store));
    document.addEventListener("fullscreenchange", () => this.requestUpdate(), { signal });
    if (!isPage) return;
    document.addEventListener("keydown", (event) => event.target === document.body && layout.press(event), {
      signal,
    });
    if (parent !== window) signal.addEventListener("abort", bridge(this));
  }

  #stop(): void {
    const parts = this.#parts;
    this.#parts = this.#progress = null;
    this.#watching = false;
    this.removeAttribute("ready");
    parts?.stop.abort();
    parts?.stage.close();
    parts?.features.close();
    parts?.store.delivery.close?.();
  }

  #watch(store: Store): void {
    if (this.#watching) return;
    this.#watching = true;
    let known = "null";
    store.delivery.watch?.(({ revision, error }) => {
      if (JSON.stringify(error) !== known) {
        known = JSON.stringify(error);
        store.setFileProblem(error);
      }
      if (revision && revision !== store.disc?.scene.map.revision && !store.loading) store.reload();
    });
  }

  #shown(): void {
    if (!this.#parts || this.hasAttribute("ready")) return;
    const { store, features } = this.#parts;
    this.setAttribute("ready", "");
    this.#tell("idisc-ready", {});
    // What can wait does, until the picture has reached the screen. It would take the processor from that.
    setTimeout(() => {
      if (this.#parts?.store !== store) return;
      features.update();
      this.#watch(store);
    }, PRESENTING_MS);
  }

  async #load(name: string, delivery: Delivery): Promise<FeatureModule> {
    const module = await loadFeature(name, delivery);
    if (!this.#styled.has(name)) {
      const root = this.renderRoot as ShadowRoot;
      const sheets = module.styles.flatMap((text) => unsafeCSS(text).styleSheet ?? []);
      root.adoptedStyleSheets = [...root.adoptedStyleSheets, ...sheets];
      this.#styled.add(name);
    }
    return module;
  }

  #changed(): void {
    clearTimeout(this.#panelTimer);
    this.#panelTimer = 0;
    this.requestUpdate();
    if (!this.#parts) return;
    const { store, stage, features } = this.#parts;
    stage.update();
    if (this.hasAttribute("ready")) features.update();
    this.#tellChanges();
    if (this.hasAttribute("address") && store.disc) {
      const title = [store.locked.at(-1)?.name, store.disc.scene.map.title]
        .flatMap((name) => (name ? isolated(name) : []))
        .join(" · ");
      if (document.documentElement.lang !== language()) document.documentElement.lang = language();
      if (document.title !== title) document.title = title;
    }
  }

  /** The highlight comes first. The panel follows with the details, and skips most slots that a sweep passes. */
  #hovered(change: Change): void {
    this.#parts?.stage.update();
    this.#tellChanges();
    if (change === Change.Panel) this.#renderPanel();
    else this.#panelTimer ||= window.setTimeout(() => this.#renderPanel(), LONGEST_PANEL_DELAY_MS);
  }

  #renderPanel(): void {
    clearTimeout(this.#panelTimer);
    this.#panelTimer = 0;
    if (!this.isUpdatePending && !this.#parts?.layout.renderPanel()) this.#changed();
  }

  #tellChanges(): void {
    const { hovered, selected } = this;
    const before = this.#told;
    const now = { hovered, selected: JSON.stringify(selected) };
    this.#told = now;
    if (now.hovered !== before.hovered) this.#tell("idisc-hover", { id: hovered });
    if (now.selected !== before.selected)
      this.#tell("idisc-select", { id: selected.at(-1) ?? null, selected });
  }

  #tell(name: string, detail: object): void {
    this.dispatchEvent(new CustomEvent(name, { detail, bubbles: true, composed: true }));
  }
}

/** Define the element, unless an earlier copy of the script on this page has. */
export function define(delivery: Deliver): void {
  deliver = delivery;
  if (!customElements.get("i-disc")) customElements.define("i-disc", IDisc);
}
