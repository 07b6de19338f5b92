/** The pane beside the disc: which class, what to do with it, and its figures. */

import { html, nothing } from "lit";
import { guard } from "lit/directives/guard.js";
import type { SourceError } from "../../../data/errors";
import type { ClassInfo, Theme } from "../../../data/types";
import { explained } from "../../../localisation/errors";
import type { Store } from "../../../state/store";
import type { Classes } from "../classes";
import { headcount, isCount, type Measure } from "../figures";
import { icon } from "../icons";
import type { Lecture } from "../lecture";
import { t } from "../messages";
import type { Monitor } from "../monitor";
import { Advice } from "./advice";
import type { Dialogs } from "./dialogs";
import { nameOf } from "./forms";
import { Roster } from "./roster";
import { chapterFigures, topicFigures } from "./topic-figures";

const isAway = (error: unknown): boolean => (error as SourceError).code === "record-away";

const waiting = (): unknown => html`<progress class="late" aria-label=${t("loading")}></progress>`;

const explanation = (title: string, text: string): unknown =>
  html`<section class="class-empty"><h2>${title}</h2><p>${text}</p></section>`;

export class Pane {
  private readonly state: { measure: Measure };
  private readonly roster: Roster;
  private readonly advice: Advice;

  constructor(
    private readonly store: Store,
    private readonly classes: Classes,
    private readonly dialogs: Dialogs,
    private readonly lecture: Lecture,
  ) {
    this.state = store.observe({ measure: "opened" });
    this.roster = new Roster(store);
    this.advice = new Advice(store);
  }

  get measure(): Measure {
    return this.state.measure;
  }

  /** Another class may not have the figure that was shown. */
  suit({ counts }: Monitor): void {
    const { measure } = this;
    if (isCount(measure) && !counts.includes(measure)) this.state.measure = "opened";
  }

  render(monitor: Monitor | null, theme: Theme): unknown {
    const { chosen, list } = this.classes;
    const letGo = ({ key }: KeyboardEvent): void => {
      if (key === "Escape" && monitor) Object.assign(monitor.choices, { kept: null, pointed: null });
    };
    return html`<section class="class-view" aria-label=${t("title")} @keydown=${letGo}>
      ${list.value?.length ? this.head(list.value, chosen, monitor) : nothing}
      <div class="class-page" tabindex="0" role="group" aria-label=${t("figures")}>
        ${chosen && monitor ? this.page(chosen, monitor, theme) : this.withoutClass()}
        ${monitor?.hasBegun ? html`<p class="class-caveat"><b>${t("caveat.first")}</b> ${monitor.counts.length > 1 ? t("caveat") : nothing}</p>` : nothing}
      </div>
    </section>`;
  }

  private head(all: ClassInfo[], chosen: ClassInfo | undefined, monitor: Monitor | null): unknown {
    const { classes, dialogs } = this;
    const tool = (name: "plus" | "settings", kind: "new" | "settings"): unknown =>
      html`<button class="plain" title=${t(kind)} aria-label=${t(kind)} @click=${() => dialogs.show(kind)}>${icon(name)}</button>`;
    const option = (info: ClassInfo): unknown =>
      html`<option value=${info.id} .selected=${info === chosen}>${nameOf(info)}</option>`;
    return html`<div class="class-head">
      <select aria-label=${t("class")} dir="auto" @change=${(event: Event) => classes.choose((event.target as HTMLSelectElement).value)}>
        ${chosen ? nothing : html`<option selected disabled>${t("class")}</option>`}${all.map(option)}
      </select>
      ${chosen ? tool("settings", "settings") : nothing}${tool("plus", "new")}
      ${chosen && monitor ? html`<p class="soft">${summary(chosen, monitor)}</p>` : nothing}
    </div>`;
  }

  private withoutClass(): unknown {
    const { list } = this.classes;
    if (list.error) return failure(list.error);
    if (!list.value) return waiting();
    return html`${explanation(t("first"), t("first.about"))}
      ${this.dialogs.isOpen ? nothing : this.dialogs.forms.newClass(() => this.dialogs.show("invite"))}
      ${this.dialogs.upload()}`;
  }

  private page(info: ClassInfo, monitor: Monitor, theme: Theme): unknown {
    const { store } = this;
    const { figures, error, isStale, totalsOnly } = monitor;
    if (!figures) return error ? failure(error) : waiting();
    const [presence, things] = [monitor.presence.value, monitor.advice.value];
    return html`
      ${isStale ? html`<p class="class-warning" role="alert">${isAway(error) ? t("away.stale") : `${explained(error)} ${t("stale")}`}</p>` : nothing}
      ${this.actions(info, monitor)}
      ${
        monitor.hasBegun
          ? html`${this.measures(monitor)}${topicFigures(store, monitor, !isCount(this.measure), theme)}
            ${presence?.students.length ? this.roster.render(monitor, presence, this.measure === "stuck", theme) : nothing}
            ${totalsOnly ? html`<p class="soft">${t("totalsOnly.shown")}</p>` : nothing}
            ${things ? this.advice.render(things, totalsOnly) : nothing}
            ${guard([figures], () => chapterFigures(store, figures, monitor.counts))}`
          : emptiness(info, figures.n)
      }`;
  }

  private actions({ id, kind, link }: ClassInfo, monitor: Monitor): unknown {
    const invite = html`<button class="small ${monitor.hasBegun ? "" : "leads"}" @click=${() => this.dialogs.show("invite")}>${icon("invite")}${t("invite")}</button>`;
    const paths = html`<button class="small" @click=${() => this.store.showPaths({ classId: id })}>${icon("paths")}${t("paths")}</button>`;
    return html`<p class="class-buttons">
      ${kind === "simulated" ? html`<b class="class-warning">${t("simulated.about")}</b>` : nothing}
      ${link ? invite : nothing}${kind === "link" || kind === "portal" ? this.lecture.button(id) : nothing}${monitor.hasBegun ? paths : nothing}
    </p>`;
  }

  private measures({ choices, counts }: Monitor): unknown {
    const { measure } = this;
    const button = (text: string, to: Measure, on = to === measure): unknown => {
      const choose = (): void => {
        this.state.measure = to;
        choices.kept = null;
      };
      return html`<button aria-pressed=${on} @click=${choose}>${text}</button>`;
    };
    const weeks = !isCount(measure);
    return html`<div class="class-measures" role="group" aria-label=${t("colourBy")}>
      <p>${counts.map((count) => button(t(`measure.${count}`), count))}${button(t("measure.week"), weeks ? measure : "blended", weeks)}</p>
      ${weeks ? html`<p>${button(t("measure.blended"), "blended")}${button(t("measure.woven"), "woven")}</p>` : nothing}
    </div>`;
  }
}

function failure(error: unknown): unknown {
  const [title, text] = isAway(error) ? [t("away"), t("away.about")] : [t("failed"), explained(error)];
  return html`<div role="alert">${explanation(title, text)}</div>`;
}

function summary({ kind, totalsOnly }: ClassInfo, { present, presence }: Monitor): string {
  const n = present.value?.n;
  const here = presence.value?.present;
  const about = totalsOnly ? "≈\u00a0" : "";
  return [
    n === null ? t("fewStudents") : n !== undefined && about + t("students", { count: n }),
    here && t("hereNow", { count: headcount(here, totalsOnly) }),
    totalsOnly && t("totalsOnly"),
    (kind === "imported" || kind === "portal") && t(`kind.${kind}`),
  ]
    .filter(Boolean)
    .join(" · ");
}

function emptiness({ kind }: ClassInfo, n: number | null): unknown {
  if (n === null) return explanation(t("fewStudents"), t("empty.few"));
  if (n > 0) return explanation(t("idle"), t("idle.about"));
  return explanation(t("empty"), t(kind === "portal" ? "empty.portal" : "empty.link"));
}
