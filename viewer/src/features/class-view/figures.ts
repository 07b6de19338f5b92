/** A class's figures at one time, and how they are worded. */

import type { ClassFigures, Headcount } from "../../data/types";
import type { Disc } from "../../geometry/disc";
import { figure } from "../../localisation/translator";
import { type Hue, percent } from "../scale";
import { t } from "./messages";

export const COUNTS = ["opened", "done", "stuck"] as const;
export type Count = (typeof COUNTS)[number];
/** What the disc's colours show. */
export type Measure = Count | "blended" | "woven";

export const HUES: Record<Count, Hue> = { opened: "blue", done: "green", stuck: "orange" };

/** Where the scale for "stuck" may end. Few are stuck at a time, and a scale up to all would hide them. */
const STUCK_ENDS = [0.05, 0.1, 0.25, 0.5, 1];

/** A reply with the disc by whose segments its lists go. It also serves the next disc until that has its own. */
export type OnDisc<Reply> = Reply & { disc: Disc };

export type Figures = OnDisc<Pick<ClassFigures, "n" | "totals_only" | Count>>;

export const isCount = (measure: Measure): measure is Count => measure !== "blended" && measure !== "woven";

/** Null if it is withheld. Rounded figures could make more than all. */
export function shareOf(count: Headcount, n: Headcount): number | null {
  if (count === null || n === null) return null;
  return n ? Math.min(1, count / n) : 0;
}

export function stuckEnd(stuck: Headcount[][], n: Headcount[]): number {
  let most = 0;
  // The first few to join would set the scale for the whole term.
  const enough = (n.at(-1) ?? 0) / 2;
  for (const [time, counts] of stuck.entries()) {
    if ((n[time] ?? 0) < enough) continue;
    for (const count of counts) most = Math.max(most, shareOf(count, n[time]) ?? 0);
  }
  return STUCK_ENDS.find((end) => most <= end) ?? 1;
}

export const headcount = (count: Headcount, rounded: boolean): string =>
  count === null ? t("fewerThanFive") : `${rounded ? "≈\u00a0" : ""}${figure(count)}`;

export function shareText(count: Headcount, { n, totals_only }: Figures): string {
  const share = shareOf(count, n);
  return share === null ? "–" : `${totals_only ? "≈\u00a0" : ""}${percent(share)}`;
}
