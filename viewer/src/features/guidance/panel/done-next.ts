/** The one button that finishes a lesson and opens the next: of the path, of a reading list, or of the course. */

import { html, nothing } from "lit";
import { Memo } from "../../../caches";
import { firstReadable, parseLink } from "../../../data/material";
import type { Topic } from "../../../data/types";
import { explained } from "../../../localisation/errors";
import type { Passage } from "../../../state/observable-state";
import { fullName } from "../../../ui/widgets";
import { t } from "../messages";
import { stateWord, statusIcon } from "../progress/icons";
import { entered, finishedWith, nextInOrder, nextOnPath, unitOf } from "../progress/next-lesson";
import { Progress } from "../progress/progress";
import { goals, UNTOUCHED } from "../record/format";
import type { Student } from "../student";

interface Onward {
  next?: number;
  /** The step of a path that is or holds the next lesson. */
  step?: number;
  note: string;
}

interface Plan {
  unit: number;
  /** The ids of what becomes done. */
  finished: string[];
  /** The ids of the chapters that are entered, the widest first, and then the lesson's. Empty at the end. */
  way: string[];
  /** Says what is being followed. */
  note: string;
}

/** A course describes a unit that has no text of its own by the titles below it. */
function isOnlyHeading({ occurrences, children: [first] }: Topic): boolean {
  const description = occurrences.find(({ value }) => value)?.value;
  return !description || `${description} · `.startsWith(`${first?.name} · `);
}

/** A chapter's own text is read before its first lesson. A mere heading is shown with what follows it. */
export function destination(way: Topic[], from: Topic): { topic: Topic; passage?: Passage } {
  const link = (topic: Topic): string => firstReadable(topic.occurrences) ?? "";
  const ahead = way.filter((topic) => link(topic) && link(topic) !== link(from));
  const hasText = (topic: Topic, at: number): boolean =>
    !isOnlyHeading(topic) && link(topic) !== link(ahead[at + 1] ?? from);
  const topic = ahead.find(hasText) ?? (way.at(-1) as Topic);
  const href = ahead.map(link).find((each) => parseLink(each).path === parseLink(link(topic)).path);
  return href && href !== link(topic) ? { topic, passage: { href } } : { topic };
}

export class DoneNext {
  private readonly plans = new Memo<Plan>();
  private busy = false;

  constructor(private readonly student: Student) {}

  /** In the reading pane it also says how the lesson stands, which the panel does by itself. */
  render(topic: Topic, inPane: boolean): unknown {
    const { student } = this;
    const { store, progress, course } = student;
    if (!course || course.ids[topic.order] !== topic.id) return nothing;
    const inputs = [topic.id, course, student.version, store.disc];
    const plan = this.plans.from(inputs, () => this.plan(progress ?? new Progress(course, new Map()), topic));
    const status = progress?.status(plan.unit);
    const isOpen = Boolean(status && status.state !== "done" && course.counts[plan.unit]);
    const label = t(isOpen ? (plan.way.length ? "doneNext" : "done") : "goOn");
    const undo = (): void => void student.mark(course.ids[plan.unit], false);
    return html`<div class="done-next">
      ${inPane && status ? html`<span title=${stateWord(status.state)}>${statusIcon(status, stateWord(status.state))}</span>` : nothing}
      <p><span class="soft">${plan.note}</span><span dir="auto">${this.name(plan, topic)}</span></p>
      ${inPane && status?.state === "done" ? html`<button class="text" @click=${undo}>${t("undo")}</button>` : nothing}
      ${
        isOpen || plan.way.length
          ? html`<button class="primary" aria-keyshortcuts=${inPane ? "Control+Enter" : nothing}
              @click=${() => this.go(plan, topic)}>${label}</button>`
          : nothing
      }
    </div>`;
  }

  private plan(progress: Progress, topic: Topic): Plan {
    const { student } = this;
    const { course } = progress;
    const unit = unitOf(course, topic.order);
    const finished = student.on ? finishedWith(progress, unit).map((order) => course.ids[order]) : [];
    const marks = finished.map((id) => [id, { ...UNTOUCHED, done: true }] as const);
    const after = student.on ? new Progress(course, new Map([...student.study.topics, ...marks])) : progress;
    const review = progress.isDone(unit) || !student.on;
    const { next, note, step } = this.onPath(after, unit) ?? this.inOrder(after, unit, review);
    // A path leads through a chapter's introduction only if the whole chapter is its step.
    const isWanted = (order: number): boolean => step === undefined || course.holds(step, order);
    const way = next === undefined ? [] : [...entered(course, next, unit).filter(isWanted), next];
    return { unit, finished, way: way.map((order) => course.ids[order]), note };
  }

  /** The path that is shown comes first. A reading list does not lead away from a course's other lessons. */
  private onPath(after: Progress, unit: number): Onward | undefined {
    const { student } = this;
    const { course } = after;
    const leadsTo = (goal: number): boolean =>
      !course.nested || course.holds(goal, unit) || course.leadsTo(unit).includes(goal);
    const lists = student.on ? goals(student.study).map((id) => course.orderOf(id)) : [];
    for (const goal of [student.path?.goal ?? -1, ...lists.filter((each) => each >= 0 && leadsTo(each))]) {
      if (goal < 0 || after.isDone(goal)) continue;
      const { steps, total } = student.pathTo(goal, after);
      const next = nextOnPath(after, [...steps.map(({ order }) => order), goal], unit);
      if (next === undefined) continue;
      const { name } = course.ref(goal);
      const { order: step, number } = steps.find(({ order }) => course.holds(order, next)) ?? {};
      if (!number) return { next, step: goal, note: t("nextGoal") };
      const isShown = goal === student.path?.goal;
      return {
        next,
        step,
        note: isShown ? t("nextStep", { number, total, name }) : t("nextOnList", { name }),
      };
    }
  }

  /** It stops at the end of an opened branch, and leaves that only from a lesson that is done. */
  private inOrder(after: Progress, unit: number, review: boolean): Onward {
    const { branch } = this.student;
    const within = nextInOrder(after, unit, branch, review);
    if (within !== undefined) return { next: within, note: t("next") };
    const beyond = branch ? nextInOrder(after, unit, null, review) : undefined;
    if (beyond === undefined) return { note: t("lastLesson") };
    return review ? { next: beyond, note: t("nextBeyond") } : { note: t("lastOfBranch") };
  }

  private name({ way }: Plan, from: Topic): string {
    const { details } = this.student.store;
    for (const id of way) if (!details.known(id) && !details.failure(id)) details.fetch(id);
    const known = way.flatMap((id) => details.known(id) ?? []);
    return known.length && known.length === way.length ? fullName(destination(known, from).topic) : "";
  }

  private async go({ unit, finished, way }: Plan, from: Topic): Promise<void> {
    const { student } = this;
    const { store } = student;
    if (this.busy) return;
    this.busy = true;
    try {
      await student.finish(student.course?.ids[unit] ?? from.id, finished);
      if (!way.length) return;
      const { topic, passage } = destination(
        await Promise.all(way.map((id) => store.details.fetch(id))),
        from,
      );
      await (firstReadable(topic.occurrences)
        ? store.read(topic.id, passage)
        : store.follow(topic.id, "new"));
    } catch (error) {
      store.notify(explained(error));
    } finally {
      this.busy = false;
    }
  }
}
