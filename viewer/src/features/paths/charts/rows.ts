/** What the charts with a row or a dot for each student share. For totals only, each group is one. */

import { type Markish, rect, ruleY, text } from "@observablehq/plot";
import { groupColour, selectionColour } from "../drawing/colours";
import type { Shown, Target } from "../drawing/figure";
import type { Plotted } from "../drawing/plot";
import type { Cell } from "../drawing/saving";
import { t } from "../messages";
import { students as counted, groupName, letter, percent } from "../wording";

export interface Row {
  name: string;
  group: number | null;
  coverage: number;
  order: number | null;
  path: number[][];
  selected: boolean;
  target: Pick<Target, "label" | "detail" | "students" | "group">;
}

export function rowsOf({ paths, analysis: { students, groups }, selection }: Shown): Row[] {
  const figures = ({ coverage, order }: Pick<Row, "coverage" | "order">): string =>
    t("order.figures", { coverage: percent(coverage), order: order === null ? "–" : percent(order) });
  if (paths.totals_only) {
    return groups.map((each, group) => ({
      ...each,
      name: groupName(group),
      group,
      selected: selection?.group === group,
      target: { label: groupName(group), detail: `${counted(each.count)}\n${figures(each)}`, group },
    }));
  }
  return students.map((each, student) => ({
    ...each,
    selected: selection?.members.has(student) ?? false,
    target: {
      label: each.name,
      detail: (groups.length ? `${groupName(each.group)}\n` : "") + figures(each),
      students: [student],
    },
  }));
}

/** How many students the rows stand for. */
export const studentsIn = ({ paths, analysis }: Shown): number | null =>
  paths.totals_only ? analysis.groups.reduce((sum, { count }) => sum + count, 0) : paths.n;

/** Whether the selection tells some rows from the others. */
export const isTelling = ({ paths, selection }: Shown): boolean =>
  selection !== null && (!paths.totals_only || selection.group !== undefined);

/** The first columns of a table with a line for each row. */
export const headings = ({ paths }: Shown): Cell[] => [
  t(paths.totals_only ? "column.name" : "column.student"),
  t("column.group"),
  t("selected"),
];

export const leading = ({ name, group, selected }: Row): Cell[] => [
  name,
  group === null ? null : letter(group),
  Number(selected),
];

/** The runs of rows that are one group. */
export function bands(rows: Row[]): { group: number | null; from: number; to: number }[] {
  const starts = [...rows.keys()].filter((row) => !row || rows[row].group !== rows[row - 1].group);
  const runs = starts.map((from, at) => ({
    group: rows[from].group,
    from,
    to: starts[at + 1] ?? rows.length,
  }));
  return runs.some(({ group }) => group !== null) ? runs : [];
}

/** Groups to the left of rows that lie between i and i + 1, and the selection to their right. */
export function margins({ selection, theme }: Shown, rows: Row[], right: number, height: number): Markish[] {
  const runs = bands(rows);
  const fill = ({ group }: (typeof runs)[0]): string => groupColour(group, theme);
  const selected = [...rows.keys()].filter((row) => rows[row].selected);
  return [
    rect(runs, {
      x1: 0,
      x2: 0,
      y1: "from",
      y2: "to",
      fill,
      insetLeft: -4,
      dx: -3,
      insetTop: 0.5,
      insetBottom: 0.5,
    }),
    text(
      runs.filter(({ from, to }) => ((to - from) / rows.length) * height >= 10),
      {
        x: 0,
        y: ({ from, to }) => (from + to) / 2,
        text: ({ group }) => (group === null ? "–" : letter(group)),
        fill,
        dx: -16,
        fontWeight: 700,
      },
    ),
    ruleY(selected, {
      x1: right,
      x2: right,
      y: (row) => row + 0.5,
      insetRight: -7,
      dx: 3,
      stroke: selectionColour(selection, theme),
      strokeWidth: Math.max(1, height / rows.length),
    }),
  ];
}

export const rowTargets = (rows: Row[], plot: Plotted): Target[] =>
  rows.map(({ target }, row) => ({ ...plot, top: plot.y(row), bottom: plot.y(row + 1), ...target }));
