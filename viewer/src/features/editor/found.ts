/** The review of the concepts and links that were found in the text. */

import { html, nothing } from "lit";
import type { EditorLink, FoundConcept, FoundReview } from "../../data/types";
import { button, topicButton, waiting } from "./controls";
import { CROSS_REFERENCE, type Edit, REQUIRES } from "./edit";
import { t } from "./messages";
import { type Question, ReviewList } from "./review-list";
import { Fetched, type Session } from "./session";

const MOST_MERGES = 2;

export class Found {
  private readonly review: Fetched<FoundReview>;
  private readonly list: ReviewList;
  private readonly state: { links: boolean };

  constructor(private readonly session: Session) {
    this.review = new Fetched(session);
    this.list = new ReviewList(session);
    this.state = session.store.observe({ links: false });
  }

  render(): unknown {
    const { state, session } = this;
    const review = this.review.get("/found");
    if (!review) return waiting();
    if (!review.concepts.length && !review.links.length) return html`<p class="soft">${t("found.none")}</p>`;
    const choice = (label: string, links: boolean): unknown =>
      html`<button class="small" aria-pressed=${state.links === links} @click=${() => Object.assign(state, { links })}>${label}</button>`;
    const keepAll = (): unknown => session.edit(review.concepts.map(({ id }) => ({ op: "keep", id })));
    const questions = state.links
      ? review.links.map((link) => this.link(link))
      : review.concepts.map((concept) => this.concept(concept));
    return html`<div class="buttons">
        ${choice(t("found.concepts", { count: review.concepts.length }), false)}
        ${choice(t("found.links", { count: review.links.length }), true)}
        ${state.links || !review.concepts.length ? nothing : button(t("keepAll"), keepAll, "text")}
      </div>
      <p class="soft">${t("found.advice")}</p>
      ${this.list.render(review, questions)}`;
  }

  private concept(concept: FoundConcept): Question {
    const { id, home, description, mentions, similar } = concept;
    return {
      id,
      content: html`${topicButton(this.session, concept, "select")}
        <span class="soft">${home ? html`<bdi>${home.name}</bdi> · ` : nothing}${t("mentions", { count: mentions })}</span>
        <p class="excerpt" dir="auto">${description}</p>`,
      answers: [
        { label: t("keep"), key: "k", edits: [{ op: "keep", id }] },
        { label: t("drop"), key: "d", edits: [{ op: "delete", id }] },
        ...similar.slice(0, MOST_MERGES).map((other, at) => ({
          label: t("mergeWith", { name: other.name }),
          key: at ? undefined : ("m" as const),
          edits: [{ op: "merge", id, into: other.id } as const],
        })),
      ],
    };
  }

  private link({ from, to, type, concepts }: EditorLink): Question {
    const { session } = this;
    const ends = { from: from.id, to: to.id };
    const unlink: Edit = { op: "unlink", ...ends, type: type.id };
    const keptAs = (kept: string): Edit[] => [unlink, { op: "link", ...ends, type: kept }];
    return {
      id: JSON.stringify(unlink),
      content: html`${topicButton(session, from, "select")} <span class="soft">${type.name}</span> ${topicButton(session, to, "select")}
        <p class="excerpt" dir="auto">${concepts?.map(({ name }) => name).join(" · ")}</p>`,
      answers: [
        { label: t("keep"), key: "k", edits: keptAs(CROSS_REFERENCE) },
        { label: t("drop"), key: "d", edits: [unlink] },
        { label: t("asPrerequisite"), edits: keptAs(REQUIRES) },
      ],
    };
  }
}
