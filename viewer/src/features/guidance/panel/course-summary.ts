/** In the opening panel: the switch, progress as a whole, what is next, reading lists and the record. */

import { html, nothing } from "lit";
import { counted, figure } from "../../../geometry/labels/wrapping";
import { icon, iconButton } from "../../../ui/icons";
import { download, topicLink } from "../../../ui/widgets";
import { statusIcon, statusLink, WORDS } from "../progress/icons";
import type { Progress, Status } from "../progress/progress";
import { goals, serialise } from "../record/format";
import type { Student } from "../student";
import type { ShortLists } from "./short-lists";
import { storageWarning } from "./topic-status";

const FIRST_NEXT = 3;
const FIRST_STEPS = 3;
const LARGEST_FILE_BYTES = 30e6;

const KEY: [Status, string][] = [
  [{ state: "done", fill: 1 }, "marked so, or all its material opened"],
  [{ state: "started", fill: 0.35 }, "some of it opened or done"],
  [{ state: "ready", fill: 0 }, "its prerequisites are done"],
  [{ state: "waiting", fill: 0 }, "you can still open it"],
];

function guidanceSwitch(student: Student): unknown {
  return html`<button class="switch" role="switch" aria-label="Guidance" aria-checked=${student.on}
    title="Switch guidance ${student.on ? "off" : "on"}" @click=${() => student.switch(!student.on)}></button>`;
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
          ${quiet ? nothing : html`<h3>Guidance</h3>`}
          <button class="text unfold" aria-expanded=${this.state.unfolded} @click=${unfold}>${quiet ? "Guidance" : "Your record"}${icon("down")}</button>
          ${quiet && !this.state.unfolded ? nothing : guidanceSwitch(student)}
        </div>
        ${this.state.unfolded ? this.record() : nothing}
        ${shownProgress ? this.total(shownProgress) : nothing}
        ${shownProgress || this.state.unfolded ? storageWarning(student) : nothing}
      </section>
      ${shownProgress ? [this.next(shownProgress), goals(student.study).map((id) => this.readingList(shownProgress, id))] : nothing}`;
  }

  private total({ finished, total, ready, course }: Progress): unknown {
    const open = course.hasPrerequisites && ready.length ? ` · ${figure(ready.length)} ready` : "";
    return html`<div class="meter" aria-hidden="true">
        <span .style=${`width:${finished ? Math.max(1.5, (100 * finished) / total) : 0}%`}></span>
      </div>
      <p class="soft total">${figure(finished)} of ${counted(total, "topic")} done${open}</p>`;
  }

  private next(progress: Progress): unknown {
    const { store } = this.student;
    const { course } = progress;
    if (!course.hasPrerequisites && !course.nested) return nothing;
    // Without prerequisites the guide has no names, and those on the disc have to do.
    const nameOf = (order: number): string | undefined =>
      course.ref(order).name || store.placeOf(course.ids[order])?.name;
    const next = course.hasPrerequisites ? progress.next(Infinity) : progress.next(FIRST_NEXT).filter(nameOf);
    if (!next.length) return nothing;
    const [shown, more] = this.lists.cut("next", next, FIRST_NEXT);
    const row = (order: number): unknown => {
      const status = progress.status(order);
      return html`<li><button class="row" @click=${() => store.visit(course.ids[order])}>
        ${statusIcon(status, WORDS[status.state])}<span dir="auto">${nameOf(order)}</span>
      </button></li>`;
    };
    return html`<section class="next"><h3>Next</h3><ul aria-label="Next">${shown.map(row)}</ul>${more}</section>`;
  }

  private readingList(progress: Progress, id: string): unknown {
    const { student } = this;
    const goal = progress.course.orderOf(id);
    if (goal < 0 || !progress.course.hasPrerequisites) return nothing;
    const topic = progress.course.ref(goal);
    const steps = progress.isDone(goal) ? [] : [...progress.path(goal), goal];
    const [first, more] = this.lists.cut(`reading ${id}`, steps, FIRST_STEPS);
    const shown = student.goal === id;
    return html`<section class="reading-list">
      <div class="heading">
        <h3>Reading list</h3>
        ${
          steps.length > 1
            ? html`<button class="text" @click=${() => student.showPath(shown ? null : id)}
                >${shown ? "Hide the path" : "Show on the disc"}</button>`
            : nothing
        }
        ${iconButton("close", `Remove the reading list for ${topic.name}`, () => student.keepList(id, false))}
      </div>
      <p class="soft">To ${topicLink(student.store, topic)}: ${steps.length ? `${figure(steps.length)} to go` : "all done"}</p>
      <ol class="steps" aria-label="Reading list for ${topic.name}">
        ${first.map((order) => html`<li>${statusLink(student.store, progress, order)}</li>`)}
      </ol>
      ${more}
    </section>`;
  }

  private record(): unknown {
    const { student } = this;
    const { disc, delivery } = student.store;
    const choose = (event: Event): void =>
      (event.currentTarget as Element).parentElement?.querySelector("input")?.click();
    const erase = (): void => {
      this.state.erasing = false;
      student.erase();
    };
    return html`<div class="record">
      <ul class="key">
        ${KEY.slice(0, disc?.scene.map.prerequisites ? 4 : 2).map(
          ([status, meaning]) =>
            html`<li>${statusIcon(status)}<span><b>${WORDS[status.state]}</b>: ${meaning}</span></li>`,
        )}
      </ul>
      <p>${
        delivery.portal
          ? "Your learning platform keeps your record, and is told how much you have done."
          : "Your record stays in this browser. Nothing of it is sent anywhere."
      }</p>
      <div class="actions">
        <button class="small" ?disabled=${!student.hasRecord} @click=${() => this.export()}>Export</button>
        <button class="small" @click=${choose}>Import</button>
        <button class="small" ?disabled=${!student.hasRecord} aria-expanded=${this.state.erasing}
          @click=${() => this.ask(!this.state.erasing)}>Erase</button>
        <input type="file" accept=".json,application/json" hidden @change=${(event: Event) => this.import(event)}>
      </div>
      ${
        this.state.erasing
          ? html`<div class="actions" role="alert">
              <p>Erase your progress and reading lists on this map? This cannot be undone.</p>
              <button class="small danger" @click=${erase}>Erase everything</button>
              <button class="small" @click=${() => this.ask(false)}>Keep it</button>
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
      if (file.size > LARGEST_FILE_BYTES) throw new Error("It is too large to be a record of progress.");
      student.store.notify(await student.import(await file.text()));
    } catch (error) {
      const advice = "Your record is unchanged. Choose a file that Export has saved.";
      student.store.notify(`${file.name} cannot be imported. ${(error as Error).message} ${advice}`);
    }
  }
}
