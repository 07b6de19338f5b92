/** How a log was read: what was left out, and what did not match the map. */

import { html, nothing } from "lit";
import type { LogReading } from "../../../data/types";
import { t } from "../messages";
import { number } from "../wording";

/** For under the findings. */
export function readingNote({ rows, events, left_out, own_map }: LogReading, show: () => void): unknown {
  const source = own_map ? t("reading.ownMap") : nothing;
  if (rows <= events) return source;
  const isRoutine = left_out.every(({ reason }) => ["course", "system", "staff"].includes(reason));
  const counts = { left: number(rows - events), rows: number(rows) };
  return html`${source} ${t(isRoutine ? "reading.noteRoutine" : "reading.note", counts)}
    <button class="paths-link" @click=${show}>${t("reading.which")}</button>`;
}

export function readingDetails(reading: LogReading): unknown {
  const { rows, events, left_out, unmatched, own_map, matched, entries, dates, staff } = reading;
  const reasons = left_out.filter(({ events }) => events);
  const line = (name: unknown, count: number): unknown =>
    html`<tr><td>${name}</td><td>${number(count)}</td></tr>`;
  const table = (heading: string, lines: unknown[]): unknown =>
    lines.length
      ? html`<table><thead><tr><th>${heading}</th><th>${t("reading.rows")}</th></tr></thead><tbody>${lines}</tbody></table>`
      : nothing;
  return html`<div class="paths-form">
    <h5>${t("reading.title")}</h5>
    <p>${t("reading.used", { events: number(events), rows: number(rows) })}
      ${own_map ? t("reading.ownMap") : t("reading.matched", { matched: number(matched), entries: number(entries) })}
      ${dates ? t("reading.dates", { order: t(`question.${dates}`) }) : nothing}</p>
    ${table(
      t("reading.leftOut"),
      reasons.map(({ reason, events }) => line(t(`reading.${reason}`, { count: staff }), events)),
    )}
    ${table(
      t("reading.entries"),
      (own_map ? [] : unmatched).map(({ name, events }) => line(html`<bdi>${name}</bdi>`, events)),
    )}
  </div>`;
}
