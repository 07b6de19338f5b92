/** The figures in text: for the topic that is pointed at, and for each chapter. */

import { html, nothing } from "lit";
import type { Theme } from "../../../data/types";
import type { Disc } from "../../../geometry/disc";
import { language } from "../../../localisation/translator";
import type { Store } from "../../../state/store";
import { iconButton } from "../../../ui/icons";
import { topicLink, whereIs } from "../../../ui/widgets";
import { STEPS } from "../../scale";
import { openingsOf } from "../disc/weeks";
import { type Count, type Figures, HUES, headcount, shareOf, shareText } from "../figures";
import { t } from "../messages";
import type { Monitor } from "../monitor";

const MOST_CHAPTERS = 60;

function chaptersOf(disc: Disc): number[] {
  if (disc.scene.root !== null) return disc.children[0];
  const mains = disc.mains.filter((index) => !disc.isPart(index));
  return mains.length > 1 ? mains : disc.branches;
}

/** What to speak of while nothing is pointed at: how far half of the class has come, or else what most have opened. */
export function notable({ disc, opened, n }: Figures): {
  index: number;
  why: "reached" | "mostOpened" | null;
} {
  const chapters = chaptersOf(disc);
  const reached = chapters.findLast((index) => (shareOf(opened[index], n) ?? 0) >= 0.5);
  if (reached !== undefined && disc.scene.map.course) return { index: reached, why: "reached" };
  const [index = 0] = chapters.toSorted((a, b) => (opened[b] ?? 0) - (opened[a] ?? 0));
  return opened[index] ? { index, why: "mostOpened" } : { index: 0, why: null };
}

function bar(figures: Figures, count: Count, index: number, theme: Theme): unknown {
  const students = figures[count][index];
  const share = shareOf(students, figures.n);
  const [part, whole] = [students, figures.n].map((each) => headcount(each, figures.totals_only));
  return html`<tr>
    <th scope="row">${t(`measure.${count}`)}</th>
    <td class="class-bar"><svg class=${share === null ? "withheld" : ""} aria-hidden="true">
      <rect width="${100 * (share ?? 0)}%" height="100%" fill=${STEPS[theme][HUES[count]][3]}></rect></svg></td>
    <td><b>${shareText(students, figures)}</b></td>
    <td class="soft">${share === null ? part : t("partOf", { part, whole })}</td>
  </tr>`;
}

function week({ firstOpenings }: Monitor, id: string): string {
  const openings = openingsOf(firstOpenings?.weeks[firstOpenings.disc.indexOf(id)] ?? []);
  if (!openings) return "";
  const written = (weeks: number): string => weeks.toLocaleString(language(), { maximumFractionDigits: 1 });
  return t("meanWeek", { mean: written(openings.mean + 1), spread: written(openings.spread) });
}

/** Always of one height, so that nothing below it moves while the pointer sweeps over the disc. */
export function topicFigures(store: Store, monitor: Monitor, weeks: boolean, theme: Theme): unknown {
  const { figures } = monitor;
  if (!figures?.disc.count) return nothing;
  const pointed = figures.disc.indexOf(store.panelTopic);
  const { index, why } = pointed < 0 ? notable(figures) : { index: pointed, why: null };
  const segment = figures.disc.segments[index];
  const { id, name } = segment;
  const student = monitor.student.value;
  const state = why ? undefined : student?.states[student.disc.indexOf(id)];
  const remark = student && state ? `${student.student}: ${t(`state.${state}`)}` : weeks && week(monitor, id);
  const selected = !why && store.view.topics.includes(id);
  return html`<section class="class-topic" aria-live=${monitor.replay.playing || why ? "off" : "polite"}>
    <p class="soft"><bdi>${why ? t(why) : remark || (whereIs(store, segment) ?? figures.disc.scene.map.title)}</bdi></p>
    <div class="heading">
      <h2 class=${selected ? "locked" : ""} title=${name}><bdi>${name}</bdi></h2>
      ${selected ? iconButton("close", t("deselect"), () => store.deselect(id)) : nothing}
    </div>
    <table>${monitor.counts.map((count) => bar(figures, count, index, theme))}</table>
  </section>`;
}

export function chapterFigures(store: Store, figures: Figures, counts: readonly Count[]): unknown {
  const { disc, totals_only } = figures;
  const chapters = chaptersOf(disc).slice(0, MOST_CHAPTERS);
  const cell = (students: number | null): unknown =>
    html`<td title=${headcount(students, totals_only)}>${students === null ? "< 5" : shareText(students, figures)}</td>`;
  const row = (index: number): unknown =>
    html`<tr><th scope="row">${topicLink(store, disc.segments[index])}</th>
      ${counts.map((count) => cell(figures[count][index]))}</tr>`;
  return html`<section><table class="class-chapters">
    <thead><tr>
      <th scope="col"><h3>${t(disc.scene.map.course && disc.scene.root === null ? "chapters" : "branches")}</h3></th>
      ${counts.map((count) => html`<th scope="col">${t(`measure.${count}`)}</th>`)}
    </tr></thead>
    <tbody>${chapters.map(row)}</tbody>
  </table></section>`;
}
