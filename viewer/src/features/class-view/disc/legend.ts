/** Under the disc: what its colours and marks say, of how many students, and the time slider. */

import { html, nothing } from "lit";
import type { Theme } from "../../../data/types";
import { figure, language } from "../../../localisation/translator";
import { NEUTRAL, scaleOf, shareSteps } from "../../scale";
import { HUES, isCount, type Measure } from "../figures";
import { icon } from "../icons";
import { t } from "../messages";
import type { Monitor } from "../monitor";
import { NOW } from "../replay";
import { STATES, stateColour } from "./colours";
import { weekScale } from "./drawing";

export const dateOf = (time: number, options: Intl.DateTimeFormatOptions = {}): string =>
  new Date(time).toLocaleString(language(), { day: "numeric", month: "short", ...options });

const DAY_MS = 86_400_000;

export function stepsOf(monitor: Monitor, measure: Measure, theme: Theme): [colour: string, text: string][] {
  if (monitor.student.value) return STATES.map((state) => [stateColour(state, theme), t(`state.${state}`)]);
  const [nobody, ...steps]: [string, string][] = isCount(measure)
    ? shareSteps(theme, HUES[measure], measure === "stuck" ? monitor.stuckEnd : 1)
    : [
        [NEUTRAL[theme].zero, t("nobody")],
        ...weekScale(monitor).runs.map(({ colour, text }): [string, string] => [colour, text]),
      ];
  return [monitor.totalsOnly ? [NEUTRAL[theme].none, t("withheld")] : nobody, ...steps];
}

/** What the colours show, and of how many students. */
export function titleOf(monitor: Monitor, measure: Measure): [what: string, n: string] {
  const student = monitor.student.value?.student;
  if (student) return [t("legend.student", { student }), ""];
  const n = (isCount(measure) ? monitor.figures : monitor.firstOpenings)?.n ?? null;
  const size = n === null ? "< 5" : `${monitor.totalsOnly ? "≈" : "="} ${figure(n)}`;
  return [t(`legend.${measure}`), `n ${size}`];
}

/** What the round marks stand for. */
export const marksOf = ({ student, frame }: Monitor): string =>
  t(student.value ? "marks.student" : frame < 0 ? "marks.now" : "marks.then");

function notes(monitor: Monitor, measure: Measure, hasMarks: boolean): unknown {
  const one = monitor.student.value !== null;
  return html`${one || isCount(measure) ? nothing : html`<span>${t(`legend.${measure}.note`)}</span>`}
    ${hasMarks ? html`<span class="class-marks">${marksOf(monitor)}</span>` : nothing}`;
}

function slider({ replay, time, frames, present, imported, isStale }: Monitor): unknown {
  const times = frames.value?.times ?? [];
  const isBrief = (times.at(-1) ?? 0) - (times[0] ?? 0) < 30 * DAY_MS;
  const details: Intl.DateTimeFormatOptions = isBrief
    ? { hour: "numeric", minute: "2-digit" }
    : { year: "numeric" };
  const live = replay.step === NOW;
  const when = live
    ? t(imported ? "end" : isStale ? "notLive" : "live")
    : time === undefined
      ? "…"
      : dateOf(time, details);
  const action = t(replay.playing ? "pause" : "play");
  return html`<div class="class-time">
    <button class="plain" title=${action} aria-label=${action} @click=${() => (replay.playing ? replay.pause() : replay.play())}>
      ${icon(replay.playing ? "pause" : "play")}</button>
    <span class="soft">${dateOf(times[0] ?? present.value?.first_week ?? 0, times.length ? {} : { timeZone: "UTC" })}</span>
    <input type="range" min="0" max=${NOW} aria-label=${t("time")} aria-valuetext=${when} .valueAsNumber=${replay.step}
      @input=${(event: Event) => replay.go((event.target as HTMLInputElement).valueAsNumber)} />
    <button class="class-when ${live && !imported && !isStale ? "live" : ""}" title=${live ? nothing : t("backToNow")} @click=${() => replay.go(NOW)}>${when}</button>
  </div>`;
}

export function legend(
  monitor: Monitor,
  measure: Measure,
  theme: Theme,
  { simulated, hasMarks }: { simulated: boolean; hasMarks: boolean },
): unknown {
  const [what, n] = titleOf(monitor, measure);
  return html`<div class="scale-legend class-legend" role="group" aria-label=${t("legend")}>
    <div class="class-title">
      <p><b>${what}</b> <span class="class-n">${n}</span></p>
      <p class="soft">${simulated ? html`<span class="class-simulated">${t("kind.simulated")}</span>` : nothing}${notes(monitor, measure, hasMarks)}</p>
    </div>
    <div class=${monitor.totalsOnly ? "with-withheld" : nothing}>${scaleOf(stepsOf(monitor, measure, theme))}</div>
    ${slider(monitor)}
  </div>`;
}
