/** Each path against the teaching order: topic by topic, and as its coverage and its order. */

import { dot, ruleY, text } from "@observablehq/plot";
import { clamp } from "../../../geometry/angles";
import { channels } from "../../../geometry/colours";
import { along, coloursOf, groupColour, groupSymbol, selectionColour } from "../drawing/colours";
import type { Chart, Shown } from "../drawing/figure";
import { key, scaleKey } from "../drawing/legend";
import { type Channels, cells, filling, mixed, plotted, shareScale } from "../drawing/plot";
import { t } from "../messages";
import { groupName } from "../wording";
import {
  bands,
  headings,
  isTelling,
  leading,
  margins,
  type Row,
  rowsOf,
  rowTargets,
  studentsIn,
} from "./rows";
import { topicAxisOf } from "./topics";

const SCATTER_HEIGHT = 300;
/** How much of its colour a row loses that is not selected. */
const FADED = 0.78;

/** For each topic of a path, the share of the path that had been opened by the middle of its interval. */
export function timing(path: number[][]): Map<number, number> {
  const last = Math.max(1, path.flat().length - 1);
  const shares = new Map<number, number>();
  for (const interval of path) {
    const share = (shares.size + (interval.length - 1) / 2) / last;
    for (const topic of interval) shares.set(topic, share);
  }
  return shares;
}

export function pathRows(shown: Shown): Chart {
  const { paths, theme, width } = shown;
  const { when, wash, paper } = coloursOf(theme);
  const rows = rowsOf(shown);
  const count = paths.topics.length;
  const inner = clamp(rows.length * 3, Math.min(160, rows.length * 24), 390);
  const { marks, ...axis } = topicAxisOf(shown, width - 44);
  const height = inner + 28 + axis.marginBottom;
  const label = t(paths.totals_only ? "axis.groups" : "axis.rows");
  const plot = plotted(
    {
      width,
      height,
      marginLeft: 30,
      marginRight: 14,
      ...axis,
      y: { label, domain: [rows.length, 0], ticks: [] },
    },
    [...marks, ...margins(shown, rows, count, inner)],
  );
  const ramp = Array.from({ length: 101 }, (_, step) => channels(along(when, step / 100)));
  const [empty, ground] = [channels(wash), channels(paper)];
  const timings = rows.map(({ path }) => timing(path));
  const fades = isTelling(shown);
  const colourAt = (topic: number, row: number): Channels => {
    const share = timings[row].get(topic);
    const colour = share === undefined ? empty : ramp[Math.round(100 * share)];
    return fades && !rows[row].selected ? mixed(colour, ground, FADED) : colour;
  };
  const intervals = ({ path }: Row): (number | null)[] => {
    const numbers = new Map(path.flatMap((topics, interval) => topics.map((topic) => [topic, interval + 1])));
    return paths.topics.map((_, topic) => numbers.get(topic) ?? null);
  };
  return {
    name: "paths",
    title: t("rows.title", { taught: paths.taught_order }),
    note: t("rows.note"),
    n: studentsIn(shown),
    legend: [
      scaleKey(t("rows.opened"), when, t("rows.first"), t("rows.last")),
      key("area", wash, t("rows.never")),
    ],
    layers: [filling(cells(count, rows.length, colourAt), plot), plot.svg],
    height,
    targets: rowTargets(rows, plot),
    rows: () => [
      [...headings(shown), ...paths.topics.map(({ name }) => name)],
      ...rows.map((row) => [...leading(row), ...intervals(row)]),
    ],
  };
}

export function coverageAndOrder(shown: Shown): Chart {
  const { paths, analysis, selection, theme, width } = shown;
  const { accent, muted, paper } = coloursOf(theme);
  const all = rowsOf(shown);
  const rows = all.filter(({ order }) => order !== null);
  const fades = isTelling(shown);
  const groups = bands(all).map(({ group }) => group);
  const colourOf = ({ group, selected }: Row): string => {
    if (fades && !selected) return muted;
    return groups.length ? groupColour(group, theme) : fades ? selectionColour(selection, theme) : accent;
  };
  const r = paths.totals_only ? 6 : clamp(40 / Math.sqrt(rows.length), 2.8, 4.5);
  const isCrowdedLeft = analysis.summary.coverage < 0.5;
  const levels = [
    { y: analysis.summary.in_order_from, text: t("order.follows") },
    { y: 0.5, text: t("order.chance") },
  ];
  const plot = plotted(
    {
      width,
      height: SCATTER_HEIGHT,
      x: shareScale(t("axis.coverage", { chapters: paths.rolled_up })),
      y: shareScale(t("axis.order", { taught: paths.taught_order })),
      symbol: { type: "identity" },
    },
    [
      ruleY(levels, { y: "y", strokeDasharray: "4 4", strokeOpacity: 0.6 }),
      dot(
        rows.toSorted((a, b) => Number(a.selected) - Number(b.selected)),
        {
          x: "coverage",
          y: "order",
          r,
          symbol: ({ group }: Row) => groupSymbol(group),
          fill: colourOf,
          fillOpacity: 0.8,
          stroke: paper,
          strokeWidth: r > 3 ? 0.6 : 0,
        },
      ),
      text(levels, {
        y: "y",
        text: "text",
        frameAnchor: isCrowdedLeft ? "right" : "left",
        dx: isCrowdedLeft ? -4 : 4,
        dy: -8,
        stroke: paper,
        fill: "currentColor",
      }),
    ],
  );
  const targets = rows
    .toSorted((a, b) => a.coverage - b.coverage)
    .map(({ coverage, order, target }) => {
      const [x, y] = [plot.x(coverage), plot.y(order ?? 0)];
      return { left: x - r, right: x + r, top: y - r, bottom: y + r, ...target };
    });
  return {
    name: "coverage-and-order",
    title: t("order.title"),
    note: t("order.note"),
    n: paths.totals_only ? studentsIn(shown) : rows.length,
    legend: groups.map((group) => key(groupSymbol(group), groupColour(group, theme), groupName(group))),
    layers: [plot.svg],
    height: SCATTER_HEIGHT,
    targets,
    rows: () => [
      [...headings(shown), t("measure.coverage"), t("measure.order")],
      ...all.map((row) => [...leading(row), row.coverage, row.order]),
    ],
  };
}
