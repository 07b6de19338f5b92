/** A status as a shape and in words. The shapes are the same on the disc, in lists and on the flat map. */

import { html, nothing, svg, type TemplateResult } from "lit";
import { TAU } from "../../../geometry/angles";
import type { Point } from "../../../geometry/camera";
import { at, circle } from "../../../geometry/marks";
import type { Store } from "../../../state/store";
import { topicLink } from "../../../ui/widgets";
import { t } from "../messages";
import type { Progress, Status } from "./progress";

export const stateWord = (state: Status["state"]): string => t(`state.${state}`);

export const PLAIN: Status = { state: "plain", fill: 0 };

export function pie(centre: Point, radius: number, fill: number): string {
  const { x, y } = centre;
  const end = { x: x + radius * Math.sin(fill * TAU), y: y - radius * Math.cos(fill * TAU) };
  return `M${at(centre)}v${-radius}A${radius} ${radius} 0 ${+(fill > 0.5)} 1 ${at(end)}z`;
}

export function tick({ x, y }: Point, radius: number): string {
  const corner = (across: number, down: number): string =>
    at({ x: x + across * radius, y: y + down * radius });
  return `M${corner(-0.45, 0.03)}L${corner(-0.12, 0.36)}L${corner(0.46, -0.32)}`;
}

export function shape({ state, fill }: Status, centre: Point): TemplateResult {
  return svg`<g class="shape is-${state}">
    <path class="ring" d=${circle(centre, state === "plain" ? 3.5 : 6)}></path>
    ${state === "started" ? svg`<path class="pie" d=${pie(centre, 6, fill)}></path>` : nothing}
    ${state === "done" ? svg`<path class="tick" d=${tick(centre, 6.5)}></path>` : nothing}
    ${state === "waiting" ? svg`<path class="dot" d=${circle(centre, 1.6)}></path>` : nothing}
  </g>`;
}

/** Without a label it is hidden from screen readers, for where the words stand beside it. */
export const statusIcon = (status: Status, label?: string): TemplateResult =>
  html`<svg class="status-icon" viewBox="0 0 16 16" role=${label ? "img" : nothing} aria-label=${label ?? nothing}
    aria-hidden=${label ? nothing : "true"}>${shape(status, { x: 8, y: 8 })}</svg>`;

/** A topic's mark, and its name that leads to it. */
export function statusLink(store: Store, progress: Progress, order: number): TemplateResult {
  const status = progress.status(order);
  return html`${statusIcon(status, stateWord(status.state))}${topicLink(store, progress.course.ref(order))}`;
}
