/** How far the class has got, period by period. */

import { areaY, dot, line, ruleY, text } from "@observablehq/plot";
import { blend } from "../../../geometry/colours";
import { coloursOf, groupColour, selectionColour } from "../drawing/colours";
import type { Chart, Shown } from "../drawing/figure";
import { key } from "../drawing/legend";
import { ceilingOf, periodScale, plotted, shareScale } from "../drawing/plot";
import { t } from "../messages";
import { meanLine } from "../selection";
import { date, groupName, headcount, letter, percent } from "../wording";

const HEIGHT = 220;
const LABEL_HEIGHT = 0.075;
const MOST_GROUPS = 8;
/** The share of the students who lie below the band, and above it. */
const TAIL = 0.1;

interface Series {
  name: string;
  /** Written at its end. */
  mark: string;
  colour: string;
  values: (number | null)[];
  width: number;
  dash?: string;
}

/** The heights nearest to those wanted at which labels do not overlap. */
function spaced(wanted: number[]): number[] {
  const heights = [...wanted];
  let ceiling = 1 + LABEL_HEIGHT;
  for (const index of [...wanted.keys()].sort((a, b) => wanted[b] - wanted[a])) {
    heights[index] = ceiling = Math.min(wanted[index], ceiling - LABEL_HEIGHT);
  }
  return heights.map((height) => height - Math.min(0, ceiling));
}

export function progress({ paths, analysis, selection, theme, width }: Shown): Chart {
  const { periods, students, groups } = analysis;
  const { accent, muted, paper, text: ink } = coloursOf(theme);
  // Beside other lines it is dashed, since not everybody can tell blue from a group's colour.
  const isAlone = !groups.length && !selection?.members.size;
  const whole = isAlone ? accent : ink;
  const ending = (values: Series["values"]): string => percent(values.at(-1) ?? 0);
  const series: Series[] = groups.slice(0, MOST_GROUPS).map(({ covered }, group) => ({
    name: groupName(group),
    mark: `${letter(group)} ${ending(covered)}`,
    colour: selection && selection.group !== group ? muted : groupColour(group, theme),
    values: covered,
    width: selection?.group === group ? 2.8 : 1.5,
  }));
  const { covered } = periods;
  series.push({
    name: t("classMean"),
    mark: ending(covered),
    colour: whole,
    values: covered,
    ...(isAlone ? { width: 2.4 } : { width: 1.8, dash: "5 4" }),
  });
  const legend = [key(isAlone ? "line" : "dashes", whole, t("classMean"))];
  if (selection?.members.size && (selection.group ?? MOST_GROUPS) >= MOST_GROUPS) {
    const values = meanLine([...selection.members].map((student) => students[student].covered));
    const colour = selectionColour(selection, theme);
    series.push({ name: t("selected"), mark: ending(values), colour, values, width: 2.8 });
    legend.push(key("line", colour, t("selected")));
  }
  const band = (students.length ? periods.starts : []).map((_, period) => {
    const values = students.map((student) => student.covered[period]).sort((a, b) => a - b);
    const tail = Math.floor(TAIL * values.length);
    return [values[tail], values[values.length - 1 - tail]];
  });
  const wash = blend(paper, selection ? muted : accent, selection ? 0.35 : 0.14);
  if (band.length) legend.push(key("area", wash, t("progress.band")));
  const last = periods.starts.length - 1;
  const most = ceilingOf([...series.map(({ values }) => values), ...band].flat());
  const heights = spaced(series.map(({ values }) => (values[last] ?? 0) / most)).map((share) => share * most);
  const x = (_: unknown, period: number): number => period;
  const marginRight = groups.length ? 56 : 44;
  const plot = plotted(
    {
      width,
      height: HEIGHT,
      marginRight,
      x: periodScale(periods, width - marginRight),
      y: shareScale(t("axis.coverage", { chapters: paths.rolled_up }), most),
    },
    [
      areaY(band, {
        x,
        y1: ([low]) => low,
        y2: ([, high]) => high,
        fill: selection ? muted : accent,
        fillOpacity: selection ? 0.35 : 0.14,
      }),
      ruleY([0], { strokeOpacity: 0.4 }),
      ...series.map(({ values, colour, width, dash }) =>
        line(values, { x, y: (value) => value, stroke: colour, strokeWidth: width, strokeDasharray: dash }),
      ),
      dot(series, { x: last, y: ({ values }) => values[last], fill: "colour", r: 3 }),
      text(series, {
        x: last,
        y: heights,
        text: "mark",
        fill: ({ colour }) => (colour === muted ? coloursOf(theme).neutral : colour),
        dx: 7,
        textAnchor: "start",
        fontWeight: 650,
      }),
    ],
  );
  return {
    name: "progress",
    title: t("progress.title"),
    n: paths.n,
    legend,
    layers: [plot.svg],
    height: HEIGHT,
    targets: periods.starts.map((start, period) => ({
      ...plot,
      left: plot.x(period) - 4,
      right: plot.x(period) + 4,
      label: `${date(start)} · ${t("progress.active", { students: headcount(paths, periods.active[period]) })}`,
      detail: series.map(({ name, values }) => `${name}: ${percent(values[period] ?? 0)}`).join("\n"),
      students: students.flatMap(({ positions }, student) => (positions[period] === null ? [] : student)),
    })),
    rows: () => [
      [
        t("column.from"),
        t("column.active"),
        ...series.map(({ name }) => name),
        ...(band.length ? ["P10", "P90"] : []),
      ],
      ...periods.starts.map((start, period) => [
        new Date(start),
        periods.active[period],
        ...series.map(({ values }) => values[period]),
        ...(band[period] ?? []),
      ]),
    ],
  };
}
