/** At the end of a selected topic's panel: the topics that are most like it, or like the pinned ones. */

import { html, nothing } from "lit";
import { ref } from "lit/directives/ref.js";
import { kept } from "../../../caches";
import type { Located, Pulls, Similar, Topic } from "../../../data/types";
import { explained } from "../../../localisation/errors";
import { common } from "../../../localisation/messages";
import { decimal, isolated } from "../../../localisation/translator";
import type { Details } from "../../../state/details";
import { topicLink } from "../../../ui/widgets";
import type { ShortLists } from "../panel/short-lists";
import { stateWord, statusIcon } from "../progress/icons";
import type { Student } from "../student";
import { Chart, type Plot } from "./chart";
import { t } from "./messages";
import { placeByPull } from "./vibe";

const FIRST_SHOWN = 5;
const MOST_WORDS = 4;
const MOST_KEPT = 50;

type Reply = Similar | Pulls;

export class SimilarTopics {
  private readonly state: {
    /** By the ids that were asked about. Null while a reply is awaited. */
    replies: ReadonlyMap<string, Reply | Error | null>;
    charted: boolean;
    /** Whether to scroll the comparison of the pinned topics into sight. */
    comparing: boolean;
  };
  /** The store makes new details for each revision and presentation of the map. */
  private details: Details | null = null;
  private readonly plots = new WeakMap<Reply, Plot>();
  private readonly chart: Chart;

  constructor(
    private readonly student: Student,
    private readonly lists: ShortLists,
  ) {
    this.state = student.store.observe({ replies: new Map(), charted: false, comparing: false });
    this.chart = new Chart(student);
  }

  /** The pinned topics, if there are enough to compare. The ids of groups and ranges begin with a tilde. */
  private get poles(): string[] {
    const poles = this.student.store.view.pins.filter((id) => !id.startsWith("~"));
    return poles.length > 1 ? poles : [];
  }

  compareButton(): unknown {
    const compare = (): void => {
      this.student.store.hover(null);
      this.state.comparing = true;
    };
    return this.poles.length
      ? html`<button class="text raises" @click=${compare}>${t("compare")}</button>`
      : nothing;
  }

  render(topic: Topic): unknown {
    const { poles } = this;
    if (!poles.length && topic.kind !== "topic") return nothing;
    const ids = poles.length ? poles : [topic.id];
    const reply = this.reply(ids);
    if (!reply) return nothing;
    if (reply instanceof Error) {
      return html`<section class="similar"><h3>${t("similar")}</h3>
        <p class="soft">${explained(reply)} <button class="text" @click=${() => this.ask(ids)}>${common("tryAgain")}</button></p>
      </section>`;
    }
    return "poles" in reply ? this.between(reply) : this.around(reply);
  }

  private around(reply: Similar): unknown {
    const { results } = reply;
    // In a small map even the least similar topic is on the list.
    const different = results.some(({ id }) => id === reply.different?.id) ? null : reply.different;
    if (!results.length && !different) return nothing;
    const [shown, more] = this.lists.cut("similar", results, FIRST_SHOWN);
    const { charted } = this.state;
    const toggle = (): void => {
      this.state.charted = this.chart.wanted = !charted;
    };
    const row = (result: Similar["results"][0]): unknown =>
      this.row(
        result,
        html`<span class="visually-hidden">${t("shares")} </span>${result.shared.slice(0, MOST_WORDS).map(isolated).join(" · ")}`,
        html`<span class="score" title=${t("score")}>${decimal(result.score)}</span>`,
      );
    return html`<section class="similar">
      <div class="heading">
        <h3>${t("similar")}</h3>
        ${results.length ? html`<button class="text" aria-expanded=${charted} @click=${toggle}>${t(charted ? "hideMap" : "showMap")}</button>` : nothing}
      </div>
      ${charted && results.length ? this.chart.render(kept(this.plots, reply, () => ({ ...reply, poles: 1 }))) : nothing}
      ${
        results.length
          ? html`<p class="caption"><span>${t("order")}</span><span>${t("unit")}</span></p>
              <ul aria-label=${t("similar")}>${shown.map(row)}</ul>`
          : html`<p class="soft">${t("none")}</p>`
      }
      ${more}
      ${different ? html`<p class="names different">${t.parts("different", { topic: topicLink(this.student.store, different) })}</p>` : nothing}
    </section>`;
  }

  private between(reply: Pulls): unknown {
    const { poles, nodes } = reply;
    const [shown, more] = this.lists.cut("similar", nodes, FIRST_SHOWN);
    const plot = kept(this.plots, reply, () => ({ ...placeByPull(reply), poles: poles.length }));
    const row = (node: Pulls["nodes"][0]): unknown => {
      const pulls = node.pulls.flatMap((pull, at) =>
        pull ? `${isolated(poles[at].name)}\u00a0${decimal(pull)}` : [],
      );
      return this.row(node, pulls.join(" · "), nothing);
    };
    return html`<section class="similar">
      <h3 tabindex="-1" ${ref(this.state.comparing ? this.arrive : undefined)}>${t("between")}</h3>
      ${
        nodes.length
          ? html`<p class="caption">${t("pulled")}</p>
              ${this.chart.render(plot)}
              <p class="caption">${t("orderBetween")}</p>
              <ul aria-label=${t("between")}>${shown.map(row)}</ul>`
          : html`<p class="soft">${t("noneBetween")}</p>`
      }
      ${more}
    </section>`;
  }

  /** Not scrollIntoView, which would also scroll a page that embeds the viewer. */
  private readonly arrive = (heading?: Element): void => {
    if (!(heading instanceof HTMLElement)) return;
    requestAnimationFrame(() => {
      const panel = heading.closest(".panel");
      panel?.scrollBy(0, heading.getBoundingClientRect().top - panel.getBoundingClientRect().top - 8);
      heading.focus({ preventScroll: true });
      this.state.comparing = false;
    });
  };

  private row(topic: Located, note: unknown, score: unknown): unknown {
    const status = this.student.progress?.status(topic.order);
    return html`<li>
      ${status ? statusIcon(status, stateWord(status.state)) : nothing}
      <span>${topicLink(this.student.store, topic)} <span class="shared">${note}</span></span>
      ${score}
    </li>`;
  }

  private reply(ids: string[]): Reply | Error | null {
    const { state } = this;
    const { details } = this.student.store;
    if (details !== this.details || state.replies.size > MOST_KEPT) state.replies = new Map();
    this.details = details;
    if (!state.replies.has(ids.join("\n"))) this.ask(ids);
    return state.replies.get(ids.join("\n")) ?? null;
  }

  private ask(ids: string[]): void {
    const { state, details } = this;
    const { delivery, presentation } = this.student.store;
    const settle = (reply: Reply | Error | null): void => {
      if (details === this.details) state.replies = new Map(state.replies).set(ids.join("\n"), reply);
    };
    settle(null);
    const { source } = delivery;
    (ids.length > 1 ? source.pulls(ids, presentation) : source.similar(ids[0], presentation)).then(
      settle,
      settle,
    );
  }
}
