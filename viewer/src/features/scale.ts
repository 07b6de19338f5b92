/**
 * The colours for shares of a class, and their legend. Each scale has one hue and goes by lightness, so that it
 * reads alike with any colour vision. A feature that shows the legend also needs `scale.css`.
 */

import { html } from "lit";
import { kept } from "../caches";
import type { Theme } from "../data/types";
import type { Colouring } from "../geometry/colours";
import type { Disc } from "../geometry/disc";
import { language } from "../localisation/translator";

export type Hue = "blue" | "green" | "orange";

/** From few to all. More always stands out further from the page. */
export const STEPS: Record<Theme, Record<Hue, string[]>> = {
  light: {
    blue: ["#cfe2f7", "#a2c6ee", "#6fa4de", "#3672ba", "#1c4c90"],
    green: ["#d0ebd7", "#a0d5b1", "#66b68b", "#277d5d", "#105642"],
    orange: ["#fde3c2", "#f9c283", "#ec9747", "#b35612", "#7f380a"],
  },
  dark: {
    blue: ["#24405f", "#2a5788", "#3773b3", "#6ba6e2", "#abd2fb"],
    green: ["#204539", "#225f4b", "#2b7f60", "#5ab78b", "#a5e4ba"],
    orange: ["#503720", "#76491f", "#a46022", "#df9344", "#fbcc90"],
  },
};

/** For nobody, for what has no figure, and for the aprons. */
export const NEUTRAL: Record<Theme, { zero: string; none: string; apron: string }> = {
  light: { zero: "#ffffff", none: "#dfe2e8", apron: "#eceef3" },
  dark: { zero: "#2a303c", none: "#1f242e", apron: "#171c25" },
};

const percents = new Map<string, Intl.NumberFormat>();

export function percent(share: number): string {
  const { format } = kept(
    percents,
    language(),
    () => new Intl.NumberFormat(language(), { style: "percent" }),
  );
  // Rounding must not make "all" or "none" of what is neither.
  if (share > 0 && share < 0.005) return `<\u00a0${format(0.01)}`;
  return share >= 0.995 && share < 1 ? `>\u00a0${format(0.99)}` : format(share);
}

/** `most` is the share at which the scale ends. */
export function shareColour(share: number | null, theme: Theme, hue: Hue = "blue", most = 1): string {
  if (share === null) return NEUTRAL[theme].none;
  const steps = STEPS[theme][hue];
  const step = Math.ceil((share / most) * steps.length - 1e-9) - 1;
  return share > 0 ? steps[Math.min(step, steps.length - 1)] : NEUTRAL[theme].zero;
}

/** `colourOf` is asked for the index of each segment that is no apron. */
export const colouringBy = (disc: Disc, theme: Theme, colourOf: (index: number) => string): Colouring => ({
  colours: disc.segments.map((_, index) => (index < disc.count ? colourOf(index) : NEUTRAL[theme].apron)),
});

export const patch = (colour: string): unknown =>
  html`<svg class="patch" viewBox="0 0 1 1" preserveAspectRatio="none" aria-hidden="true"><rect width="1" height="1" fill=${colour}></rect></svg>`;

/** Colours side by side, each with what it stands for. */
export const scaleOf = (steps: [colour: string, text: string][]): unknown =>
  html`<ul class="scale">${steps.map(([colour, text]) => html`<li>${patch(colour)}${text}</li>`)}</ul>`;

export function shareSteps(theme: Theme, hue: Hue = "blue", most = 1): [colour: string, text: string][] {
  const steps = STEPS[theme][hue].map((colour, at, all): [string, string] => [
    colour,
    `≤ ${percent((most * (at + 1)) / all.length)}`,
  ]);
  return [[NEUTRAL[theme].zero, percent(0)], ...steps];
}

export const shareScale = (theme: Theme): unknown => scaleOf(shareSteps(theme));
