/** At the end of a locked topic's panel: the topics that are most like it, as a list and as a flat map. */

import { html, nothing } from "lit";
import type { Similar, Topic } from "../../../data/types";
import type { Details } from "../../../state/details";
import { topicLink } from "../../../ui/widgets";
import type { ShortLists } from "../panel/short-lists";
import { stateWord, statusIcon } from "../progress/icons";
import type { Student } from "../student";
import { Chart } from "./chart";

const FIRST_SHOWN = 5;
const MOST_stateWord = 4;
const MOST_KEPT = 50;

export class SimilarTopics {
  private readonly state: {
    /** Null while a reply is awaited. */
    replies: ReadonlyMap<string, Similar | Error | null>;
    charted: boolean;
  };
  /** The store makes new details for each revision and presentation of the map. */
  private details: Details | null = null;
  private readonly chart: Chart;

  constructor(
    private readonly student: Student,
    private readonly lists: ShortLists,
  ) {
    this.state = student.store.observe({ replies: new Map(), charted: false });
    this.chart = new Chart(student);
  }

  render(topic: Topic): unknown {
    const { store } = this.student;
    const reply = this.reply(topic.id);
    if (!reply) return nothing;
    if (reply instanceof Error) {
      return html`<section class="similar"><h3>Similar topics</h3>
        <p class="soft">${reply.message} <button class="text" @click=${() => this.ask(topic.id)}>Try again</button></p>
      </section>`;
    }
    const { results } = reply;
    // In a small map even the least similar topic is on the list.
    const different = results.some(({ id }) => id === reply.different?.id) ? null : reply.different;
    if (!results.length && !different) return nothing;
    const [shown, more] = this.lists.cut("similar", results, FIRST_SHOWN);
    const toggle = (): void => {
      this.state.charted = !this.state.charted;
      this.chart.wanted = this.state.charted;
    };
    return html`<section class="similar">
      <div class="heading">
        <h3>Similar topics</h3>
        ${
          results.length
            ? html`<button class="text" aria-expanded=${this.state.charted} @click=${toggle}
                >${this.state.charted ? "Hide map" : "Show map"}</button>`
            : nothing
        }
      </div>
      ${this.state.charted && results.length ? this.chart.render(reply) : nothing}
      ${
        results.length
          ? html`<ul aria-label="Similar topics">${shown.map((result) => this.row(result))}</ul>`
          : html`<p class="soft">No other topic shares a word with this one.</p>`
      }
      ${more}
      ${different ? html`<p class="names different">Something different: ${topicLink(store, different)}</p>` : nothing}
    </section>`;
  }

  private row(result: Similar["results"][0]): unknown {
    const status = this.student.progress?.status(result.order);
    return html`<li>
      ${status ? statusIcon(status, stateWord(status.state)) : nothing}
      <span>${topicLink(this.student.store, result)}
        <span class="shared" dir="auto"><span class="visually-hidden">shares </span>${result.shared.slice(0, MOST_stateWord).join(" · ")}</span>
      </span>
      <span class="score" title="Similarity, from 0 to 1">${result.score.toFixed(2)}</span>
    </li>`;
  }

  private reply(id: string): Similar | Error | null {
    const { state } = this;
    const { details } = this.student.store;
    if (details !== this.details || state.replies.size > MOST_KEPT) state.replies = new Map();
    this.details = details;
    if (!state.replies.has(id)) this.ask(id);
    return state.replies.get(id) ?? null;
  }

  private ask(id: string): void {
    const { state, details } = this;
    const { store } = this.student;
    const settle = (reply: Similar | Error | null): void => {
      if (details === this.details) state.replies = new Map(state.replies).set(id, reply);
    };
    settle(null);
    store.delivery.source.similar(id, store.presentation).then(settle, settle);
  }
}
