/** What all charts draw with: Observable Plot for axes and few marks, and a canvas under it for many. */

import { type Markish, type PlotOptions, plot, type ScaleOptions } from "@observablehq/plot";
import type { Periods } from "../../../data/types";
import { date, percent, periodAxis } from "../wording";

/** In pixels from the top left corner of a chart. */
export interface Box {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

export interface Plotted extends Box {
  svg: Element;
  x(value: number): number;
  y(value: number): number;
}

export type Channels = readonly [number, number, number];

const DATE_WIDTH = 62;

/** Where an axis of shares ends. Early in a course, the whole of it would leave the lines flat on the ground. */
export function ceilingOf(shares: (number | null)[]): number {
  const largest = shares.reduce<number>((most, share) => Math.max(most, share ?? 0), 0);
  return [0.05, 0.1, 0.25, 0.5].find((ceiling) => largest <= ceiling) ?? 1;
}

export const shareScale = (label: string, most = 1): ScaleOptions => ({
  label,
  domain: [0, most],
  ticks: 5,
  tickFormat: percent,
  grid: true,
});

/** Periods are counted from 0, and labelled by their first day. */
export function periodScale(periods: Periods, width: number): ScaleOptions {
  const { starts } = periods;
  const withYear = starts.length * periods.days > 365;
  const stride = Math.ceil((starts.length * DATE_WIDTH * (withYear ? 1.6 : 1)) / (width - 40));
  return {
    label: periodAxis(periods),
    domain: [0, starts.length - 1],
    ticks: [...starts.keys()].filter((period) => period % stride === 0),
    tickFormat: (period: number) => date(starts[period], withYear),
  };
}

/** The box is that of the area within the axes. */
export function plotted(options: PlotOptions & { width: number; height: number }, marks: Markish[]): Plotted {
  const { width, height, marginLeft = 42, marginRight = 20, marginTop = 28, marginBottom = 40 } = options;
  const svg = plot({
    ...options,
    ...{ marginLeft, marginRight, marginTop, marginBottom, marks },
    x: { labelAnchor: "center", labelArrow: "none", labelOffset: 36, tickSize: 4, ...options.x },
    y: { labelAnchor: "top", labelArrow: "none", tickSize: 0, tickPadding: 6, ...options.y },
    color: { type: "identity" },
    style: { fontSize: "11.5px", fontFamily: "inherit", maxWidth: "none" },
  });
  // The figure speaks for it.
  svg.setAttribute("aria-hidden", "true");
  const [x, y] = (["x", "y"] as const).map((name) => svg.scale(name)?.apply ?? Number);
  return {
    svg,
    x,
    y,
    left: marginLeft,
    top: marginTop,
    right: width - marginRight,
    bottom: height - marginBottom,
  };
}

export function placed<Placed extends HTMLElement>(
  element: Placed,
  { left, top, right, bottom }: Box,
): Placed {
  const [width, height] = [right - left, bottom - top];
  element.style.cssText = `position:absolute;left:${left}px;top:${top}px;width:${width}px;height:${height}px`;
  return element;
}

/** A grid of coloured cells, as a canvas with a pixel for each. A cell without a colour is clear. */
export function cells(
  columns: number,
  rows: number,
  colourAt: (column: number, row: number) => Channels | undefined,
): HTMLCanvasElement {
  const canvas = Object.assign(document.createElement("canvas"), { width: columns, height: rows });
  const image = new ImageData(columns, rows);
  for (let cell = 0; cell < columns * rows; cell++) {
    const colour = colourAt(cell % columns, Math.floor(cell / columns));
    if (!colour) continue;
    image.data.set(colour, 4 * cell);
    image.data[4 * cell + 3] = 255;
  }
  canvas.getContext("2d")?.putImageData(image, 0, 0);
  return canvas;
}

/** Puts cells within a plot's axes. They keep their edges, unless they are smaller than a pixel. */
export function filling(canvas: HTMLCanvasElement, box: Box): HTMLCanvasElement {
  const isCoarse = canvas.width <= box.right - box.left && canvas.height <= box.bottom - box.top;
  placed(canvas, box).style.imageRendering = isCoarse ? "pixelated" : "auto";
  return canvas;
}

export const bytes = (base64: string): Uint8Array =>
  Uint8Array.from(atob(base64), (sign) => sign.charCodeAt(0));

export const mixed = (from: Channels, to: Channels, share: number): Channels => [
  from[0] + (to[0] - from[0]) * share,
  from[1] + (to[1] - from[1]) * share,
  from[2] + (to[2] - from[2]) * share,
];
