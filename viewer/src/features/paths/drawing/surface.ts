/** Pointing at a chart's targets and selecting them, by pointer, finger or keys. */

import { clamp } from "../../../geometry/angles";
import { apart, type Point } from "../../../geometry/camera";
import { t } from "../messages";
import type { Chart, Target } from "./figure";
import { type Box, placed } from "./plot";

const REACH = 14;
const LEAST_DRAG = 5;
const STEPS: Record<string, number> = {
  ArrowRight: 1,
  ArrowDown: 1,
  ArrowLeft: -1,
  ArrowUp: -1,
  PageDown: 10,
  PageUp: -10,
  End: Number.POSITIVE_INFINITY,
  Home: Number.NEGATIVE_INFINITY,
};

/** With `adding`, to what is selected already. No targets means none. */
export type Choose = (targets: Target[], chart: Chart, adding: boolean) => void;

export const part = (className: string): HTMLDivElement =>
  Object.assign(document.createElement("div"), { className });

/** Lets an element take the focus, and the keys with it. */
export function focusable(element: HTMLElement, label: string): void {
  Object.assign(element, { tabIndex: 0, role: "application", ariaLabel: label });
}

export function pointIn(element: Element, { clientX, clientY }: MouseEvent): Point {
  const { left, top } = element.getBoundingClientRect();
  return { x: clientX - left, y: clientY - top };
}

/** Words that float beside a place in a chart, and that a screen reader speaks. */
export class Tip {
  readonly element = Object.assign(part("paths-tip unsaved"), { role: "status" });

  show(text: string, { left, right, top }: Box): void {
    const { element } = this;
    if (element.textContent !== text) element.textContent = text;
    const room = (element.parentElement?.clientWidth ?? 0) - element.offsetWidth;
    const x = clamp((left + right - element.offsetWidth) / 2, 0, room);
    element.style.translate = `${x}px ${Math.max(-24, top - element.offsetHeight - 6)}px`;
  }

  hide(): void {
    this.element.textContent = "";
  }
}

const distance = ({ x, y }: Point, { left, right, top, bottom }: Box): number =>
  apart({ x, y }, { x: clamp(x, left, right), y: clamp(y, top, bottom) });

const spanning = (a: Point, b: Point): Box => ({
  left: Math.min(a.x, b.x),
  right: Math.max(a.x, b.x),
  top: Math.min(a.y, b.y),
  bottom: Math.max(a.y, b.y),
});

const meet = (a: Box, b: Box): boolean =>
  a.left <= b.right && b.left <= a.right && a.top <= b.bottom && b.top <= a.bottom;

export class Surface {
  readonly element = part("paths-surface");
  private readonly layers = part("paths-layers");
  private readonly outline = part("paths-outline unsaved");
  private readonly tip = new Tip();
  private chart!: Chart;
  private cursor = -1;
  private pressed: Point | null = null;

  constructor(private readonly choose: Choose) {
    const { element } = this;
    element.append(this.layers, this.outline, this.tip.element);
    element.onpointerdown = (event) => {
      if (event.button) return;
      this.pressed = pointIn(element, event);
      element.setPointerCapture(event.pointerId);
    };
    element.onpointermove = (event) => this.move(pointIn(element, event));
    element.onpointerup = (event) => this.release(pointIn(element, event), event.shiftKey);
    element.onpointercancel = element.onblur = () => {
      this.pressed = null;
      this.point(-1);
    };
    // A finger leaves as it lifts, and what it tapped should still be named.
    element.onpointerleave = ({ pointerType }) => pointerType === "touch" || this.point(-1);
    element.onkeydown = (event) => this.press(event);
    this.point(-1);
  }

  show(chart: Chart): Element {
    if (chart === this.chart) return this.element;
    this.chart = chart;
    const { element } = this;
    if (chart.targets.length) focusable(element, t("chartKeys", { title: chart.title }));
    else Object.assign(element, { tabIndex: -1, role: "img", ariaLabel: chart.title });
    element.style.height = `${chart.height}px`;
    this.layers.replaceChildren(...chart.layers);
    this.point(this.cursor);
    return this.element;
  }

  private point(cursor: number): void {
    const target: Target | undefined = this.chart?.targets[cursor];
    this.cursor = target ? cursor : -1;
    this.outline.hidden = !target;
    if (!target) return void this.tip.hide();
    placed(this.outline, target);
    this.tip.show([target.label, target.detail].filter(Boolean).join("\n"), target);
  }

  private nearest(point: Point): number {
    const distances = this.chart.targets.map((target) => distance(point, target));
    const least = distances.reduce((a, b) => Math.min(a, b), REACH);
    return distances.indexOf(least);
  }

  private dragged(point: Point): Box | null {
    return this.pressed && apart(this.pressed, point) >= LEAST_DRAG ? spanning(this.pressed, point) : null;
  }

  private move(point: Point): void {
    const box = this.dragged(point);
    this.point(box ? -1 : this.nearest(point));
    if (box) placed(this.outline, box).hidden = false;
  }

  private release(point: Point, adding: boolean): void {
    if (!this.pressed) return;
    const { chart } = this;
    const box = this.dragged(point);
    this.pressed = null;
    this.point(box ? -1 : this.nearest(point));
    const targets = chart.targets.filter((target, index) =>
      box ? meet(box, target) : index === this.cursor,
    );
    this.choose(targets, chart, adding);
  }

  private press(event: KeyboardEvent): void {
    const { chart } = this;
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.key in STEPS) this.point(clamp(this.cursor + STEPS[event.key], 0, chart.targets.length - 1));
    else if (/^(Enter| )$/.test(event.key) && this.cursor >= 0)
      this.choose([chart.targets[this.cursor]], chart, event.shiftKey);
    else return;
    event.preventDefault();
  }
}
