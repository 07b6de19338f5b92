/** The class view: where a class is, on the disc and beside it. Only an instructor's page asks for this script. */

import { html, nothing } from "lit";
import { Memo } from "../../caches";
import type { SourceError } from "../../data/errors";
import type { Place, Theme } from "../../data/types";
import type { Camera } from "../../geometry/camera";
import type { Disc } from "../../geometry/disc";
import type { Highlights } from "../../geometry/highlights";
import type { Route, Stroke } from "../../geometry/marks";
import type { Store } from "../../state/store";
import { captioned } from "../caption";
import type { Each, Feature } from "../feature";
import { InstructorClient } from "../instructor-client";
import { remembered } from "../remembered";
import scaleStyles from "../scale.css";
import { Classes } from "./classes";
import type { ClassColouring } from "./disc/colours";
import { Drawing } from "./disc/drawing";
import { dateOf, legend, marksOf, stepsOf, titleOf } from "./disc/legend";
import legendStyles from "./disc/legend.css";
import { isCount, shareText } from "./figures";
import { icon } from "./icons";
import { Lecture } from "./lecture";
import { t } from "./messages";
import { Monitor } from "./monitor";
import { Dialogs } from "./pane/dialogs";
import dialogStyles from "./pane/dialogs.css";
import { nameOf } from "./pane/forms";
import { Pane } from "./pane/pane";
import paneStyles from "./pane/pane.css";

class ClassView implements Feature {
  private readonly state: { open: boolean; monitor: Monitor | null };
  private readonly classes: Classes;
  private readonly dialogs: Dialogs;
  private readonly lecture: Lecture;
  private readonly side: Pane;
  private readonly drawing = new Drawing();
  private readonly drawn = new Memo<number>();
  private readonly doubts = new Memo<unknown>();
  private drawings = 0;
  /** The class of the paths page, while that is open. */
  private paths: Store["paths"] = null;

  constructor(
    private readonly store: Store,
    private readonly each: Each,
    private readonly client: InstructorClient,
  ) {
    this.state = store.observe({ open: this.remember() ?? true, monitor: null });
    this.classes = new Classes(store, client);
    this.dialogs = new Dialogs(store, this.classes);
    this.lecture = new Lecture(store, client.credential);
    this.side = new Pane(store, this.classes, this.dialogs, this.lecture);
  }

  get version(): number {
    const { coloured } = this;
    const inputs = [coloured?.figures, coloured && this.drawing.places(coloured), this.side.measure];
    return this.drawn.from(inputs, () => ++this.drawings);
  }

  get tracing(): boolean {
    return this.coloured !== null;
  }

  update(): void {
    const { store, state, classes } = this;
    this.takeOverFromPaths();
    const chosen = this.isShown ? classes.chosen : undefined;
    if (state.monitor?.id !== chosen?.id || state.monitor?.totalsOnly !== chosen?.totalsOnly) {
      state.monitor?.close();
      state.monitor = chosen ? new Monitor(store, this.client, chosen) : null;
    }
    const { monitor } = state;
    if (monitor) this.side.suit(monitor);
    if (store.disc) monitor?.update(store.disc, this.side.measure);
    this.lecture.update(classes.chosen?.id);
    // Another instructor may have deleted the class, or changed its settings.
    const isGone = (monitor?.error as SourceError | undefined)?.code === "no-such-class";
    const isChanged = monitor?.present.value?.totals_only === !monitor?.totalsOnly;
    this.doubts.from([isGone, isChanged], () => (isGone || isChanged) && classes.reload());
  }

  tool(): unknown {
    return html`<button class="tool for-class" title=${t("title")} aria-label=${t("class")} aria-pressed=${this.isShown}
      @click=${() => this.show(!this.isShown)}>${icon("class")}<span>${t("class")}</span></button>`;
  }

  pane(_narrow: boolean, theme: Theme): unknown {
    return this.isShown ? this.side.render(this.state.monitor, theme) : null;
  }

  colouring(disc: Disc, theme: Theme): ClassColouring | undefined {
    const { coloured } = this;
    return coloured ? this.drawing.colouring(coloured, this.side.measure, disc, theme) : undefined;
  }

  legend(theme: Theme): unknown {
    const { coloured } = this;
    if (!coloured) return null;
    const simulated = this.classes.chosen?.kind === "simulated";
    return legend(coloured, this.side.measure, theme, {
      simulated,
      hasMarks: this.drawing.places(coloured).size > 0,
    });
  }

  captioned(picture: OffscreenCanvas, theme: Theme): OffscreenCanvas | undefined {
    const { coloured } = this;
    const { chosen } = this.classes;
    if (!coloured || !chosen) return;
    const { measure } = this.side;
    const date = dateOf(coloured.time ?? Date.now(), { year: "numeric" });
    const kind = chosen.kind === "simulated" ? t("kind.simulated") : "";
    const lines = [
      [kind, ...titleOf(coloured, measure)],
      [
        nameOf(chosen),
        date,
        this.drawing.places(coloured).size && `● ${marksOf(coloured)}`,
        t("caveat.first"),
      ],
    ].map((parts) => parts.filter(Boolean).join(" · "));
    return captioned(picture, theme, lines, stepsOf(coloured, measure, theme));
  }

  strokes(highlights: Highlights, camera: Camera): Stroke[] {
    const colouring = this.colouring(highlights.disc, highlights.theme);
    return colouring ? this.drawing.strokes(colouring, highlights, camera) : [];
  }

  route({ disc, theme }: Highlights, camera: Camera): Route {
    const places = this.drawing.places(this.coloured as Monitor);
    return this.drawing.route(this.colouring(disc, theme) as ClassColouring, places, disc, camera, theme);
  }

  outlineMark({ id }: Place): unknown {
    const figures = this.coloured?.figures;
    const count = isCount(this.side.measure) ? this.side.measure : "opened";
    const students = figures?.[count][figures.disc.indexOf(id)];
    if (!figures || students === undefined) return nothing;
    return html`<span class="class-share"><span class="visually-hidden">${t(`measure.${count}`)} </span>${students === null ? "< 5" : shareText(students, figures)}</span>`;
  }

  notice(): unknown {
    return this.lecture.notice(this.isShown);
  }

  dialog(): unknown {
    return this.dialogs.render(this.state.monitor?.present.value?.n);
  }

  close(): void {
    this.lecture.stop();
    this.state.monitor?.close();
    this.classes.list.drop();
  }

  private get isShown(): boolean {
    const { view, paths } = this.store;
    return this.state.open && !view.read && !paths && !this.each((feature) => feature.editing).includes(true);
  }

  /** The class that is on the disc. Until something has happened in it, the disc keeps its own colours. */
  private get coloured(): Monitor | null {
    const { monitor } = this.state;
    return monitor?.hasBegun && this.isShown ? monitor : null;
  }

  private show(open: boolean): void {
    const { store } = this;
    this.state.open = open;
    this.remember(open);
    if (!open) return;
    if (store.view.read) store.stopReading();
    store.showPaths(null);
    this.each((feature) => feature.stopEditing?.());
    this.classes.reload();
  }

  private remember(open?: boolean): boolean | undefined {
    return remembered(`idisc-class-view-1:${this.store.key}`, open);
  }

  /** An upload on the paths page makes a class, which is then the one to look at. */
  private takeOverFromPaths(): void {
    const { classes, store } = this;
    const id = store.paths ? null : this.paths?.classId;
    this.paths = store.paths;
    if (id && id !== classes.chosen?.id) classes.reload().then(() => classes.choose(id));
  }
}

export const styles = [scaleStyles, legendStyles, paneStyles, dialogStyles];

export function start(store: Store, each: Each): Feature {
  const { server, recording } = store.delivery;
  if (!server || !recording?.instructor) return {};
  return new ClassView(store, each, new InstructorClient(server, recording.instructor, "classes"));
}
