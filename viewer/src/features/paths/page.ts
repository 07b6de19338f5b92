/** The page: its head, the findings, the expert views below them, and a bar that says what is selected. */

import { html, nothing } from "lit";
import { live } from "lit/directives/live.js";
import { ref } from "lit/directives/ref.js";
import type { Paths, Theme } from "../../data/types";
import { common } from "../../localisation/messages";
import { icon, iconButton } from "../../ui/icons";
import { explanation, menu } from "./controls";
import { selectionColour } from "./drawing/colours";
import { swatch } from "./drawing/legend";
import { findings } from "./findings/findings";
import { t } from "./messages";
import { ofStudents } from "./selection";
import type { Session } from "./session";
import { GradesForm } from "./upload/grades-form";
import { LogForm } from "./upload/log-form";
import { readingDetails, readingNote } from "./upload/reading";
import { EXPERT_VIEWS, Views } from "./views";
import { dates, headcount, students } from "./wording";

const INTERVALS = ["visit", "day", "week"] as const;
const MOST_NAMES = 200;

type Section = (typeof EXPERT_VIEWS)[number] | "data";

export class Page {
  private readonly state: { width: number; opened: ReadonlySet<Section>; naming: boolean };
  private readonly views: Views;
  private readonly logForm: LogForm;
  private readonly gradesForm: GradesForm;
  private readonly observer = new ResizeObserver(([{ contentRect }]) => {
    if (contentRect.width) this.state.width = Math.floor(contentRect.width);
  });
  private body: HTMLElement | undefined;

  constructor(private readonly session: Session) {
    this.state = session.store.observe({ width: 0, opened: new Set(), naming: false });
    this.views = new Views(session);
    this.logForm = new LogForm(session);
    this.gradesForm = new GradesForm(session);
  }

  render(theme: Theme): unknown {
    const { session } = this;
    const { paths, busy, failure } = session.state;
    const isUploading = session.classId === null;
    const name = session.info?.name;
    const title = isUploading ? t("upload.title") : name ? t("titleOf", { name }) : t("title");
    return html`<section class="paths" aria-label=${t("title")} aria-busy=${busy} @keydown=${this.pressed}>
      <div class="paths-head">
        ${session.client ? iconButton("left", t("back"), () => session.store.showPaths(null)) : nothing}
        <div><h2 dir="auto" tabindex="-1">${title}</h2>${paths ? this.size(paths) : nothing}</div>
        ${busy && paths ? html`<progress class="late" aria-label=${t("loading")}></progress>` : nothing}
      </div>
      ${
        failure
          ? html`<p class="paths-failure" role="alert">${failure} <button class="small" @click=${() => session.load()}>${common("tryAgain")}</button></p>`
          : nothing
      }
      <div class="paths-body" ${ref(this.rendered)}>
        ${isUploading ? this.logForm.render() : paths ? this.contents(paths, theme) : nothing}
        ${busy && !paths ? html`<p class="paths-waiting late"><progress aria-label=${t("loading")}></progress>${t("loading")}</p>` : nothing}
      </div>
      ${paths?.analysis ? this.selectionBar(paths, theme) : nothing}
    </section>`;
  }

  private readonly rendered = (body?: Element): void => {
    this.observer.disconnect();
    this.body = body as HTMLElement | undefined;
    if (!body) return;
    this.observer.observe(body);
    // The button that opened the page has gone.
    if (this.session.client) requestAnimationFrame(() => body.parentElement?.querySelector("h2")?.focus());
  };

  private readonly pressed = (event: KeyboardEvent): void => {
    if (event.key !== "Escape" || !this.session.state.selection) return;
    event.preventDefault();
    this.session.select(null);
  };

  private size({ n, events, first, last, totals_only }: Paths): unknown {
    const facts = [
      students(n),
      events !== null && t("events", { count: events }),
      first && last && dates(first, last),
      totals_only && t("totalsOnly"),
    ];
    return html`<p class="soft">${facts.filter(Boolean).join(" · ")}</p>`;
  }

  private contents(paths: Paths, theme: Theme): unknown {
    const { session, views } = this;
    const { selection, reading } = session.state;
    const { analysis, lacking, needed } = paths;
    const { width } = this.state;
    const takesGrades = session.info && (!paths.totals_only || session.info.kind === "imported");
    const data = (): unknown => [
      reading ? readingDetails(reading) : nothing,
      takesGrades ? this.gradesForm.render(paths) : nothing,
    ];
    if (!analysis) {
      return html`${explanation(t(`lacking.${lacking ?? "students"}`, { count: needed }))}
        ${paths.rolled_up ? this.settings(paths) : nothing}${reading ? readingDetails(reading) : nothing}`;
    }
    if (!width) return nothing;
    const shown = { paths, analysis, selection, theme, width };
    return html`${findings(session, shown)}${views.overview(shown)}
      <p class="paths-note">${t("caveat")} ${reading ? readingNote(reading, () => this.toggle("data", true)) : nothing}</p>
      <div class="paths-closer"><h3>${t("closer")}</h3>${this.settings(paths)}</div>
      ${EXPERT_VIEWS.map((name) => this.section(name, () => views[name](shown)))}
      ${reading || takesGrades ? this.section("data", data) : nothing}`;
  }

  private settings(paths: Paths): unknown {
    const { rolled_up, can_roll_up } = paths;
    const { session } = this;
    const offered = session.store.delivery.report?.settings;
    const { interval = paths.interval, sections = false } = session.state.settings;
    const intervals = INTERVALS.filter(
      (each) =>
        offered?.some((setting) => setting.interval === each && setting.sections === sections) ?? true,
    );
    const rolls =
      can_roll_up &&
      (offered?.some((setting) => setting.interval === interval && setting.sections !== sections) ?? true);
    const choice = menu(
      t("interval"),
      intervals.map((each) => [each, t(`interval.${each}`)]),
      interval,
      (interval) => session.load({ interval }),
    );
    const isForced = rolled_up && !session.state.applied.sections;
    return html`<div class="paths-controls">
      ${intervals.length > 1 ? choice : nothing}
      ${
        rolls
          ? html`<label class="paths-check" title=${isForced ? t("rollUp.forced") : nothing}>
            <input type="checkbox" .checked=${live(sections || isForced)} ?disabled=${isForced} @change=${() => session.load({ sections: !sections })} />${t("rollUp")}</label>`
          : nothing
      }
    </div>`;
  }

  private section(name: Section, contents: () => unknown): unknown {
    const isOpen = this.state.opened.has(name);
    return html`<div class="paths-section" data-section=${name}>
      <h4><button aria-expanded=${isOpen} @click=${() => this.toggle(name, !isOpen)}>
        ${icon("down")}<b>${t(`section.${name}`)}</b> <span class="soft">${t(`section.${name}.about`)}</span>
      </button></h4>
      ${isOpen ? html`<div class="paths-view">${contents()}</div>` : nothing}
    </div>`;
  }

  private toggle(name: Section, open: boolean): void {
    const others = [...this.state.opened].filter((other) => other !== name);
    this.state.opened = new Set(open ? [...others, name] : others);
    if (!open) return;
    requestAnimationFrame(() => {
      const section = this.body?.querySelector<HTMLElement>(`[data-section=${name}]`);
      if (!section || !this.body) return;
      section.querySelector("button")?.focus({ preventScroll: true });
      const fits = section.offsetHeight <= this.body.clientHeight;
      section.scrollIntoView({ block: fits ? "nearest" : "start" });
    });
  }

  private selectionBar(paths: Paths, theme: Theme): unknown {
    const { analysis, totals_only } = paths;
    const { session, state } = this;
    const { selection } = session.state;
    const all = analysis?.students ?? [];
    if (!selection)
      return html`<div class="paths-selection"><p class="soft" role="status">${t(totals_only ? "selection.hintTotals" : "selection.hint")}</p></div>`;
    const { label, members, count } = selection;
    const others = (): void =>
      session.select(
        ofStudents(
          t("selection.not", { label }),
          [...all.keys()].filter((student) => !members.has(student)),
        ),
      );
    const names = [...members].map((student) => all[student].name).sort();
    const rest = names.length - MOST_NAMES;
    const isCounted = count !== null || selection.topics?.size === 1;
    const clear = (): void => {
      session.select(null);
      this.body?.parentElement?.querySelector("h2")?.focus();
    };
    return html`<div class="paths-selection active">
      <p role="status">${swatch("area", selectionColour(selection, theme))} ${isCounted ? html`<b>${selection.topics ? headcount(paths, count) : students(count)}</b> ` : nothing}<bdi>${label}</bdi></p>
      ${
        totals_only
          ? nothing
          : html`<button class="small" aria-expanded=${state.naming} @click=${() => Object.assign(state, { naming: !state.naming })}>${t("selection.names")}</button>
            <button class="small" @click=${others}>${t("theOthers")}</button>`
      }
      ${iconButton("close", t("selection.clear"), clear)}
      ${
        state.naming && names.length
          ? html`<div class="paths-names" tabindex="0" role="group" aria-label=${t("selection.names")}>${[...names.slice(0, MOST_NAMES), ...(rest > 0 ? [common("more", { count: rest })] : [])].join(", ")}</div>`
          : nothing
      }
    </div>`;
  }
}
