/** Guidance: what a student has seen, what they are ready for, and what is similar. */

import { html, nothing } from "lit";
import { Memo } from "../../caches";
import type { Place, Topic } from "../../data/types";
import type { Camera } from "../../geometry/camera";
import type { Highlights } from "../../geometry/highlights";
import type { Route, Stroke } from "../../geometry/marks";
import type { Store } from "../../state/store";
import type { Each, Feature, ProgressRecord } from "../feature";
import guidanceStyles from "./guidance.css";
import { t } from "./messages";
import { CourseSummary } from "./panel/course-summary";
import { DoneNext } from "./panel/done-next";
import { ShortLists } from "./panel/short-lists";
import { isLocked, leadsTo, statusSection } from "./panel/topic-status";
import type { NumberedPath } from "./prerequisites/numbering";
import { route } from "./prerequisites/path-drawing";
import { progressMarks } from "./progress/disc-marks";
import { stateWord, statusIcon } from "./progress/icons";
import similarStyles from "./similar/similar.css";
import { SimilarTopics } from "./similar/similar-topics";
import { Student } from "./student";

class Guidance implements Feature {
  private readonly student: Student;
  private readonly lists: ShortLists;
  private readonly summary: CourseSummary;
  private readonly doneNext: DoneNext;
  private readonly similar: SimilarTopics;
  private readonly marks = new Memo<Stroke[]>();
  private readonly routes = new Memo<Route>();
  private hadLocks = false;

  constructor(
    private readonly store: Store,
    private readonly each: Each,
  ) {
    this.student = new Student(store, each);
    this.lists = new ShortLists(store);
    this.summary = new CourseSummary(this.student, this.lists);
    this.doneNext = new DoneNext(this.student);
    this.similar = new SimilarTopics(this.student, this.lists);
  }

  get version(): number {
    return this.student.version;
  }

  get record(): ProgressRecord {
    return this.student;
  }

  get tracing(): boolean {
    return Boolean(this.student.path?.steps.length);
  }

  update(): void {
    const { student, store, hadLocks } = this;
    student.update();
    // Letting go of all topics leaves the disc at rest.
    this.hadLocks = store.view.topics.length > 0;
    if (hadLocks && !this.hadLocks && student.goal !== null) student.showPath(null);
  }

  strokes({ disc, theme, focus }: Highlights, camera: Camera): Stroke[] {
    const { progress, newlyReady, version } = this.student;
    if (!progress || focus.colouring || this.each((feature) => feature.editing).includes(true)) return [];
    return this.marks.from([disc, camera, theme, version], () =>
      progressMarks(disc, camera, theme, progress, newlyReady?.ids ?? []),
    );
  }

  route({ disc, theme }: Highlights, camera: Camera): Route {
    return this.routes.from([disc, camera, theme, this.version], () =>
      route(disc, camera, theme, this.student.path as NumberedPath),
    );
  }

  mapSection(): unknown {
    return this.summary.render();
  }

  topicSection(topic: Topic): unknown {
    return this.student.on ? statusSection(this.student, this.lists, this.doneNext, topic) : nothing;
  }

  paneFooter(topic: Topic): unknown {
    return this.doneNext.render(topic, true);
  }

  topicFooter(topic: Topic): unknown {
    const { student } = this;
    if (!student.on || !isLocked(student, topic)) return nothing;
    return [leadsTo(student, this.lists, topic), this.similar.render(topic)];
  }

  pinsAction(): unknown {
    return this.student.on ? this.similar.compareButton() : nothing;
  }

  outlineMark({ order }: Place): unknown {
    const { progress } = this.student;
    if (!progress) return nothing;
    const status = progress.status(order);
    const { done, topics } = progress.tally(order);
    if (status.state === "plain" && !done) return nothing;
    const sum = done && done < topics ? `, ${t("doneOf", { done, topics })}` : "";
    const shown = status.state === "plain" ? { state: "started" as const, fill: done / topics } : status;
    const words = stateWord(shown.state) + sum;
    return html`<span class="outline-mark" title=${words}>${statusIcon(shown, words)}</span>`;
  }

  linkOpened(topic: Topic, href: string): void {
    this.student.opened(topic, href);
  }

  readingBegun(topic: Topic): void {
    this.student.begin(topic);
  }

  close(): void {
    this.student.close();
  }
}

export const styles = [guidanceStyles, similarStyles];
export const start = (store: Store, each: Each): Feature => new Guidance(store, each);
