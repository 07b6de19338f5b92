/** Guidance: what a student has seen, what they are ready for, and what is similar. */

import { html, nothing } from "lit";
import { Memo } from "../../caches";
import type { Place, Topic } from "../../data/types";
import type { Camera } from "../../geometry/camera";
import type { Highlights } from "../../geometry/highlights";
import { figure } from "../../geometry/labels/wrapping";
import type { Route, Stroke } from "../../geometry/marks";
import type { Store } from "../../state/store";
import type { Feature } from "../feature";
import guidanceStyles from "./guidance.css";
import similarStyles from "./similar/similar.css";
import { Summary } from "./panel/course-summary";
import { Lists } from "./panel/lists";
import { isLocked, leadsTo, status } from "./panel/topic-status";
import { route } from "./prerequisites/path-drawing";
import { beads } from "./progress/disc-marks";
import { sign, WORDS } from "./progress/icons";
import { Kin } from "./similar/similar-topics";
import { Student } from "./student";

class Guidance implements Feature {
  private readonly student: Student;
  private readonly lists: Lists;
  private readonly summary: Summary;
  private readonly kin: Kin;
  private readonly beads = new Memo<Stroke[]>();
  private readonly routes = new Memo<Route>();
  private hadLocks = false;

  constructor(private readonly store: Store) {
    this.student = new Student(store);
    this.lists = new Lists(store);
    this.summary = new Summary(this.student, this.lists);
    this.kin = new Kin(this.student, this.lists);
  }

  get version(): number {
    return this.student.version;
  }

  get tracing(): boolean {
    return this.way.length > 1;
  }

  /** The orders of the shown path's steps, and last of its goal. */
  private get way(): number[] {
    const { goal } = this.student;
    if (goal === null) return [];
    const { progress } = this.student;
    const order = progress?.course.orderOf(goal) ?? -1;
    return !progress || order < 0 || progress.isDone(order) ? [] : [...progress.path(order), order];
  }

  update(): void {
    const { student, store, hadLocks } = this;
    student.update();
    // Letting go of all topics leaves the disc at rest.
    this.hadLocks = store.view.topics.length > 0;
    if (hadLocks && !this.hadLocks && student.goal !== null) student.showPath(null);
  }

  strokes({ disc, theme }: Highlights, camera: Camera): Stroke[] {
    const { progress, unlocked, version } = this.student;
    if (!progress) return [];
    return this.beads.from([disc, camera, theme, version], () =>
      beads(disc, camera, theme, progress, unlocked?.ids ?? []),
    );
  }

  route({ disc, theme }: Emphasis, camera: Camera): Route {
    return this.routes.from([disc, camera, theme, this.version], () => route(disc, camera, theme, this.way));
  }

  mapSection(): unknown {
    return this.summary.render();
  }

  topicSection(topic: Topic): unknown {
    return this.student.on ? status(this.student, this.lists, topic) : nothing;
  }

  topicFooter(topic: Topic): unknown {
    const { student } = this;
    if (!student.on || !isLocked(student, topic) || topic.kind !== "topic") return nothing;
    return [leadsTo(student, this.lists, topic), this.kin.render(topic)];
  }

  outlineMark({ order }: Place): unknown {
    const { progress } = this.student;
    if (!progress) return nothing;
    const standing = progress.standing(order);
    const { done, topics } = progress.tally(order);
    if (standing.state === "plain" && !done) return nothing;
    const sum = done && done < topics ? `, ${figure(done)} of ${figure(topics)} done` : "";
    const shown = standing.state === "plain" ? { state: "started" as const, fill: done / topics } : standing;
    const words = WORDS[shown.state] + sum;
    return html`<span class="outline-mark" title=${words}>${sign(shown, words)}</span>`;
  }

  linkOpened(topic: Topic, href: string): void {
    this.student.opened(topic, href);
  }

  close(): void {
    this.student.close();
  }
}

export const styles = [guidanceStyles, similarStyles];
export const start = (store: Store): Feature => new Guidance(store);
