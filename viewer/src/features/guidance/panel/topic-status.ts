/** In a topic's panel: the student's status on it, its path, and what it leads to. */

import { html, nothing } from "lit";
import type { Topic } from "../../../data/types";
import { counted, figure } from "../../../geometry/labels/wrapping";
import { iconButton } from "../../../ui/icons";
import { topicLink } from "../../../ui/widgets";
import { PLAIN, statusIcon, statusLink, WORDS } from "../progress/icons";
import type { Progress } from "../progress/progress";
import type { Student } from "../student";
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

/** What has become ready by finishing it, or else where to go on. */
function onwards(student: Student, lists: ShortLists, progress: Progress, topic: Topic): unknown {
  const { course } = progress;
  const { newlyReady, goal, store } = student;
  const freed = newlyReady?.by === topic.id ? newlyReady.ids.map((id) => course.orderOf(id)) : [];
  if (freed.length) return html`Now ready: ${lists.names("ready", course, freed, FIRST_NAMES + 2)}`;
  if (!course.hasPrerequisites || goal !== null || !isLocked(student, topic)) return nothing;
  const [next] = progress.next(1);
  return next === undefined ? nothing : html`Next: ${topicLink(store, course.ref(next))}`;
}

function path(student: Student, lists: ShortLists, progress: Progress, topic: Topic): unknown {
  const steps = progress.isDone(topic.order) ? [] : progress.path(topic.order);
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
        >Path to this topic <span class="soft">· ${counted(steps.length, "step")}</span></button>
      ${shown ? iconButton("close", "Hide the path", () => student.showPath(null)) : nothing}
    </div>
    ${
      shown
        ? html`<p><button class="small" @click=${() => student.keepList(topic.id, !kept)}
              >${kept ? "Remove the reading list" : "Keep as a reading list"}</button></p>
            <ol class="steps" aria-label="Path">
              ${first.map((order) => html`<li>${statusLink(student.store, progress, order)}</li>`)}
            </ol>
            ${more}`
        : nothing
    }`;
}

/** Keeps the path in sight while the student looks at its steps. */
function pathStep(student: Student, progress: Progress, topic: Topic): unknown {
  const { course } = progress;
  const goal = course.orderOf(student.goal ?? "");
  if (goal < 0 || goal === topic.order) return nothing;
  const steps = progress.path(goal);
  const step = steps.indexOf(topic.order);
  const name = topicLink(student.store, course.ref(goal));
  const first = steps.length ? topicLink(student.store, course.ref(steps[0])) : null;
  return html`<div class="heading path-step">
    <p>${
      step >= 0
        ? html`Step ${figure(step + 1)} of ${figure(steps.length)} to ${name}`
        : first
          ? html`Next on the path to ${name}: ${first}`
          : html`You are ready for ${name}`
    }</p>
    ${iconButton("close", "Hide the path", () => student.showPath(null))}
  </div>`;
}

export function statusSection(student: Student, lists: ShortLists, topic: Topic): unknown {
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
  const toggle = (event: Event): void => {
    const whole = (event.target as Element).closest(".topic-status");
    student.mark(topic.id, !isDone).then(() => isDone || reveal(whole));
  };
  return html`<div class="topic-status">
    <div class="heading">
      <p role=${locked ? "status" : nothing}>
        ${statusIcon(status)}<b>${WORDS[status.state]}</b>
        ${partly ? html`<span class="soft">${figure(done)} of ${figure(topics)} done</span>` : nothing}
      </p>
      ${
        own && locked
          ? html`<button class="small" @click=${toggle}
              >${isDone ? "Undo" : "Mark as done"}</button>`
          : nothing
      }
    </div>
    <p class="names" aria-live=${locked ? "polite" : nothing}>${
      !progress
        ? nothing
        : isDone
          ? onwards(student, lists, progress, topic)
          : missing.length
            ? html`Needs ${lists.names("missing", progress.course, missing, FIRST_NAMES)}`
            : nothing
    }</p>
    ${progress && locked && own ? [path(student, lists, progress, topic), pathStep(student, progress, topic)] : nothing}
    ${locked && student.hasRecord ? storageWarning(student) : nothing}
  </div>`;
}

export function leadsTo({ progress }: Student, lists: ShortLists, topic: Topic): unknown {
  const later = progress?.course.hasPrerequisites ? progress.course.leadsTo(topic.order) : [];
  if (!progress || !later.length || topic.kind !== "topic") return nothing;
  return html`<section class="leads">
    <h3>Leads to ${counted(later.length, "topic")}</h3>
    <p class="names">${lists.names("leads", progress.course, later, FIRST_LEADS)}</p>
  </section>`;
}
