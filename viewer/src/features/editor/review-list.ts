/** A list that is worked through: each row is answered by a button or its key, and then goes. */

import { html, nothing } from "lit";
import { repeat } from "lit/directives/repeat.js";
import { more, ROWS_AT_ONCE } from "./controls";
import type { Edit } from "./edit";
import type { Session } from "./session";

export interface Answer {
  label: string;
  key?: "k" | "d" | "m";
  edits: Edit[];
}

export interface Question {
  id: string;
  content: unknown;
  answers: Answer[];
}

export class ReviewList {
  private readonly state: { answered: ReadonlySet<string>; shown: number };
  private source: object | null = null;

  constructor(private readonly session: Session) {
    this.state = session.store.observe({ answered: new Set(), shown: ROWS_AT_ONCE });
  }

  /** Rows that were answered stay away until there is a new `source` of the questions, which knows of the answers. */
  render(source: object, questions: Question[]): unknown {
    const { state } = this;
    if (source !== this.source && !this.session.state.saving) {
      this.source = source;
      if (state.answered.size) state.answered = new Set();
    }
    const open = questions.filter(({ id }) => !state.answered.has(id));
    const rows = repeat(
      open.slice(0, state.shown),
      ({ id }) => id,
      (question) => this.row(question),
    );
    const showMore = (): void => {
      state.shown += ROWS_AT_ONCE;
    };
    return open.length
      ? html`<ul class="review">${rows}</ul>${more(open.length - state.shown, showMore)}`
      : nothing;
  }

  private row({ id, content, answers }: Question): unknown {
    const press = (event: KeyboardEvent): void => {
      if (event.ctrlKey || event.metaKey || event.altKey) return;
      const row = event.currentTarget as HTMLElement;
      const answer = answers.find(({ key }) => key === event.key);
      const neighbour = { ArrowDown: row.nextElementSibling, ArrowUp: row.previousElementSibling }[event.key];
      if (!answer && !neighbour) return;
      event.preventDefault();
      if (answer) this.answer(id, answer, row);
      else focusRow(neighbour);
    };
    const button = (answer: Answer): unknown =>
      html`<button class="small" aria-keyshortcuts=${answer.key ?? nothing}
        @click=${(event: Event) => this.answer(id, answer, (event.target as Element).closest("li"))}>${answer.label}</button>`;
    return html`<li @keydown=${press}><div>${content}</div><div class="buttons">${answers.map(button)}</div></li>`;
  }

  private async answer(id: string, { edits }: Answer, row: Element | null): Promise<void> {
    const { state } = this;
    focusRow(row?.nextElementSibling ?? row?.previousElementSibling);
    state.answered = new Set([...state.answered, id]);
    if (await this.session.edit(edits)) return;
    state.answered = new Set([...state.answered].filter((other) => other !== id));
  }
}

const focusRow = (row: Element | null | undefined): void =>
  row?.querySelector<HTMLElement>(".buttons button")?.focus();
