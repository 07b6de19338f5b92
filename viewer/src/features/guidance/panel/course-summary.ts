/** In the opening panel: the switch, progress as a whole, what is next, reading lists and the record. */

import { html, nothing } from "lit";
import { common } from "../../../localisation/messages";
import { icon, iconButton } from "../../../ui/icons";
import { download, fullName, topicLink } from "../../../ui/widgets";
import { t } from "../messages";
import { stateWord, statusIcon } from "../progress/icons";
import { inBranch } from "../progress/next-lesson";
import type { Progress } from "../progress/progress";
import { goals, serialise } from "../record/format";
import type { Student } from "../student";
import type { ShortLists } from "./short-lists";
import { stepList, storageWarning } from "./topic-status";

const FIRST_NEXT = 3;
const FIRST_STEPS = 3;
const LARGEST_FILE_BYTES = 30e6;

const KEY = [
  { state: "done", fill: 1 },
  { state: "started", fill: 0.35 },
  { state: "ready", fill: 0 },
  { state: "waiting", fill: 0 },
] as const;

function guidanceSwitch(student: Student): unknown {
  return html`<button class="switch" role="switch" aria-label=${common("guidance")} aria-checked=${student.on}
    title=${t(student.on ? "switchOff" : "switchOn")} @click=${() => student.switch(!student.on)}></button>`;
}

export class CourseSummary {
  private readonly state: { unfolded: boolean; erasing: boolean };

  constructor(
    private readonly student: Student,
    private readonly lists: ShortLists,
  ) {
    this.state = student.store.observe({ unfolded: false, erasing: false });
  }

  render(): unknown {
    const { student } = this;
    const { progress, hasRecord, store } = student;
    if (!store.disc?.count) return nothing;
    const quiet = !hasRecord && !store.disc.scene.map.prerequisites && !store.delivery.portal;
    const shownProgress = quiet ? null : progress;
    const unfold = (): void => {
      this.state.unfolded = !this.state.unfolded;
      this.ask(false);
    };
    return html`<section class="guidance ${quiet ? "quiet" : ""}">
        <div class="heading">
          ${quiet ? nothing : html`<h3>${common("guidance")}</h3>`}
          <button class="text unfold" aria-expanded=${this.state.unfolded} @click=${unfold}>${quiet ? common("guidance") : t("record")}${icon("down")}</button>
          ${quiet && !this.state.unfolded ? nothing : guidanceSwitch(student)}
        </div>
        ${this.state.unfolded ? this.record() : nothing}
        ${shownProgress ? this.total(shownProgress) : nothing}
        ${shownProgress || this.state.unfolded ? storageWarning(student) : nothing}
      </section>
      ${shownProgress ? [this.next(shownProgress), [...new Set([student.goal ?? [], goals(student.study)].flat())].map((id) => this.readingList(shownProgress, id))] : nothing}`;
  }

  private total({ finished, total, ready, course }: Progress): unknown {
    const open =
      course.hasPrerequisites && ready.length ? ` · ${t("readyCount", { count: ready.length })}` : "";
    return html`<div class="meter" aria-hidden="true">
        <span .style=${`width:${finished ? Math.max(1.5, (100 * finished) / total) : 0}%`}></span>
      </div>
      <p class="soft total">${t("totalDone", { finished, total })}${open}</p>`;
  }

  private next(progress: Progress): unknown {
    const { store } = this.student;
    const { course } = progress;
    if (!course.hasPrerequisites && !course.nested) return nothing;
    // Without prerequisites the guide has no names, and those on the disc have to do.
    const nameOf = (order: number): string | undefined =>
      fullName(course.ref(order)) || store.placeOf(course.ids[order])?.name;
    const ready = inBranch(progress.next(Infinity), this.student.branch);
    const next = course.hasPrerequisites ? ready : ready.slice(0, FIRST_NEXT).filter(nameOf);
    if (!next.length) return nothing;
    const [shown, more] = this.lists.cut("next", next, FIRST_NEXT);
    const row = (order: number): unknown => {
      const status = progress.status(order);
      return html`<li><button class="row" @click=${() => store.visit(course.ids[order])}>
        ${statusIcon(status, stateWord(status.state))}<span dir="auto">${nameOf(order)}</span>
      </button></li>`;
    };
    return html`<section class="next"><h3>${t("next")}</h3><ul aria-label=${t("next")}>${shown.map(row)}</ul>${more}</section>`;
  }

  /** A reading list, or the path that is shown. */
  private readingList(progress: Progress, id: string): unknown {
    const { student } = this;
    const goal = progress.course.orderOf(id);
    const kept = student.study.lists.get(id)?.on;
    if (goal < 0 || !progress.course.hasPrerequisites || (!kept && progress.isDone(goal))) return nothing;
    const topic = progress.course.ref(goal);
    const path = student.pathTo(goal, progress);
    const steps = progress.isDone(goal) ? [] : [...path.steps, { order: goal, number: path.total + 1 }];
    const [first, more] = this.lists.cut(`reading ${id}`, steps, FIRST_STEPS);
    const shown = student.goal === id;
    const name = topicLink(student.store, topic);
    return html`<section class="reading-list">
      <div class="heading">
        <h3>${t(kept ? "readingList" : "path")}</h3>
        ${
          steps.length > 1 || !kept
            ? html`<button class="text" @click=${() => student.showPath(shown ? null : id)}
                >${t(shown ? "hidePath" : "showPath")}</button>`
            : nothing
        }
        ${kept ? iconButton("close", t("removeListFor", { name: topic.name }), () => student.keepList(id, false)) : nothing}
      </div>
      <p class="soft">${t.parts("toGo", { name, count: steps.length })}</p>
      ${stepList(student, progress, kept ? t("listFor", { name: topic.name }) : t("path"), first)}${more}
    </section>`;
  }

  private record(): unknown {
    const { student } = this;
    const { disc, delivery } = student.store;
    const isCopied = student.each((feature) => feature.copiesRecord).includes(true);
    const choose = (event: Event): void =>
      (event.currentTarget as Element).parentElement?.querySelector("input")?.click();
    const erase = (): void => {
      this.state.erasing = false;
      student.erase();
    };
    return html`<div class="record">
      <ul class="key">
        ${KEY.slice(0, disc?.scene.map.prerequisites ? 4 : 2).map(
          (status) =>
            html`<li>${statusIcon(status)}<span>${t.parts(`key.${status.state}`, { state: html`<b>${stateWord(status.state)}</b>` })}</span></li>`,
        )}
      </ul>
      <p>${t(delivery.portal ? "keptByPortal" : isCopied ? "keptByClass" : "keptInBrowser")}</p>
      <div class="actions">
        <button class="small" ?disabled=${!student.hasRecord} @click=${() => this.export()}>${t("export")}</button>
        <button class="small" @click=${choose}>${t("import")}</button>
        <button class="small" ?disabled=${!student.hasRecord} aria-expanded=${this.state.erasing}
          @click=${() => this.ask(!this.state.erasing)}>${t("erase")}</button>
        <input type="file" accept=".json,application/json" hidden @change=${(event: Event) => this.import(event)}>
      </div>
      ${
        this.state.erasing
          ? html`<div class="actions" role="alert">
              <p>${t("eraseQuestion")} ${isCopied ? t("eraseInClass") : nothing}</p>
              <button class="small danger" @click=${erase}>${t("eraseAll")}</button>
              <button class="small" @click=${() => this.ask(false)}>${t("keepRecord")}</button>
            </div>`
          : nothing
      }
    </div>`;
  }

  private ask(erasing: boolean): void {
    this.state.erasing = erasing;
  }

  private export(): void {
    const map = this.student.store.disc?.scene.map;
    const text = serialise(this.student.study, map?.title);
    download(new Blob([text], { type: "application/json" }), `${map?.name}-progress.json`);
  }

  private async import(event: Event): Promise<void> {
    const { student } = this;
    const input = event.target as HTMLInputElement;
    const file = input.files?.[0];
    // Or choosing the same file again would be no change.
    input.value = "";
    if (!file) return;
    try {
      if (file.size > LARGEST_FILE_BYTES) throw new Error(t("importTooLarge"));
      student.store.notify(await student.import(await file.text()));
    } catch (error) {
      student.store.notify(t("importFailed", { file: file.name, reason: (error as Error).message }));
    }
  }
}
