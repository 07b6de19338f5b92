/** Folded wedges that are too thin for a name each share one with their neighbours: "A – H · 812". */

import type { Segment } from "../../data/types";
import { common } from "../../localisation/messages";
import { type Camera, DISTANCE } from "../camera";
import type { Disc } from "../disc";
import { t } from "../messages";

/** Room for a name and a count, in pixels, where perspective leaves least of it. */
const LEAST_BREADTH = 30;
const DASH = " – ";

export interface WedgeGroup {
  members: number[];
  /** All of them as one wedge, under its full name and then under those for less room. */
  wedges: Segment[];
}

/** The rows of generated wedges that stand side by side under one parent, the vocabulary's aside. */
function rows(disc: Disc): number[][] {
  const result: number[][] = [];
  for (const siblings of [disc.roots, ...disc.children]) {
    let kind: string | null = null;
    for (const index of siblings) {
      const segment = disc.segments[index];
      const fits = segment.folded && segment.kind !== "topic" && !disc.isGrey(index);
      if (fits && segment.kind === kind) result.at(-1)?.push(index);
      else if (fits) result.push([index]);
      kind = fits ? segment.kind : null;
    }
  }
  return result;
}

function joined(wedges: Segment[]): Segment[] {
  const [first, last] = [wedges[0], wedges[wedges.length - 1]];
  const [from] = first.name.split(DASH);
  const range = [...new Set([from, last.name.split(DASH).at(-1)])].join(DASH);
  const names =
    first.kind === "range" ? [range, `${from}${DASH.trimEnd()}`] : [t("groups", { count: wedges.length })];
  const whole = { ...first, end: last.end, topics: wedges.reduce((sum, wedge) => sum + wedge.topics, 0) };
  return [
    ...names.map((name) => ({ ...whole, name })),
    { ...whole, name: common("topics", { count: whole.topics }), folded: false },
  ];
}

/** They do not depend on the turn, so that the same wedges stay together as the disc goes round. */
export function wedgeGroups(disc: Disc, { focal, elevation }: Camera): WedgeGroup[] {
  const { segments } = disc;
  return rows(disc).flatMap((row) => {
    const { start } = segments[row[0]];
    const span = segments[row[row.length - 1]].end - start;
    const breadth = (span * disc.centre(row[0]).radius * focal * Math.sin(elevation)) / DISTANCE;
    const count = Math.max(1, Math.floor(breadth / LEAST_BREADTH));
    const parts = Array.from({ length: count }, (): number[] => []);
    for (const index of row)
      parts[Math.floor((count * (disc.centre(index).angle - start)) / span)].push(index);
    return parts
      .filter((members) => members.length > 1)
      .map((members) => ({ members, wedges: joined(members.map((index) => segments[index])) }));
  });
}
