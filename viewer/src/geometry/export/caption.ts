/** The title above an exported picture, and the legend below it. */

import { common } from "../../localisation/messages";
import { figure } from "../../localisation/translator";
import { clamp } from "../angles";
import { parentChildCurves } from "../arcs";
import { lineOf, PALETTES } from "../colours";
import { translatedScene } from "../group-names";
import { shortened, widthOf } from "../labels/wrapping";
import { at, circle, type Font, type Label, type Stroke } from "../marks";
import { t } from "../messages";
import type { Content, ExportRequest } from "./content";

const SWATCH = 22;
const SWATCH_GAP = 7;
const ENTRY_GAP = 22;
const MOST_LEGEND_SHARE = 0.16;
const MOST_SELECTED_NAMES = 3;

interface Entry {
  text: string;
  colour: string;
  /** Of its line. Without one it has a dot. */
  width?: number;
  dash?: string;
  italic?: boolean;
}

function legendEntries(
  { selected, search, scene, theme }: ExportRequest,
  { arcs, highlights }: Content,
): Entry[] {
  const palette = PALETTES[theme];
  const names =
    selected.length > MOST_SELECTED_NAMES
      ? [t("selected", { count: selected.length })]
      : selected.map(({ name }) => name);
  const entries: Entry[] = names.map((text) => ({ text, colour: palette.locked }));
  if (search.text)
    entries.push({ text: t("foundFor", { count: search.total, text: search.text }), colour: palette.found });
  const counts = new Map<number, number>();
  for (const { type, count } of arcs) counts.set(type, (counts.get(type) ?? 0) + count);
  for (const [type, count] of [...counts].sort((a, b) => b[1] - a[1])) {
    const { name, found } = scene.types[type];
    entries.push({
      text: `${name}${found ? ` (${common("foundInText")})` : ""} · ${figure(count)}`,
      width: 2.4,
      ...lineOf(scene, type, theme),
    });
  }
  if (parentChildCurves(highlights).length)
    entries.push({ text: t("parentAndChild"), colour: palette.faint, width: 1 });
  if (scene.segments.some(({ found }) => found))
    entries.push({ text: t("paleIsFound"), colour: "none", italic: true });
  return entries;
}

function subtitleOf({ scene: { trail, map }, ownTitle }: ExportRequest): string {
  if (trail.length) return trail.map(({ name }) => name).join(" › ");
  return ownTitle
    ? `${common("topics", { count: map.topics })} · ${common("associations", { count: map.associations })}`
    : "";
}

/** Leaves the room between `top` and `bottom` to the disc. */
export class Caption {
  readonly strokes: Stroke[] = [];
  /** They keep their left end if the reader's font has another width. */
  readonly labels: (Label & { anchor: "start" })[] = [];
  top = 0;
  bottom: number;
  private readonly margin: number;
  private readonly font: Font;

  constructor(
    private readonly request: ExportRequest,
    content: Content,
    private readonly width: number,
    private readonly height: number,
  ) {
    this.bottom = height;
    this.margin = clamp(width / 40, 8, 32);
    this.font = { size: clamp(Math.min(width / 50, height / 30), 10, 13), weight: 400, italic: false };
    if (request.title) this.addTitle();
    this.addLegend(legendEntries(request, content));
  }

  private write(full: string, left: number, y: number, font: Font, colour: "text" | "faint"): void {
    const text = shortened(full, font, this.width - this.margin - left);
    const width = widthOf(text, font);
    const box = { x: left + width / 2, y, width, height: font.size, tilt: 0 };
    this.labels.push({
      ...box,
      lines: [text],
      font,
      colour: PALETTES[this.request.theme][colour],
      anchor: "start",
    });
  }

  private addTitle(): void {
    const size = clamp(Math.min(this.width / 28, this.height / 18), 13, 26);
    this.top = this.margin * 0.7 + size;
    this.write(
      this.request.title,
      this.margin,
      this.top - size / 2,
      { ...this.font, size, weight: 600 },
      "text",
    );
    const subtitle = subtitleOf({ ...this.request, scene: translatedScene(this.request.scene) });
    if (!subtitle) return;
    const small = { ...this.font, size: this.font.size + 1 };
    this.write(subtitle, this.margin, this.top + small.size, small, "faint");
    this.top += 1.5 * small.size;
  }

  private addLegend(all: Entry[]): void {
    const { font } = this;
    const room = this.width - 2 * this.margin;
    const line = font.size * 1.7;
    const breadth = (row: Entry[]): number =>
      row.reduce((sum, { text }) => sum + SWATCH + SWATCH_GAP + widthOf(text, font) + ENTRY_GAP, -ENTRY_GAP);
    const inRows = (shown: Entry[]): Entry[][] => {
      const rows: Entry[][] = [];
      for (const entry of shown) {
        const last = rows.at(-1);
        if (last && breadth([...last, entry]) <= room) last.push(entry);
        else rows.push([entry]);
      }
      return rows;
    };

    const longest = Math.min(360, room - SWATCH - SWATCH_GAP);
    const entries = all.map((entry) => ({ ...entry, text: shortened(entry.text, font, longest) }));
    const mostRows = Math.max(2, Math.floor((this.height * MOST_LEGEND_SHARE) / line));
    let rows = inRows(entries);
    for (let more = 1; rows.length > mostRows; more++) {
      rows = inRows([...entries.slice(0, -more), { text: t("andMore", { count: more }), colour: "none" }]);
    }
    if (rows.length) this.bottom = this.height - this.margin / 2 - line * rows.length;
    rows.forEach((row, number) => {
      let left = (this.width - breadth(row)) / 2;
      for (const entry of row) {
        this.addEntry(entry, left, this.bottom + line * (number + 0.5));
        left += breadth([entry]) + ENTRY_GAP;
      }
    });
  }

  private addEntry({ text, colour, width, dash, italic = false }: Entry, x: number, y: number): void {
    this.strokes.push(
      width
        ? { path: `M${at({ x, y })}h${SWATCH}`, colour, width, dash }
        : { path: circle({ x: x + SWATCH - 6, y }, 5.5), colour: "none", width: 0, fill: colour },
    );
    this.write(text, x + SWATCH + SWATCH_GAP, y, { ...this.font, italic }, "text");
  }
}
