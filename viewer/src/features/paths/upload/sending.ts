/** Sends a table to the server, and sends it again with the answers to what the server asks about it. */

import { html, nothing } from "lit";
import { ref } from "lit/directives/ref.js";
import type { LogChoice, LogQuestion, LogQuestions } from "../../../data/types";
import { explained } from "../../../localisation/errors";
import type { Store } from "../../../state/store";
import { t } from "../messages";
import { dates } from "../wording";

export type Answers = Record<string, string>;

interface State {
  file: File | null;
  answers: Answers;
  questions: LogQuestion[];
  busy: boolean;
  failure: string | null;
}

const BLANK: State = { file: null, answers: {}, questions: [], busy: false, failure: null };

function choice({ option }: LogQuestion, { value, examples }: LogChoice): unknown {
  const isDate = option === "dates" || option === "year" || option === "term";
  const name =
    option === "dates"
      ? t(`question.${value as "dmy" | "mdy" | "ymd"}`)
      : option === "term"
        ? t("question.term.choice", { term: value })
        : value;
  const shown =
    isDate && examples.length ? dates(examples[0], examples[examples.length - 1]) : examples.join(", ");
  return html`<label><input type="radio" name=${option} value=${value} required />
    <bdi>${name}</bdi> <bdi class="soft">${shown}</bdi></label>`;
}

/** On a phone, the questions come up below the screen's edge. */
function focusFirstChoice(form?: Element): void {
  if (form) requestAnimationFrame(() => form.querySelector("input")?.focus());
}

export class Sending<Reply extends object> {
  readonly state: State;

  constructor(
    store: Store,
    private readonly post: (form: FormData, answers: Answers) => Promise<Reply | LogQuestions>,
    private readonly done: (reply: Reply) => void,
  ) {
    this.state = store.observe(BLANK);
  }

  reset(): void {
    Object.assign(this.state, BLANK);
  }

  /** Earlier answers hold for the same file. */
  async send(answers: Answers, file = this.state.file): Promise<void> {
    const { state } = this;
    if (!file || state.busy) return;
    const all = { ...(file === state.file ? state.answers : {}), ...answers };
    Object.assign(state, BLANK, { file, answers: all, busy: true });
    const form = new FormData();
    form.set("file", file);
    try {
      const reply = await this.post(form, all);
      if ("questions" in reply) state.questions = reply.questions;
      else this.done(reply);
    } catch (error) {
      // Only the server's own words have the line and the remedy.
      state.failure = [...new Set([explained(error), (error as Error).message])].join(" ");
    }
    state.busy = false;
  }

  render(label: string): unknown {
    const { file, busy, failure, questions } = this.state;
    const chosen = ({ target }: Event): void => {
      const input = target as HTMLInputElement;
      if (input.files?.length) void this.send({}, input.files[0]);
      // So that a file that was mended can be chosen again.
      input.value = "";
    };
    const dropped = (event: DragEvent): void => {
      event.preventDefault();
      if (event.dataTransfer?.files.length) void this.send({}, event.dataTransfer.files[0]);
    };
    return html`<label class="paths-drop" @dragover=${(event: Event) => event.preventDefault()} @drop=${dropped}>
        <input type="file" class="visually-hidden" aria-label=${label} @change=${chosen} />
        <b>${label}</b><bdi class="soft">${file?.name ?? t("upload.drop")}</bdi>
      </label>
      <div role="status">${busy ? html`<p class="paths-waiting"><progress aria-label=${t("upload.busy")}></progress>${t("upload.busy")}</p>` : nothing}</div>
      ${failure ? html`<p class="paths-failure" role="alert">${failure}</p>` : nothing}
      ${questions.length ? this.asking(questions) : nothing}`;
  }

  private asking(questions: LogQuestion[]): unknown {
    const answer = (event: SubmitEvent): void => {
      event.preventDefault();
      void this.send(Object.fromEntries(new FormData(event.target as HTMLFormElement)) as Answers);
    };
    return html`<form class="paths-questions" @submit=${answer} ${ref(focusFirstChoice)}>
      ${questions.map(
        (question) => html`<fieldset>
          <legend>${t(`question.${question.option}`, { example: question.example })}</legend>
          ${question.choices.map((each) => choice(question, each))}
        </fieldset>`,
      )}
      <button class="small">${t("question.send")}</button>
    </form>`;
  }
}
