/** A line for each student across an axis for each week, with the angular brush by pointer and by keys. */

import { ruleX } from "@observablehq/plot";
import { Memo } from "../../../caches";
import type { StudentPath } from "../../../data/types";
import { clamp } from "../../../geometry/angles";
import type { Point } from "../../../geometry/camera";
import { type Brush, brushed, outline, REACH } from "../drawing/brush";
import { coloursOf, selectionColour } from "../drawing/colours";
import { figure, type Shown } from "../drawing/figure";
import { key } from "../drawing/legend";
import { ceilingOf, type Plotted, periodScale, placed, plotted, shareScale } from "../drawing/plot";
import { focusable, part, pointIn, Tip } from "../drawing/surface";
import { t } from "../messages";
import { ofStudents, type Selection } from "../selection";
import { students as counted, date, percent } from "../wording";
import { headings, leading, rowsOf } from "./rows";

export const MEASURES = {
  covered: ({ covered }: StudentPath) => covered,
  gained: ({ covered }: StudentPath) => covered.map((share, period) => share - (covered[period - 1] ?? 0)),
  positions: ({ positions }: StudentPath) => positions,
};

export type Measure = keyof typeof MEASURES;

/** A drag that stays so near to its axis marks a range. */
const ALONG_AXIS = 6;
const KEY_STEP = 5;
/** The other charts and the disc would hold the brush up. They follow when a drag ends, or the keys rest so long. */
const REST_MS = 150;

interface Drawn {
  shown: Shown;
  plot: Plotted;
  axes: number[];
  lines: Float32Array[];
  /** For the selected lines and the brush, over all lines. */
  context: CanvasRenderingContext2D;
  /** The figure at a height. */
  valueAt(y: number): string;
}

/** A finger that starts on the chart brushes, so a phone needs room around it to scroll by. */
const heightFor = (width: number): number => clamp(Math.round(0.7 * width), 240, 340);

function canvasOf(width: number): CanvasRenderingContext2D {
  const scale = Math.min(2, devicePixelRatio);
  const canvas = Object.assign(document.createElement("canvas"), {
    width: scale * width,
    height: scale * heightFor(width),
  });
  placed(canvas, { left: 0, top: 0, right: width, bottom: heightFor(width) });
  // Thin lines by the thousand are drawn sooner by the processor than by a weak or emulated graphics card.
  const context = canvas.getContext("2d", { willReadFrequently: true }) as CanvasRenderingContext2D;
  context.scale(scale, scale);
  return context;
}

/** The more lines there are, the fainter each is, so that it shows where many run. */
function stroke(
  context: CanvasRenderingContext2D,
  axes: number[],
  lines: Float32Array[],
  colour: string,
): void {
  context.strokeStyle = colour;
  context.lineWidth = lines.length > 40 ? 1 : 1.6;
  context.globalAlpha = clamp(4 / Math.sqrt(lines.length), 0.1, 0.9);
  for (const line of lines) {
    context.beginPath();
    line.forEach((y, axis) => {
      if (Number.isNaN(line[axis - 1])) context.moveTo(axes[axis] - 1, y);
      context.lineTo(axes[axis], y);
    });
    context.stroke();
  }
  context.globalAlpha = 1;
}

export class WeeklyLines {
  private readonly element = part("paths-surface paths-brushed");
  private readonly layers = part("paths-layers");
  private readonly tip = new Tip();
  private readonly memo = new Memo<Drawn>();
  private drawn!: Drawn;
  private brush: Brush | null = null;
  /** What the brush selects. The page may not have heard of it yet. */
  private own: Selection | null = null;
  private selection: Selection | null = null;
  /** Where a drag began, and whether on a range that was marked before. */
  private pressed: { y: number; onRange: boolean } | null = null;
  private timer = 0;

  constructor(private readonly select: (selection: Selection | null) => void) {
    const { element } = this;
    element.append(this.layers, this.tip.element);
    element.onpointerdown = (event) => {
      if (event.button) return;
      element.setPointerCapture(event.pointerId);
      this.press(pointIn(element, event));
    };
    element.onpointermove = (event) => this.drag(pointIn(element, event));
    element.onpointerup = element.onpointercancel = () => {
      if (this.pressed) this.publish();
      this.pressed = null;
    };
    element.onkeydown = (event) => this.type(event);
  }

  render(shown: Shown, measure: Measure): unknown {
    const { analysis, paths, selection, theme, width } = shown;
    const before = this.drawn;
    this.drawn = this.memo.from([analysis, theme, width, measure], () => this.draw(shown, measure));
    if (this.drawn !== before || (selection !== this.selection && selection !== this.own)) {
      clearTimeout(this.timer);
      this.brush = this.own = this.pressed = null;
      this.tip.hide();
      this.paint(selection);
    }
    this.selection = selection;
    const title = t(`weekly.${measure}`);
    focusable(this.element, `${title}. ${t("weekly.keys")}`);
    const { neutral } = coloursOf(theme);
    return figure(
      {
        name: "weekly-lines",
        title,
        note: t("weekly.note"),
        n: paths.n,
        legend: [
          key("line", neutral, t("weekly.student")),
          key("line", selectionColour(selection, theme), t("selected")),
        ],
        rows: () => [
          [...headings(shown), ...analysis.periods.starts.map((start) => new Date(start))],
          ...rowsOf(shown).map((row, student) => [
            ...leading(row),
            ...MEASURES[measure](analysis.students[student]),
          ]),
        ],
      },
      shown,
      this.element,
    );
  }

  private draw(shown: Shown, measure: Measure): Drawn {
    const { analysis, paths, theme, width } = shown;
    const { periods, students } = analysis;
    const values = students.map<(number | null)[]>(MEASURES[measure]);
    const most = ceilingOf(values.flat());
    const label = t(`weekly.${measure}.axis`, { chapters: paths.rolled_up, taught: paths.taught_order });
    const plot = plotted(
      { width, height: heightFor(width), x: periodScale(periods, width), y: shareScale(label, most) },
      [ruleX(periods.starts.keys(), { strokeOpacity: 0.45 })],
    );
    const axes = [...periods.starts.keys()].map((period) => plot.x(period));
    const lines = values.map((line) =>
      Float32Array.from(line, (value) => (value === null ? Number.NaN : plot.y(value))),
    );
    const [under, context] = [canvasOf(width), canvasOf(width)];
    stroke(under, axes, lines, coloursOf(theme).neutral);
    this.element.style.height = `${heightFor(width)}px`;
    this.layers.replaceChildren(under.canvas, plot.svg, context.canvas);
    const valueAt = (y: number): string => percent((most * (plot.bottom - y)) / (plot.bottom - plot.top));
    return { shown, plot, axes, lines, context, valueAt };
  }

  private paint(selection: Selection | null): void {
    const { shown, axes, lines, context } = this.drawn;
    const { text } = coloursOf(shown.theme);
    context.clearRect(0, 0, shown.width, heightFor(shown.width));
    const selected = [...(selection?.members ?? [])].map((student) => lines[student]);
    stroke(context, axes, selected, selectionColour(selection, shown.theme));
    const { brush } = this;
    if (!brush) return;
    const [top, bottom] = brush.range;
    Object.assign(context, { strokeStyle: text, fillStyle: text, lineWidth: 1.4 });
    context.beginPath();
    for (const { x, y } of outline(brush, axes)) context.lineTo(x, y);
    context.closePath();
    context.roundRect(axes[brush.axis] - 3, top - 3, 6, bottom - top + 6, 3);
    context.stroke();
    context.globalAlpha = 0.18;
    context.fill();
    context.globalAlpha = 1;
  }

  /** The lines and their count answer at once. */
  private set(brush: Brush): void {
    const { shown, axes, lines, plot, valueAt } = this.drawn;
    const { axis, range, pointer } = brush;
    const [high, low] = range.map(valueAt);
    const start = {
      date: date(shown.analysis.periods.starts[axis]),
      value: high === low ? low : `${low}–${high}`,
    };
    const label = pointer
      ? t("weekly.towards", { ...start, target: valueAt(pointer.y) })
      : t("weekly.at", start);
    this.brush = brush;
    this.own = ofStudents(label, brushed(brush, axes, lines));
    this.paint(this.own);
    this.tip.show(`${label} · ${counted(this.own.count)}`, { ...plot, left: plot.right, top: plot.top - 2 });
    clearTimeout(this.timer);
    if (!this.pressed) this.timer = window.setTimeout(() => this.publish(), REST_MS);
  }

  private publish(): void {
    clearTimeout(this.timer);
    this.select(this.own);
  }

  private within(y: number): number {
    return clamp(y, this.drawn.plot.top, this.drawn.plot.bottom);
  }

  private press(point: Point): void {
    const distances = this.drawn.axes.map((x) => Math.abs(x - point.x));
    const axis = distances.indexOf(Math.min(...distances));
    const y = this.within(point.y);
    const [top, bottom] = this.brush?.axis === axis ? this.brush.range : [0, 0];
    const onRange = top < bottom && top <= y && y <= bottom && distances[axis] <= 2 * REACH;
    this.pressed = { y, onRange };
    this.set({ axis, range: onRange ? [top, bottom] : [y, y], pointer: null });
  }

  private drag(point: Point): void {
    if (!this.pressed || !this.brush) return;
    const { y: from, onRange } = this.pressed;
    const { axis, range } = this.brush;
    const y = this.within(point.y);
    const isAlong = Math.abs(point.x - this.drawn.axes[axis]) <= ALONG_AXIS;
    const to = isAlong && Math.abs(y - from) > ALONG_AXIS ? y : from;
    const marked: Brush["range"] = [Math.min(from, to), Math.max(from, to)];
    this.set({ axis, range: onRange ? range : marked, pointer: isAlong ? null : { x: point.x, y } });
  }

  /** The arrows move the apex, with Shift they mark a range, and after Enter they move the base. */
  private type(event: KeyboardEvent): void {
    const across = Number(event.key === "ArrowRight") - Number(event.key === "ArrowLeft");
    const down = KEY_STEP * (Number(event.key === "ArrowDown") - Number(event.key === "ArrowUp"));
    const turns = event.key === "Enter" || event.key === " ";
    if ((!across && !down && !turns) || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    const { axes, lines, plot } = this.drawn;
    if (!this.brush) {
      const heights = lines
        .map(([y]) => y)
        .filter(Number.isFinite)
        .sort((a, b) => a - b);
      const y = heights[heights.length >> 1] ?? plot.bottom;
      return void this.set({ axis: 0, range: [y, y], pointer: null });
    }
    const { axis, range, pointer } = this.brush;
    const [top, bottom] = range;
    const gap = axes[1] - axes[0];
    if (turns) {
      const x = axes[axis] + (axis === axes.length - 1 ? -gap : gap) / 2;
      this.set({ axis, range, pointer: pointer ? null : { x, y: (top + bottom) / 2 } });
    } else if (pointer) {
      const x = clamp(
        pointer.x + (across * gap) / 4,
        axes[axis - 1] ?? axes[0],
        axes[axis + 1] ?? axes[axis],
      );
      this.set({ axis, range, pointer: { x, y: this.within(pointer.y + down) } });
    } else if (event.shiftKey) {
      this.set({
        axis,
        range: [this.within(top + Math.min(0, down)), this.within(bottom + Math.max(0, down))],
        pointer,
      });
    } else {
      const shift = clamp(down, plot.top - top, plot.bottom - bottom);
      this.set({
        axis: clamp(axis + across, 0, axes.length - 1),
        range: [top + shift, bottom + shift],
        pointer,
      });
    }
  }
}
