/** The small flat map of a topic, or the pinned ones, and their nearest, which can be zoomed and panned. */

import { html, nothing, svg } from "lit";
import { ref } from "lit/directives/ref.js";
import type { Similar } from "../../../data/types";
import { clamp } from "../../../geometry/angles";
import { apart, type Point } from "../../../geometry/camera";
import { at } from "../../../geometry/marks";
import { decimal } from "../../../localisation/translator";
import { fullName } from "../../../ui/widgets";
import { reveal } from "../panel/scrolling";
import { PLAIN, shape, stateWord } from "../progress/icons";
import type { Student } from "../student";
import { type Caption, Captions, LINE } from "./captions";
import { t } from "./messages";

const WIDTH = 300;
const HEIGHT = 310;
const MARGIN = 26;
const MOST_ZOOM = 6;
const ZOOM_STEP = 1.5;
const KEY_STEP = 30;
/** A pointer that has moved further than this was dragging, not clicking. */
const SLOP = 5;
const CENTRE = { x: WIDTH / 2, y: HEIGHT / 2 };
const NAME = { size: 10.5, weight: 450, italic: false };
const OWN_NAME = { ...NAME, weight: 700 };
const VALUE = { ...NAME, size: 9 };

/** The first nodes are the `poles`, to which the others are compared. */
export interface Plot extends Pick<Similar, "nodes" | "edges"> {
  poles: number;
}

/** The layout enlarged to fill the picture, keeping its proportions. */
function fitted(nodes: Point[]): Point[] {
  const [[x, across], [y, down]] = (["x", "y"] as const).map((axis) => {
    const values = nodes.map((node) => node[axis]);
    const [least, most] = [Math.min(...values), Math.max(...values)];
    return [(least + most) / 2, Math.max(most - least, 1)];
  });
  const scale = Math.min((WIDTH - 2 * MARGIN) / across, (HEIGHT - 2 * MARGIN) / down);
  return nodes.map((node) => ({ x: (node.x - x) * scale, y: (node.y - y) * scale }));
}

function text(caption: Caption | null, kind: string): unknown {
  return caption?.lines.map((line, row) => {
    const y = caption.y + (row - (caption.lines.length - 1) / 2) * LINE + 3.5;
    return svg`<text class=${kind} x=${caption.x.toFixed(1)} y=${y.toFixed(1)}>${line}</text>`;
  });
}

export class Chart {
  /** Whether to scroll it into sight when it next appears. */
  wanted = false;
  private reply: Plot | null = null;
  private readonly state: { lined: boolean; zoom: number; pan: Point };
  private readonly pointers = new Map<number, Point>();
  private dragged = 0;

  constructor(private readonly student: Student) {
    this.state = student.store.observe({ lined: false, zoom: 1, pan: { x: 0, y: 0 } });
  }

  render(reply: Plot): unknown {
    if (reply !== this.reply) {
      [this.reply, this.state.zoom, this.state.pan] = [reply, 1, { x: 0, y: 0 }];
      this.pointers.clear();
    }
    const { zoom, pan } = this.state;
    const points = fitted(reply.nodes).map(({ x, y }) => ({
      x: CENTRE.x + pan.x + x * zoom,
      y: CENTRE.y + pan.y + y * zoom,
    }));
    const captions = new Captions(WIDTH, HEIGHT, points, reply.poles === 2);
    const names = reply.nodes.map((node, index) =>
      captions.beside(points[index], fullName(node), index < reply.poles ? OWN_NAME : NAME),
    );
    const edges = this.state.lined ? reply.edges : [];
    const values = edges.map(([from, to, value]) =>
      captions.along(points[from], points[to], decimal(value), VALUE),
    );
    const line = ([from, to, value]: Similar["edges"][0]): unknown =>
      svg`<path class="edge" d="M${at(points[from])}L${at(points[to])}" stroke-width=${0.5 + 3 * value}></path>`;
    const toggle = (): void => {
      this.state.lined = !this.state.lined;
    };
    const zoomer = (symbol: string, label: string, factor: number): unknown =>
      html`<button class="plain" title=${label} aria-label=${label} @click=${() => this.move(factor)}>${symbol}</button>`;
    const lift = (event: PointerEvent): boolean => this.pointers.delete(event.pointerId);
    return html`<div class="chart ${zoom > 1 ? "zoomed" : ""}" ${ref(this.appear)}>
      <svg viewBox="0 0 ${WIDTH} ${HEIGHT}" role="group" aria-label=${t("map")}
        @wheel=${{ handleEvent: (event: WheelEvent) => this.wheel(event), passive: false }}
        @pointerdown=${(event: PointerEvent) => this.grab(event)} @pointermove=${(event: PointerEvent) => this.drag(event)}
        @pointerup=${lift} @pointercancel=${lift} @pointerleave=${lift} @keydown=${(event: KeyboardEvent) => this.press(event)}>
        <g aria-hidden="true">${edges.map(line)}${values.map((value) => text(value, "value"))}</g>
        ${reply.nodes.map((node, index) => this.node(node, points[index], names[index], index < reply.poles))}
      </svg>
      <div class="heading">
        <label><input type="checkbox" .checked=${this.state.lined} @change=${toggle}>${t("lines")}</label>
        ${zoomer("−", t("zoomOut"), 1 / ZOOM_STEP)}${zoomer("+", t("zoomIn"), ZOOM_STEP)}
      </div>
    </div>`;
  }

  private readonly appear = (element?: Element): void => {
    if (!element || !this.wanted) return;
    this.wanted = false;
    reveal(element);
  };

  private node(node: Similar["nodes"][0], point: Point, name: Caption | null, own: boolean): unknown {
    const { store, progress } = this.student;
    const status = progress?.status(node.order) ?? PLAIN;
    const choose = (): void => {
      this.wanted = !own;
      store.visit(node.id);
    };
    const press = (event: KeyboardEvent): void => {
      if (event.key !== "Enter" && event.key !== " ") return;
      event.preventDefault();
      choose();
    };
    const reach = (event: Event): void => {
      const isOutside = Math.abs(point.x - CENTRE.x) > CENTRE.x || Math.abs(point.y - CENTRE.y) > CENTRE.y;
      if (isOutside && (event.target as Element).matches(":focus-visible")) this.move(1, point, CENTRE);
    };
    return svg`<g class="node ${own ? "own" : ""}" role="button" tabindex="0"
      aria-label="${fullName(node)}, ${stateWord(status.state).toLowerCase()}"
      @click=${(event: MouseEvent) => (event.detail && this.dragged > SLOP) || choose()} @keydown=${press} @focus=${reach}>
      <title>${fullName(node)}</title>
      <circle class="reach" cx=${point.x} cy=${point.y} r="11"></circle>
      ${shape(status, point)}${text(name, "caption") ?? nothing}
    </g>`;
  }

  /** Zoom about a point of the picture, and carry that point to another. */
  private move(factor: number, from: Point = CENTRE, to: Point = from): void {
    const zoom = clamp(this.state.zoom * factor, 1, MOST_ZOOM);
    const [x, y] = (["x", "y"] as const).map((axis) => {
      const pan =
        to[axis] -
        CENTRE[axis] -
        ((from[axis] - CENTRE[axis] - this.state.pan[axis]) * zoom) / this.state.zoom;
      const most = CENTRE[axis] * (zoom - (factor < 1 ? 1 : 0.5));
      return clamp(pan, -most, most);
    });
    [this.state.zoom, this.state.pan] = [zoom, { x, y }];
  }

  private pointOf(event: MouseEvent): Point {
    const { left, top, width } = (event.currentTarget as Element).getBoundingClientRect();
    return { x: ((event.clientX - left) * WIDTH) / width, y: ((event.clientY - top) * WIDTH) / width };
  }

  private wheel(event: WheelEvent): void {
    // With nothing left to zoom out of, the wheel scrolls the panel.
    if (this.state.zoom === 1 && event.deltaY > 0 && !event.ctrlKey) return;
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode ? 30 : event.ctrlKey ? 4 : 1);
    this.move(Math.exp(-clamp(pixels, -150, 150) / 400), this.pointOf(event));
  }

  private grab(event: PointerEvent): void {
    if (event.button) return;
    if (!this.pointers.size) this.dragged = 0;
    this.pointers.set(event.pointerId, this.pointOf(event));
  }

  private drag(event: PointerEvent): void {
    const from = this.pointers.get(event.pointerId);
    if (!from) return;
    const to = this.pointOf(event);
    const other = [...this.pointers.values()].find((point) => point !== from);
    this.dragged += apart(from, to);
    this.pointers.set(event.pointerId, to);
    if (this.dragged <= SLOP) return;
    (event.currentTarget as Element).setPointerCapture(event.pointerId);
    if (other) this.move(apart(to, other) / (apart(from, other) || 1), from, to);
    else this.move(1, from, to);
  }

  private press(event: KeyboardEvent): void {
    const [x, y] = [
      +(event.key === "ArrowLeft") - +(event.key === "ArrowRight"),
      +(event.key === "ArrowUp") - +(event.key === "ArrowDown"),
    ];
    if (!x && !y) return;
    event.preventDefault();
    this.move(1, CENTRE, { x: CENTRE.x + x * KEY_STEP, y: CENTRE.y + y * KEY_STEP });
  }
}
