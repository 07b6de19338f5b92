/** The short list of what to act on. Each entry leads to its topic. */

import { html, nothing } from "lit";
import type { Located, ThingsToActOn } from "../../../data/types";
import { common } from "../../../localisation/messages";
import type { Store } from "../../../state/store";
import { topicLink, whereIs } from "../../../ui/widgets";
import { headcount } from "../figures";
import { t } from "../messages";

const FEW = 2;

/** A book has many a "Summary". */
export function qualified(store: Store, topic: Located): Located {
  const hasNamesake = store.disc?.segments.some(({ id, name }) => name === topic.name && id !== topic.id);
  return hasNamesake ? { qualifier: whereIs(store, topic), ...topic } : topic;
}

export class Advice {
  private readonly state: { all: boolean };

  constructor(private readonly store: Store) {
    this.state = store.observe({ all: false });
  }

  render(things: ThingsToActOn, rounded: boolean): unknown {
    const { store, state } = this;
    const students = (count: number): string => `${rounded ? "≈\u00a0" : ""}${t("students", { count })}`;
    const row = (what: unknown, howMany: string): unknown =>
      html`<li><span>${what}</span><span class="soft">${howMany}</span></li>`;
    const link = (topic: Located): unknown => topicLink(store, qualified(store, topic));
    const groups: Record<keyof ThingsToActOn, unknown[]> = {
      stuck: things.stuck.map((each) => row(link(each.topic), students(each.students))),
      skipped: things.skipped.map((each) => {
        const [part, whole] = [each.students, each.passed].map((count) => headcount(count, rounded));
        return row(link(each.topic), t("partOf", { part, whole }));
      }),
      early: things.early.map((each) =>
        row(
          t.parts("before", { topic: link(each.topic), prerequisite: link(each.prerequisite) }),
          students(each.students),
        ),
      ),
      searches: things.searches.map(({ text, count }) =>
        row(
          html`<button class="text" @click=${() => store.find(text)}><q><bdi>${text}</bdi></q></button>`,
          `${rounded ? "≈\u00a0" : ""}${t("times", { count })}`,
        ),
      ),
    };
    const filled = (Object.keys(groups) as (keyof ThingsToActOn)[]).filter((kind) => groups[kind].length);
    const further = filled.reduce((sum, kind) => sum + Math.max(0, groups[kind].length - FEW), 0);
    const toggle = (): void => {
      state.all = !state.all;
    };
    return html`<section class="class-advice">
      <div class="heading">
        <h3>${t("advice")}</h3>
        ${further ? html`<button class="text" aria-expanded=${state.all} @click=${toggle}>${state.all ? t("fewer") : common("more", { count: further })}</button>` : nothing}
      </div>
      ${filled.length ? nothing : html`<p class="soft">${t("advice.none")}</p>`}
      ${filled.map((kind) => html`<h4>${t(`advice.${kind}`)}</h4><ul>${groups[kind].slice(0, state.all ? undefined : FEW)}</ul>`)}
    </section>`;
  }
}
