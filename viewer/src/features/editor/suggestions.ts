/** Links that similarity suggests, above a threshold that is chosen over the histogram of the scores. */

import { html, nothing, svg } from "lit";
import type { Suggestions as Reply, SuggestedLink } from "../../data/types";
import { topicButton, waiting } from "./controls";
import { CROSS_REFERENCE, type Edit, REQUIRES } from "./edit";
import { t } from "./messages";
import { type Question, ReviewList } from "./review-list";
import { Fetched, type Session } from "./session";

const percent = (score: number): number => Math.round(100 * score);

/** The weakest scores are by far the most, so a bar grows with the logarithm. */
function histogram(counts: number[], threshold: number): unknown {
  const highest = Math.log1p(Math.max(1, ...counts));
  const bars = counts.map((count, at) => {
    const height = Math.log1p(count) / highest;
    const taken = (at + 0.5) / counts.length >= threshold;
    return svg`<rect class=${taken ? "taken" : ""} x=${at + 0.06} width="0.88" y=${1 - height} height=${height}>
      <title>${t("pairs", { count })}</title></rect>`;
  });
  return html`<svg viewBox="0 0 ${counts.length} 1" preserveAspectRatio="none" role="img" aria-label=${t("histogram")}>${bars}</svg>`;
}

export class Suggestions {
  private readonly reply: Fetched<Reply>;
  private readonly list: ReviewList;
  /** Where the slider is, and where it was last let go. */
  private readonly state: { slid?: number; threshold?: number };

  constructor(private readonly session: Session) {
    this.reply = new Fetched(session);
    this.list = new ReviewList(session);
    this.state = session.store.observe({});
  }

  get current(): Reply | null {
    return this.reply.get("/suggestions", { threshold: this.state.threshold });
  }

  render(): unknown {
    const { state, current: reply } = this;
    if (!reply) return waiting();
    const threshold = state.slid ?? reply.threshold;
    const slide = (field: "slid" | "threshold") => (event: Event) => {
      state[field] = (event.target as HTMLInputElement).valueAsNumber / 100;
    };
    const questions = reply.links.map((link) => this.question(link));
    return html`<div class="threshold">
        <p class="soft">${t("histogram")}</p>
        ${histogram(reply.histogram, threshold)}
        <input type="range" min="0" max="100" aria-label=${t("threshold")} .value=${String(percent(threshold))}
          @input=${slide("slid")} @change=${slide("threshold")} />
        <p class="axis soft"><span>0</span><b>${t("threshold")}: ${percent(threshold)}</b><span>100</span></p>
      </div>
      <p class="soft" role="status">${t("suggestions.above", { count: reply.above })}
        ${reply.links.length < reply.above ? t("suggestions.shown", { count: reply.links.length }) : nothing}</p>
      ${questions.length ? this.list.render(reply, questions) : nothing}`;
  }

  private question({ from, to, score, shared }: SuggestedLink): Question {
    const { session } = this;
    const ends = { from: from.id, to: to.id };
    const link = (type: string): Edit[] => [{ op: "link", ...ends, type }];
    return {
      id: JSON.stringify(ends),
      content: html`${topicButton(session, from, "select")} → ${topicButton(session, to, "select")}
        <span class="tag">${percent(score)}</span>
        <p class="excerpt" dir="auto">${shared.join(" · ")}</p>`,
      answers: [
        { label: t("link"), key: "k", edits: link(CROSS_REFERENCE) },
        { label: t("drop"), key: "d", edits: [{ op: "dismiss", ...ends }] },
        { label: t("asPrerequisite"), edits: link(REQUIRES) },
      ],
    };
  }
}
