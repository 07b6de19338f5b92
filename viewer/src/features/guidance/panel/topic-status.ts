/** In a topic's panel: the student's status on it, its path, and what it leads to. */

import { html, nothing } from "lit";
import { firstReadable } from "../../../data/material";
import type { Topic } from "../../../data/types";
import { iconButton } from "../../../ui/icons";
import { row } from "../../../ui/panel/rows";
import { topicLink } from "../../../ui/widgets";
import { t } from "../messages";
import type { NumberedPath } from "../prerequisites/numbering";
import { PLAIN, stateWord, statusIcon, statusLink } from "../progress/icons";
import { inBranch } from "../progress/next-lesson";
import type { Progress } from "../progress/progress";
import type { Student } from "../student";
import type { DoneNext } from "./done-next";
import { reveal } from "./scrolling";
import type { ShortLists } from "./short-lists";

const FIRST_NAMES = 3;
const FIRST_STEPS = 60;
const FIRST_LEADS = 5;

export const isLocked = (student: Student, topic: Topic): boolean =>
  student.store.view.topics.includes(topic.id);

export function storageWarning(student: Student): unknown {
  return student.storageWarning ? html`<p class="storage-warning">${student.storageWarning}</p>` : nothing;
}

/** The numbered steps of a path or a reading list. */
export function stepList(
  student: Student,
  progress: Progress,
  label: string,
  steps: NumberedPath["steps"],
): unknown {
  return html`<ol class="steps" aria-label=${label}>
    ${steps.map(({ order, number }) => html`<li value=${number}>${statusLink(student.store, progress, order)}</li>`)}
  </ol>`;
}

/** What has become ready by finishing it, or else where to go on. */
function onwards(
  student: Student,
  lists: ShortLists,
  progress: Progress,
  topic: Topic,
  hasButton: boolean,
): unknown {
  const { course } = progress;
  const { newlyReady, store } = student;
  const freed = newlyReady?.by === topic.id ? newlyReady.ids.map((id) => course.orderOf(id)) : [];
  if (freed.length)
    return t.parts("nowReady", { names: lists.names("ready", course, freed, FIRST_NAMES + 2) });
  if (!course.hasPrerequisites || student.path || hasButton || !isLocked(student, topic)) return nothing;
  const [next] = inBranch(progress.next(Infinity), student.branch);
  return next === undefined ? nothing : t.parts("nextIs", { name: topicLink(store, course.ref(next)) });
}

function path(student: Student, lists: ShortLists, progress: Progress, topic: Topic): unknown {
  const { steps } = student.pathTo(topic.order, progress);
  if (!steps.length) return nothing;
  const shown = student.goal === topic.id;
  const kept = student.study.lists.get(topic.id)?.on ?? false;
  const [first, more] = lists.cut("path", steps, FIRST_STEPS);
  const toggle = (event: Event): void => {
    student.showPath(shown ? null : topic.id);
    if (!shown) reveal((event.target as Element).closest(".topic-status"));
  };
  return html`<div class="heading">
      <button class="text" aria-expanded=${shown} @click=${toggle}
        >${t("pathToTopic")} <span class="soft">· ${t("steps", { count: steps.length })}</span></button>
      ${shown ? iconButton("close", t("hidePath"), () => student.showPath(null)) : nothing}
    </div>
    ${
      shown
        ? html`<p><button class="small" @click=${() => student.keepList(topic.id, !kept)}
              >${t(kept ? "removeList" : "keepList")}</button></p>
            ${stepList(student, progress, t("path"), first)}${more}`
        : nothing
    }`;
}

/** Keeps the path in sight while the student looks at its steps. */
function pathStep(student: Student, { course }: Progress, topic: Topic): unknown {
  const { path, store } = student;
  if (!path || path.goal === topic.order) return nothing;
  const number = path.steps.find(({ order }) => order === topic.order)?.number;
  const name = topicLink(store, course.ref(path.goal));
  const [first] = path.steps;
  return html`<div class="heading path-step">
    <p>${
      number
        ? t.parts("stepOf", { number, total: path.total, name })
        : first
          ? t.parts("nextOnPath", { name, first: topicLink(store, course.ref(first.order)) })
          : t.parts("readyFor", { name })
    }</p>
    ${iconButton("close", t("hidePath"), () => student.showPath(null))}
  </div>`;
}

export function statusSection(
  student: Student,
  lists: ShortLists,
  doneNext: DoneNext,
  topic: Topic,
): unknown {
  const { progress } = student;
  const locked = isLocked(student, topic);
  const status = progress?.status(topic.order) ?? PLAIN;
  const { done, topics } = progress?.tally(topic.order) ?? { done: 0, topics: 0 };
  const own = progress ? progress.course.counts[topic.order] : topic.kind === "topic" && !topic.found;
  // Somebody who only looks things up in a map is not asked to tick them off.
  const studied =
    progress || student.store.disc?.scene.map.course || topic.occurrences.some(({ href }) => href);
  if (status.state === "plain" && !done && !(own && locked && studied)) return nothing;
  const isDone = status.state === "done";
  const missing = progress?.missing(topic.order) ?? [];
  const partly = done > 0 && !(isDone && done === topics);
  const course = progress?.course;
  const isLesson =
    course?.lessons[topic.order] && !course.isTerm(topic.order) && (course.nested || course.hasPrerequisites);
  // Otherwise the button is under the material, in the reading pane.
  const hasButton = Boolean(locked && isLesson && !firstReadable(topic.occurrences));
  const toggle = (event: Event): void => {
    const whole = (event.target as Element).closest(".topic-status");
    student.mark(topic.id, !isDone).then(() => isDone || reveal(whole));
  };
  return html`<div class="topic-status">
    <div class="heading">
      <p role=${locked ? "status" : nothing}>
        ${statusIcon(status)}<b>${stateWord(status.state)}</b>
        ${partly ? html`<span class="soft">${t("doneOf", { done, topics })}</span>` : nothing}
      </p>
      ${
        own && locked
          ? html`<button class="small" @click=${toggle}
              >${t(isDone ? "undo" : "markDone")}</button>`
          : nothing
      }
    </div>
    <p class="names" aria-live=${locked ? "polite" : nothing}>${
      !progress
        ? nothing
        : isDone
          ? onwards(student, lists, progress, topic, hasButton)
          : missing.length
            ? t.parts("needs", { names: lists.names("missing", progress.course, missing, FIRST_NAMES) })
            : nothing
    }</p>
    ${progress && locked && own ? [path(student, lists, progress, topic), pathStep(student, progress, topic)] : nothing}
    ${hasButton ? doneNext.render(topic, false) : nothing}
    ${locked && student.hasRecord ? storageWarning(student) : nothing}
  </div>`;
}

export function leadsTo({ progress, store }: Student, lists: ShortLists, topic: Topic): unknown {
  const later = progress?.course.hasPrerequisites ? progress.course.leadsTo(topic.order) : [];
  if (!progress || !later.length || topic.kind !== "topic") return nothing;
  const [shown, more] = lists.cut("leads", later, FIRST_LEADS);
  return html`<section class="leads">
    <h3>${t("leadsTo", { count: later.length })}</h3>
    <p class="caption"><span>${t("nearestFirst")}</span></p>
    <ul class="rows">${shown.map((order) => row(topicLink(store, progress.course.ref(order)), 0, "topics"))}</ul>${more}
  </section>`;
}
