/** The shape of one measure over the class: bars, or a dot for each student where they are few. */

import { dot, rect, ruleY } from "@observablehq/plot";
import type { PathHistogram, StudentPath } from "../../../data/types";
import { clamp } from "../../../geometry/angles";
import { coloursOf, selectionColour } from "../drawing/colours";
import type { Chart, Shown } from "../drawing/figure";
import { key } from "../drawing/legend";
import { plotted } from "../drawing/plot";
import { t } from "../messages";
import { students as counted, number, percent } from "../wording";

const HEIGHT = 190;
/** Below so many values, each is a dot. */
const LEAST_FOR_BARS = 100;
const LARGEST_DOT = 6;

/** The students in each bin. The server's counts decide, since the figures that it sends are rounded. */
export function binned({ measure, counts }: PathHistogram, students: StudentPath[]): number[][] {
  if (measure === "forecast") return counts.map(() => []);
  const sorted = [...students.keys()]
    .filter((student) => students[student][measure] !== null)
    .sort((a, b) => (students[a][measure] ?? 0) - (students[b][measure] ?? 0));
  return counts.map((count) => sorted.splice(0, count));
}

export function histogram({ paths, analysis, selection, theme, width }: Shown, data: PathHistogram): Chart {
  const { measure, edges, counts, n } = data;
  const { muted } = coloursOf(theme);
  const members = binned(data, analysis.students);
  const chosen = measure !== "forecast" && !paths.totals_only ? selection : null;
  const colour = selectionColour(chosen, theme);
  const worded = measure === "visits" || measure === "grade" ? (value: number) => number(value, 2) : percent;
  const unit = Math.min(...counts.map((_, bin) => edges[bin + 1] - edges[bin]));
  // A whole number stands in the middle of its bin.
  const isWhole = measure === "visits";
  const shift = isWhole ? 0.5 : 0;
  // A merged bin is as much lower as it is wider, so that areas stay true.
  const bins = counts.map((count, bin) => ({
    from: edges[bin] - shift,
    to: edges[bin + 1] - shift,
    range: isWhole ? [Math.ceil(edges[bin]), Math.ceil(edges[bin + 1]) - 1] : [edges[bin], edges[bin + 1]],
    units: (edges[bin + 1] - edges[bin]) / unit,
    count,
    selected: chosen ? members[bin].filter((student) => chosen.members.has(student)).length : count,
  }));
  const tallest = Math.max(1, ...bins.map(({ count, units }) => count / units));
  const unitWidth = (width - 62) / bins.reduce((sum, { units }) => sum + units, 0);
  const radiusFor = (abreast: number): number =>
    Math.min(2 * LARGEST_DOT, unitWidth / abreast, (HEIGHT - 68) / Math.ceil(tallest / abreast)) / 2;
  const abreast = [1, 2, 3, 4, 5].reduce((best, each) => (radiusFor(each) > radiusFor(best) ? each : best));
  // Dots would pretend to know where in a merged bin each student lies.
  const hasDots = n < LEAST_FOR_BARS && !paths.totals_only;
  const pitch = (2 * radiusFor(abreast) * unit) / unitWidth;
  const dots = (hasDots ? bins : []).flatMap(({ from, to, count, selected }) =>
    Array.from({ length: count }, (_, at) => ({
      x: (from + to) / 2 + pitch * ((at % abreast) - (Math.min(abreast, count) - 1) / 2),
      y: (Math.floor(at / abreast) + 0.5) * abreast,
      fill: at < selected ? colour : muted,
    })),
  );
  const bars = (part: "count" | "selected", fill: string) =>
    rect(bins, {
      x1: "from",
      x2: "to",
      y1: 0,
      y2: (bin) => bin[part] / bin.units,
      fill,
      insetLeft: 0.5,
      insetRight: 0.5,
    });
  const isEven = bins.every(({ units }) => units < 1.001);
  const title = measure === "grade" ? (paths.grade_name ?? t("measure.grade")) : t(`measure.${measure}`);
  const top = hasDots ? Math.ceil(tallest / abreast) * abreast : tallest;
  const plot = plotted(
    {
      width,
      height: HEIGHT,
      x: {
        label: t(`axis.${measure}`, { chapters: paths.rolled_up, taught: paths.taught_order }),
        domain: [edges[0] - shift, edges[counts.length] - shift],
        ticks: Math.min(clamp(width / 70, 3, 8), isWhole ? edges[counts.length] - edges[0] : 8),
        tickFormat: worded,
      },
      y: {
        label: isEven ? t("axis.students") : t("axis.studentsPer", { width: worded(unit) }),
        domain: [0, top],
        ticks: Math.min(4, top),
        tickFormat: (count: number) => number(count),
        grid: true,
      },
    },
    [
      hasDots
        ? dot(dots, { x: "x", y: "y", fill: "fill", r: 0.9 * radiusFor(abreast) })
        : [bars("count", muted), bars("selected", colour)],
      ruleY([0], { strokeOpacity: 0.4 }),
    ],
  );
  const shape = hasDots ? "circle" : "area";
  return {
    name: `histogram-${measure}`,
    title,
    n,
    legend: chosen
      ? [key(shape, colour, t("selected")), key(shape, muted, t("theOthers"))]
      : [key(shape, colour, t("wholeClass"))],
    layers: [plot.svg],
    height: HEIGHT,
    targets: bins.map(({ from, to, range: [low, high], count }, bin) => ({
      ...plot,
      left: plot.x(from),
      right: plot.x(to),
      label:
        low === high
          ? `${title} ${worded(low)}`
          : t("between", { title, from: worded(low), to: worded(high) }),
      detail: counted(count),
      students: members[bin],
    })),
    rows: () => [
      [t("column.from"), t("column.to"), t("axis.students"), ...(chosen ? [t("selected")] : [])],
      ...bins.map(({ range, count, selected }) => [...range, count, ...(chosen ? [selected] : [])]),
    ],
  };
}
