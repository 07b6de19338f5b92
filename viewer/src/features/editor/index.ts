/** The editor: an instructor's tools beside the disc. Only their page asks for this script. */

import { html, nothing } from "lit";
import { ref } from "lit/directives/ref.js";
import { Memo } from "../../caches";
import type { Camera } from "../../geometry/camera";
import type { Highlights } from "../../geometry/highlights";
import type { Stroke } from "../../geometry/marks";
import { language } from "../../localisation/translator";
import type { Store } from "../../state/store";
import { icon, iconButton } from "../../ui/icons";
import type { Drag, Feature } from "../feature";
import { InstructorClient } from "../instructor-client";
import { remembered } from "../remembered";
import { focusSoon, waiting } from "./controls";
import { type Line, strokesOf } from "./disc-lines";
import { Downloads } from "./downloads";
import style from "./editor.css";
import { Findings } from "./findings";
import { Found } from "./found";
import { t } from "./messages";
import { Outline } from "./outline";
import { pairForm } from "./pair";
import { Session, type Tab } from "./session";
import { Suggestions } from "./suggestions";
import { TopicForm } from "./topic-form";

const TABS: Tab[] = ["outline", "found", "suggestions", "findings", "download"];
const OWN_LANGUAGE = "und";

class Editor implements Feature {
  private readonly state: { open: boolean; dragged: Line | null };
  private readonly session: Session;
  private readonly outline: Outline;
  private readonly form: TopicForm;
  private readonly pages: { found: Found; suggestions: Suggestions; findings: Findings; download: Downloads };
  private readonly drawn = new Memo<Line[]>();
  private readonly stop = new AbortController();
  private drawings = 0;
  private element: Element | undefined;
  private focused: Element | null = null;
  /** The field with typing that has not been sent, which its own undo can take back. */
  private typedIn: EventTarget | null = null;

  constructor(
    private readonly store: Store,
    client: InstructorClient,
  ) {
    const session = new Session(store, client);
    this.session = session;
    this.state = store.observe({ open: !store.disc?.count || this.remember(), dragged: null });
    this.outline = new Outline(session);
    this.form = new TopicForm(session, (id) => this.outline.fold(id, false));
    this.pages = {
      found: new Found(session),
      suggestions: new Suggestions(session),
      findings: new Findings(session),
      download: new Downloads(session),
    };
    const { signal } = this.stop;
    document.addEventListener("keydown", (event) => this.press(event), { signal });
    addEventListener("beforeunload", (event) => session.state.saving && event.preventDefault(), { signal });
    if (this.state.open) this.presentAsEdited();
    this.update();
  }

  get editing(): boolean {
    return this.isShown();
  }

  get version(): number {
    this.lines();
    return this.drawings;
  }

  update(): void {
    if (!this.state.open) return;
    this.session.follow();
    this.outline.reveal();
    requestAnimationFrame(() => this.keepFocus());
  }

  tool(): unknown {
    return html`<button class="tool for-edit" title=${t("edit")} aria-label=${t("edit")} aria-pressed=${this.isShown()}
      @click=${() => this.show(!this.isShown())}>${icon("edit")}<span>${t("edit")}</span></button>`;
  }

  drag(from: string): Drag | undefined {
    const { state } = this.session;
    if (!this.isShown() || state.tree.get(from)?.kind !== "topic") return;
    return {
      move: (to) => {
        this.state.dragged = { from, to, strong: true };
      },
      end: (to) => {
        this.state.dragged = null;
        if (to === null || to === from || state.tree.get(to)?.kind !== "topic") return;
        Object.assign(state, { tab: "outline", pair: { from, to } });
        focusSoon(this.element, ".types button");
      },
    };
  }

  strokes(highlights: Highlights, camera: Camera): Stroke[] {
    return strokesOf(this.lines(), this.session.state.tree, highlights, camera);
  }

  pane(): unknown {
    if (!this.isShown()) return null;
    const { state } = this.session;
    const dismiss = (): void => {
      state.failure = null;
    };
    const tab = (name: Tab): unknown =>
      html`<button aria-current=${state.tab === name} @click=${() => Object.assign(state, { tab: name })}>${t(`tab.${name}`)}</button>`;
    return html`<section class="editor" aria-label=${t("editor")} ${ref(this.rendered)}
      @focusin=${this.track} @input=${this.track} @submit=${this.track}>
      <nav class="editor-tabs" aria-label=${t("editor")}>${TABS.map(tab)}</nav>
      <div role="alert">${
        state.failure
          ? html`<p class="refusal">${icon("warning")}<span>${state.failure}</span>${iconButton("close", t("dismiss"), dismiss)}</p>`
          : nothing
      }</div>
      ${state.outline ? this.page() : waiting()}
      <div class="editor-foot">
        <p class="soft" role="status">${t(state.saving ? "saving" : state.failure ? "notSaved" : "saved")}</p>
        ${this.history("undo")}${this.history("redo")}
      </div>
    </section>`;
  }

  stopEditing(): void {
    if (this.state.open) this.show(false);
  }

  close(): void {
    this.stop.abort();
  }

  private readonly rendered = (element?: Element): void => {
    this.element = element;
  };

  private readonly track = ({ type, target }: Event): void => {
    if (type === "focusin") this.focused = target as Element;
    else this.typedIn = type === "input" ? target : null;
  };

  /** Where an edit takes away the control that made it, the keyboard goes on in the outline. */
  private keepFocus(): void {
    const { focused } = this;
    if (!focused || (focused.isConnected && !focused.matches(":disabled"))) return;
    this.focused = null;
    const isLost = document.activeElement === document.body || focused.matches(":focus");
    if (isLost && document.hasFocus()) this.element?.querySelector<HTMLElement>(".edit-tree")?.focus();
  }

  /** Edits change the map's own names and its first arrangement, so the disc must show those. */
  private presentAsEdited(): void {
    const { store } = this;
    const isTranslated =
      (store.disc?.scene.map.languages.length ?? 0) > 1 && store.view.lang !== OWN_LANGUAGE;
    const changes = { ...(isTranslated && { lang: OWN_LANGUAGE }), ...(store.view.by && { by: null }) };
    if (Object.keys(changes).length) store.reload(changes);
  }

  private isShown(): boolean {
    return this.state.open && !this.store.view.read;
  }

  private show(open: boolean): void {
    this.state.open = this.remember(open);
    if (open && this.store.view.read) this.store.stopReading();
    if (open) this.presentAsEdited();
    else if (this.store.view.lang === OWN_LANGUAGE) this.store.reload({ lang: null });
  }

  private remember(open?: boolean): boolean {
    return remembered(`idisc-editor-1:${this.store.key}`, open) ?? false;
  }

  private page(): unknown {
    const { session } = this;
    const { tab, pair, tree } = session.state;
    if (tab !== "outline") return html`<div class="editor-page">${this.pages[tab].render()}</div>`;
    const [from, to] = [tree.get(pair?.from ?? null), tree.get(pair?.to ?? null)];
    return html`<div class="editor-columns">
      ${this.outline.render()}${from && to ? pairForm(session, from, to) : this.form.render()}
    </div>`;
  }

  private history(direction: "undo" | "redo"): unknown {
    const { session } = this;
    const step = session.state.outline?.[direction];
    const label = t(direction);
    // The server words a step in English.
    return html`<button class="plain" aria-label=${label} title=${step && language() === "en" ? `${label}: ${step}` : label}
      ?disabled=${!step} @click=${() => session.step(direction)}>${icon(direction)}</button>`;
  }

  private press(event: KeyboardEvent): void {
    const { element, session } = this;
    const [target] = event.composedPath() as Element[];
    if (!element?.isConnected || !(event.ctrlKey || event.metaKey)) return;
    const isField = target.matches("input[type=text], input[type=search], textarea");
    if (isField && (target === this.typedIn || !element.contains(target))) return;
    if (target !== document.body && target.getRootNode() !== element.getRootNode()) return;
    const key = event.key.toLowerCase();
    if (key !== "z" && key !== "y") return;
    event.preventDefault();
    const direction = key === "y" || event.shiftKey ? "redo" : "undo";
    if (session.state.outline?.[direction]) session.step(direction);
  }

  private lines(): Line[] {
    const { tab, pair, selected } = this.session.state;
    const { dragged } = this.state;
    const shown = this.isShown();
    const suggested = shown && tab === "suggestions" ? this.pages.suggestions.current?.links : undefined;
    return this.drawn.from([shown, dragged, pair, suggested, suggested && selected], () => {
      this.drawings++;
      const others = (suggested ?? []).map(({ from, to }) => ({
        from: from.id,
        to: to.id,
        strong: from.id === selected || to.id === selected,
      }));
      return shown ? [...others, ...(dragged ? [dragged] : pair ? [{ ...pair, strong: true }] : [])] : [];
    });
  }
}

export const styles = [style];
export const start = (store: Store): Feature => {
  const { editing } = store.delivery;
  return editing ? new Editor(store, new InstructorClient(editing, editing.credential, "edits")) : {};
};
