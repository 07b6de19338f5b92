/** The distances between all paths, sorted by group. For totals only, those between the groups. */

import { frame, rect, text } from "@observablehq/plot";
import { channels } from "../../../geometry/colours";
import { along, coloursOf, groupColour } from "../drawing/colours";
import type { Chart, Shown, Target } from "../drawing/figure";
import { scaleKey } from "../drawing/legend";
import { bytes, type Channels, cells, filling, mixed, plotted } from "../drawing/plot";
import { t } from "../messages";
import { groupName, letter, number, students } from "../wording";
import { bands, isTelling, margins, rowsOf, rowTargets, studentsIn } from "./rows";

const LONGEST_SIDE = 440;

export function heatMap(shown: Shown): Chart {
  const { paths, analysis, theme } = shown;
  const { heat_map, between, groups } = analysis;
  const { distance, paper } = coloursOf(theme);
  const rows = rowsOf(shown);
  const size = heat_map?.size ?? between.length;
  const values = heat_map
    ? bytes(heat_map.cells)
    : Uint8Array.from(between.flat(), (share) => Math.round(255 * share));
  // The scale ends at the largest distance, or a class of like paths would be one colour.
  const largest = Math.max(
    1,
    values.reduce((a, b) => Math.max(a, b), 0),
  );
  const side = Math.min(shown.width - 44, heat_map ? LONGEST_SIDE : 70 * size + 80);
  const runs = bands(rows).filter(({ group }) => group !== null);
  const fill = ({ group }: (typeof runs)[0]): string => groupColour(group, theme);
  const label = t(paths.totals_only ? "axis.groups" : "axis.rows");
  const plot = plotted(
    {
      width: side + 44,
      height: side + 68,
      marginLeft: 30,
      marginRight: 14,
      x: { label, domain: [0, rows.length], ticks: [] },
      y: { label, domain: [rows.length, 0], ticks: [] },
    },
    [
      frame({ strokeOpacity: 0.25 }),
      rect(runs, { x1: "from", x2: "to", y1: "from", y2: "to", stroke: fill, strokeWidth: 2, inset: 0.5 }),
      text(
        runs.filter(({ from, to }) => ((to - from) / rows.length) * side >= 10),
        {
          x: ({ from, to }) => (from + to) / 2,
          text: ({ group }) => letter(group),
          fill,
          frameAnchor: "bottom",
          dy: 16,
          fontWeight: 700,
        },
      ),
      ...margins(shown, rows, rows.length, side),
    ],
  );
  const ramp = Array.from({ length: 256 }, (_, value) => channels(along(distance, value / largest)));
  const rowsIn = (cell: number): typeof rows =>
    rows.slice(Math.floor((cell * rows.length) / size), Math.floor(((cell + 1) * rows.length) / size));
  const fades = isTelling(shown);
  const lit = Array.from(
    { length: size },
    (_, cell) => !fades || rowsIn(cell).some(({ selected }) => selected),
  );
  // Paler alone would read as further apart, so those who are not selected also lose their hue.
  const greys = ramp.map(([red, green, blue]): Channels => {
    const grey = 0.3 * red + 0.59 * green + 0.11 * blue;
    return mixed([grey, grey, grey], channels(paper), 0.6);
  });
  const colourAt = (column: number, row: number): Channels =>
    (lit[row] || lit[column] ? ramp : greys)[values[row * size + column]];
  const blocks: Target[] = runs.map(({ group, from, to }) => ({
    ...{ left: plot.x(from), right: plot.x(to), top: plot.y(from), bottom: plot.y(to) },
    label: groupName(group),
    detail: students(groups[group as number].count),
    group: group as number,
  }));
  const names = Array.from({ length: size }, (_, cell) =>
    rowsIn(cell)
      .map(({ name }) => name)
      .join(", "),
  );
  return {
    name: "distances",
    title: t("heat.title"),
    note: t(groups.length ? "heat.note" : "heat.noneNote"),
    n: studentsIn(shown),
    legend: [scaleKey(t("heat.distance"), distance, t("heat.same"), number(largest / 255, 2))],
    layers: [filling(cells(size, size, colourAt), plot), plot.svg],
    height: side + 68,
    targets: blocks.length ? blocks : rowTargets(rows, plot),
    rows: () => [
      [t("heat.distance"), ...names],
      ...names.map((name, row) => [
        name,
        ...Array.from(values.subarray(row * size, (row + 1) * size), (value) => value / 255),
      ]),
    ],
  };
}
