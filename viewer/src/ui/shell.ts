/** The frame around the disc: header, outline, panel, legend, dialogs and messages. */

import { html, nothing } from "lit";
import { keyed } from "lit/directives/keyed.js";
import { counted } from "../disc/text";
import type { Stage } from "../stage/stage";
import type { Store } from "../state/store";
import type { Context } from "./context";
import { Finder } from "./finder";
import { help } from "./help";
import { type IconName, icon, iconButton } from "./icons";
import type { Layer } from "./layer";
import { Legend } from "./legend";
import { Outline } from "./outline";
import { Panel } from "./panel";
import { problemText, topicLink } from "./pieces";
import { share } from "./share";
import { trail } from "./trail";
import { readings, welcome } from "./welcome";

const NARROW_WIDTH = 720;
const ROOMY_WIDTH = 1180;
const SWIPE = 24;

export interface Surroundings {
  host: HTMLElement;
  width: number;
  height: number;
  compact: boolean;
  /** Whether the viewer is the whole page. */
  page: boolean;
  home: string | null;
  progress: { text: string; fraction: number | null } | null;
}

export class Shell {
  private readonly finder: Finder;
  private readonly panel = new Panel();
  private readonly legend = new Legend();
  private readonly outline = new Outline();
  private outlined = false;
  private raised = false;
  private swipedFrom: number | null = null;
  private dialog: "share" | "help" | null = null;
  private hinting: boolean;

  constructor(
    private readonly store: Store,
    private readonly stage: Stage,
    private readonly layer: Layer,
    private readonly root: ShadowRoot,
  ) {
    this.finder = new Finder(store);
    this.hinting = !store.recent.visits.length;
    const { element } = stage;
    element.tabIndex = 0;
    element.role = "application";
    element.ariaRoleDescription = "disc";
    element.ariaLabel = "Topics. Left and right turn the disc, down steps onto it, Space locks, Enter opens.";
    element.addEventListener("blur", () => stage.keys.leave());
  }

  render(around: Surroundings): unknown {
    const { store, stage, layer } = this;
    const narrow = around.width < NARROW_WIDTH && around.width < 1.6 * around.height;
    const context = store.disc && { store, disc: store.disc, layer, theme: stage.theme, narrow };
    const outlined = context && (this.outlined || stage.failure !== null);
    const roomy = around.width >= ROOMY_WIDTH && !around.compact;
    if (store.view.topics.length || store.view.root) this.hinting = false;
    const flags = {
      narrow,
      roomy,
      outlined,
      compact: around.compact,
      embedded: !around.page,
      raised: this.raised,
      flat: stage.failure !== null,
    };
    const classes = Object.entries(flags).flatMap(([name, on]) => (on ? name : []));
    // In somebody else's page, the landmarks of a page are not the viewer's to claim.
    return html`<div class="app ${classes.join(" ")}" lang="en" @keydown=${(event: KeyboardEvent) => this.press(event)}>
      <div class="header" role=${around.page ? "banner" : nothing}>${this.header(around, context, roomy)}</div>
      <div class="body" role=${around.page ? "main" : nothing}>
        ${outlined ? html`<nav class="outline" aria-label="Outline">${this.outline.render(context)}</nav>` : nothing}
        <div class="stage">
          ${stage.element}
          ${context ? [trail(context), stage.failure === null ? this.legend.render(context) : nothing] : nothing}
          ${this.state(around)}
        </div>
        <div class="side">${this.finder.list(narrow)}${context ? this.sheet(context, !roomy) : nothing}</div>
        ${this.messages()}
      </div>
      <p class="unseen" role="status">${this.spoken()}</p>
      ${this.dialog ? this.window() : nothing}
    </div>`;
  }

  rendered(): void {
    this.outline.rendered(this.root);
    const dialog = this.root.querySelector("dialog");
    if (dialog && !dialog.open) dialog.showModal();
    // A link that led to another topic is gone, and would take the keyboard's place with it.
    if (this.hadFocus && !this.root.activeElement && document.activeElement === document.body) {
      this.root.querySelector<HTMLElement>(".panel h2")?.focus({ preventScroll: true });
    }
  }

  private hadFocus = false;

  rendering(): void {
    this.hadFocus = this.root.activeElement !== null;
  }

  /** A key that was pressed within the viewer or, where that is the whole page, with the focus on nothing. */
  press(event: KeyboardEvent): void {
    if (event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey || this.dialog) return;
    const { store, stage } = this;
    const target = event.composedPath()[0] as Element;
    const typing = target.matches("input:not([type=checkbox]), textarea, select");
    if (event.key === "Escape") {
      this.clear();
    } else if (event.key === "/" && !typing) {
      this.root.querySelector<HTMLInputElement>("input[type=search]")?.select();
    } else if (event.key === "?" && !typing) {
      this.show("help");
    } else if (target === stage.element || target === document.body) {
      if (!stage.keys.press(event)) return;
      if (event.key.startsWith("Arrow")) stage.gestures.yield();
    } else {
      return;
    }
    event.preventDefault();
    store.changed();
  }

  private clear(): void {
    if (this.legend.fold()) return;
    this.raised = false;
    this.stage.keys.leave();
    this.finder.dismiss();
    this.store.find("");
    this.store.unlockAll();
  }

  private show(dialog: Shell["dialog"]): void {
    this.dialog = dialog;
    this.store.changed();
  }

  private header(
    { host, home, compact, page }: Surroundings,
    context: Context | null,
    roomy: boolean,
  ): unknown {
    const map = context?.disc.scene.map;
    const tool = (name: IconName, label: string, action: () => void, pressed?: boolean): unknown =>
      html`<button class="tool ${name}" title=${label} aria-label=${label} aria-pressed=${pressed ?? nothing}
        ?disabled=${!context} @click=${action}>${icon(name)}<span>${label}</span></button>`;
    const toggleOutline = (): void => {
      this.outlined = !this.outlined;
      if (this.outlined) this.outline.focus();
      this.store.changed();
    };
    const fillScreen = (): void => {
      const { page: address } = this.store.delivery;
      if (document.fullscreenElement) document.exitFullscreen();
      else if (document.fullscreenEnabled) host.requestFullscreen();
      else if (!address || !window.open(address, "_blank")) {
        this.store.notify(
          'The page around this viewer does not allow full screen. Its iframe needs allow="fullscreen".',
        );
      }
    };
    const drawn = this.stage.failure === null;
    return html`
      ${home && !compact ? html`<a class="tool" href=${home} title="All maps" aria-label="All maps">${icon("maps")}</a>` : nothing}
      <div class="title">
        <span role="heading" aria-level=${page ? 1 : 2} dir="auto">${map?.title ?? "i-Disc"}</span>
        ${map ? html`<span class="soft">${counted(map.topics, "topic")} · ${counted(map.associations, "association")}</span>` : nothing}
      </div>
      ${context && roomy ? readings(context) : nothing}
      <div class="tools">
        ${drawn ? tool("outline", "Outline", toggleOutline, this.outlined) : nothing}
        ${this.store.delivery.page ? tool("share", "Share", () => this.show("share")) : nothing}
        ${drawn ? tool("picture", "Save picture", () => this.savePicture()) : nothing}
        ${tool("help", "Help", () => this.show("help"))}
        ${compact || !page ? tool("expand", "Full screen", fillScreen) : nothing}
      </div>
      ${this.finder.box(context?.narrow || compact)}
    `;
  }

  private async savePicture(): Promise<void> {
    try {
      const link = document.createElement("a");
      link.href = URL.createObjectURL(await this.stage.picture());
      link.download = `${this.store.disc?.scene.map.name}.png`;
      link.click();
      setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
    } catch (error) {
      this.store.notify(`The picture could not be saved. ${(error as Error).message}`);
    }
  }

  private sheet(context: Context, withReadings: boolean): unknown {
    const { store, narrow } = context;
    const { subject, locked } = store;
    const raise = (raised: boolean): void => {
      this.raised = raised;
      store.changed();
    };
    const grab = (event: PointerEvent): void => {
      this.swipedFrom = event.clientY;
      (event.currentTarget as Element).setPointerCapture(event.pointerId);
    };
    const release = (event: PointerEvent): void => {
      const moved = event.clientY - (this.swipedFrom ?? event.clientY);
      if (Math.abs(moved) > SWIPE) raise(moved < 0);
      else this.swipedFrom = null;
    };
    const tap = (event: MouseEvent): void => {
      if (this.swipedFrom === null || !event.detail) raise(!this.raised);
      this.swipedFrom = null;
    };
    const chip = (place: (typeof locked)[0]): unknown =>
      html`<li>${topicLink(store, place)}${iconButton("close", `Unlock ${place.name}`, () => store.toggle(place.id))}</li>`;
    return html`<div class="sheet">
      ${
        narrow
          ? html`<button class="grip" aria-label="Enlarge the panel" aria-expanded=${this.raised}
              @pointerdown=${grab} @pointerup=${release} @click=${tap}></button>`
          : nothing
      }
      ${keyed(
        subject,
        html`<section class="panel" aria-label="Details" tabindex="0">
          ${subject === null ? welcome(context, withReadings) : this.panel.render(context, subject)}
        </section>`,
      )}
      ${
        locked.length > 1
          ? html`<ul class="locks" aria-label="Locked topics">
              ${locked.map(chip)}
              <li class="clear"><button class="text" @click=${() => store.unlockAll()}>Unlock all</button></li>
            </ul>`
          : nothing
      }
    </div>`;
  }

  /** What is going on, where there is no disc to see; else the hint for a first visit. */
  private state({ progress }: Surroundings): unknown {
    const { store, stage } = this;
    if (store.failure) {
      return html`<div class="state" role="alert">
        <b>The map cannot be shown</b><p>${store.failure}</p>
        <button class="small" @click=${() => store.reload()}>Try again</button>
      </div>`;
    }
    if (!store.disc) {
      return html`<div class="state late" role="status">
        <p>${progress?.text ?? "Loading the map…"}</p>
        <progress aria-label="Loading" value=${progress?.fraction ?? nothing}></progress>
      </div>`;
    }
    if (!store.disc.count) {
      return html`<div class="state"><b>This map has no topics yet</b><p>Those that are added to its file will appear here.</p></div>`;
    }
    if (stage.failure !== null) {
      return html`<p class="flat-note" role="status">The disc cannot be drawn here, so this is its outline. ${stage.failure}</p>`;
    }
    const hint = matchMedia("(hover: none)").matches
      ? "Tap a topic to see it. Drag to turn the disc."
      : "Point at a topic to see it, click to lock it, drag to turn the disc.";
    return [
      store.loading ? html`<progress class="busy late" aria-label="Loading"></progress>` : nothing,
      this.hinting ? html`<p class="hint">${hint}</p>` : nothing,
    ];
  }

  private messages(): unknown {
    const { store } = this;
    return html`<div class="messages" role="alert">
      ${
        store.broken && store.disc
          ? html`<p class="message broken">${icon("warning")}
              <span>The latest save cannot be read, so this is the one before. ${problemText(store.broken)}</span>
            </p>`
          : nothing
      }
      ${
        store.notice
          ? html`<p class="message"><span>${store.notice}</span>${iconButton("close", "Dismiss", () => store.notify(null))}</p>`
          : nothing
      }
    </div>`;
  }

  /** What a screen reader says as the keyboard moves over the disc. */
  private spoken(): string {
    const { store, stage } = this;
    const { subject, disc } = store;
    const place = subject === null ? undefined : store.placeOf(subject);
    if (!place || !disc || this.root.activeElement?.role === "treeitem") return "";
    if (store.hovered !== null && this.root.activeElement !== stage.element) return "";
    const index = disc.indexOf(subject);
    const associations = (disc.links[index] ?? []).reduce((sum, link) => sum + link[1], 0);
    const topics = disc.segments[index]?.topics;
    const facts = [
      topics && `holds ${counted(topics, "topic")}`,
      associations && counted(associations, "association"),
      store.view.topics.includes(place.id) && "locked",
    ];
    return [place.name, ...facts].filter(Boolean).join(", ");
  }

  private window(): unknown {
    const title = this.dialog === "share" ? "Share this view" : "How to use the disc";
    const close = (): void => this.root.querySelector("dialog")?.close();
    const outside = (event: Event): void => {
      if (event.target === event.currentTarget) close();
    };
    return html`<dialog aria-label=${title} @close=${() => this.show(null)} @click=${outside}>
      <div tabindex="0" role="document">
        <div class="heading"><h2>${title}</h2>${iconButton("close", "Close", close)}</div>
        ${this.dialog === "share" ? share(this.store, this.store.disc?.scene.map.title ?? "") : help()}
      </div>
    </dialog>`;
  }
}
