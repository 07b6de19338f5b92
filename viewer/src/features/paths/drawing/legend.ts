/** The keys to a chart's colours. They are pictures and plain words, so that a saved picture has them too. */

import { html, svg } from "lit";
import { along } from "./colours";

const STEPS = 24;
const SHAPES = {
  circle: "M4 6a4 4 0 1 0 8 0a4 4 0 1 0-8 0",
  square: "M4.5 2.5h7v7h-7z",
  triangle: "M8 1.5l4.7 8.5h-9.4z",
  diamond: "M8 .5l3.5 5.5L8 11.5 4.5 6z",
  cross: "M6.5 1.5h3v3h3v3h-3v3h-3v-3h-3v-3h3z",
  star: "M8 .5l1.3 4H13.5l-3.4 2.5 1.3 4L8 8.5 4.6 11l1.3-4L2.5 4.5h4.2z",
  wye: "M6.7 11V7L3.2 5l1.3-2.3L8 4.7l3.5-2L12.8 5 9.3 7v4z",
  line: "M0 4.8h16v2.4H0z",
  dashes: "M0 5h4v2H0zM6 5h4v2H6zM12 5h4v2h-4z",
  area: "M1 1h14v10H1z",
};

export const swatch = (shape: keyof typeof SHAPES, colour: string): unknown =>
  html`<svg width="16" height="12" aria-hidden="true"><path d=${SHAPES[shape]} fill=${colour}></path></svg>`;

export const key = (shape: keyof typeof SHAPES, colour: string, label: string): unknown =>
  html`<li>${swatch(shape, colour)}<span>${label}</span></li>`;

/** A scale of colours between two words. If it is `stepped`, each colour is a class of its own. */
export function scaleKey(title: string, stops: string[], from: string, to: string, stepped = false): unknown {
  const colours = stepped
    ? stops
    : Array.from({ length: STEPS }, (_, step) => along(stops, step / (STEPS - 1)));
  return html`<li><b>${title}</b><span>${from}</span>
    <svg width="84" height="10" viewBox="0 0 ${colours.length} 1" preserveAspectRatio="none" shape-rendering="crispEdges" aria-hidden="true">
      ${colours.map((colour, step) => svg`<rect x=${step} width="1" height="1" fill=${colour}></rect>`)}
    </svg><span>${to}</span></li>`;
}
