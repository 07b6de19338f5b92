/** The charts' colours. No scale runs from red to green, and a group also has its letter and its symbol. */

import type { Theme } from "../../../data/types";
import { clamp } from "../../../geometry/angles";
import { blend, PALETTES } from "../../../geometry/colours";
import type { Selection } from "../selection";

/** Among the association types' colours, leaving blue to the class. */
const GROUP_COLOURS = [0, 1, 5, 3, 4, 6, 7, 8];
const SYMBOLS = ["circle", "square", "triangle", "diamond", "cross", "star", "wye"] as const;

const COLOURS = {
  light: {
    paper: "#ffffff",
    wash: "#edf0f6",
    text: "#1a2130",
    accent: "#2469c9",
    /** For those who are not selected. */
    muted: "#c3cad7",
    /** For those in no group. */
    neutral: "#7c879b",
    when: ["#26247b", "#7b2fa3", "#cf4a78", "#f28b35", "#f2cb4a"],
    distance: ["#0c2c66", "#2469c9", "#8fbcec", "#dceaf9", "#fbfdff"],
    value: ["#e66a00", "#c4497f", "#1450c8"],
    difference: ["#8c510a", "#cf9b45", "#f0dcae", "#e9ebef", "#b4e0da", "#4da89f", "#01665e"],
  },
  dark: {
    paper: "#191e28",
    wash: "#242b38",
    text: "#eef1f7",
    accent: "#6fb0ff",
    muted: "#434d60",
    neutral: "#8d98ad",
    when: ["#5350d0", "#9a48c6", "#de5b88", "#f79645", "#f7de6e"],
    distance: ["#e3f0ff", "#6fb0ff", "#2f62ab", "#21385c", "#1a2130"],
    value: ["#ffa033", "#e070a8", "#5aa2ff"],
    difference: ["#f2bd63", "#b9832f", "#6b5127", "#343b49", "#235e5c", "#2f9c93", "#74e0d2"],
  },
};

export type Colours = (typeof COLOURS)["light"];

export const coloursOf = (theme: Theme): Colours => COLOURS[theme];

export const groupColour = (group: number | null, theme: Theme): string =>
  group === null
    ? COLOURS[theme].neutral
    : PALETTES[theme].types[GROUP_COLOURS[group % GROUP_COLOURS.length]];

export const groupSymbol = (group: number | null): (typeof SYMBOLS)[number] =>
  SYMBOLS[(group ?? 0) % SYMBOLS.length];

export const selectionColour = (selection: Selection | null, theme: Theme): string =>
  selection?.group === undefined ? COLOURS[theme].accent : groupColour(selection.group, theme);

/** The colour at a share of the way along some stops. */
export function along(stops: string[], share: number): string {
  const position = clamp(share, 0, 1) * (stops.length - 1);
  const stop = Math.min(Math.floor(position), stops.length - 2);
  return blend(stops[stop], stops[stop + 1], position - stop);
}
