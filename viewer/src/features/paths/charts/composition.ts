/** All trajectories composed around their average: for the class, or as small multiples on one scale. */

import { frame, line, ruleX, text } from "@observablehq/plot";
import type { Composition, Compositions } from "../../../data/types";
import { channels } from "../../../geometry/colours";
import { along, coloursOf, selectionColour } from "../drawing/colours";
import type { Chart, Shown, Target } from "../drawing/figure";
import { key, scaleKey } from "../drawing/legend";
import { bytes, type Channels, cells, filling, mixed, periodScale, placed, plotted } from "../drawing/plot";
import type { Cell } from "../drawing/saving";
import { part } from "../drawing/surface";
import { t } from "../messages";
import { meanLine } from "../selection";
import { students as counted, groupName, number, percent } from "../wording";

export const PARTS = ["whole", "by_group", "by_grade"] as const;
/** The last two are differences from the class. */
export const STYLES = ["blend", "weave", "shares", "values"] as const;

export interface Composing {
  parts: (typeof PARTS)[number];
  style: (typeof STYLES)[number];
}

const EMPTY = 255;
const LEAST_PANEL_WIDTH = 250;
const CAPTION_HEIGHT = 42;

/** What a grid's cell holds, as a colour and as a figure. Undefined where it is empty. */
interface Grid {
  colour(cell: number): Channels | undefined;
  figures(cell: number): Cell[];
}

function gridOf({ theme }: Shown, all: Compositions, one: Composition, { style }: Composing): Grid {
  const { value, difference, paper, muted } = coloursOf(theme);
  if (one.difference && (style === "shares" || style === "values")) {
    const classes = bytes(one.difference[style]);
    const colours = difference.map(channels);
    const step = one.difference[style === "shares" ? "share_step" : "value_step"];
    return {
      colour: (cell) => (classes[cell] === EMPTY ? undefined : colours[classes[cell]]),
      figures: (cell) => [(classes[cell] - 3) * step],
    };
  }
  const [shares, means, spreads] = [one.shares, one.means, one.spreads].map(bytes);
  const woven = style === "weave" && one.woven ? bytes(one.woven) : null;
  const ramp = Array.from({ length: 256 }, (_, byte) => channels(along(value, byte / 255)));
  const [ground, pale] = [paper, muted].map(channels);
  const range = all.high - all.low;
  return {
    colour: (cell) => {
      if (!shares[cell]) return;
      const hue = woven ? ramp[woven[cell]] : mixed(ramp[means[cell]], pale, (0.7 * spreads[cell]) / 255);
      // At most half of a class lies on one side of its average, as a rule.
      return mixed(ground, hue, Math.min(1, 0.12 + Math.sqrt(shares[cell] / 140)));
    },
    figures: (cell) => [
      shares[cell] / 255,
      all.low + (range * means[cell]) / 255,
      (range * spreads[cell]) / 510,
    ],
  };
}

const nameOf = ({ group, grades }: Composition, { parts }: Composing): string => {
  if (grades)
    return t("between", { title: t("measure.grade"), from: number(grades[0]), to: number(grades[1]) });
  return parts === "whole" ? t("wholeClass") : groupName(group);
};

const slopeOf = ({ slope_group, angles }: Composition): string =>
  t("composition.slope", {
    number: slope_group + 1,
    angles: angles.map((angle) => `${number(angle, 0)}°`).join(" "),
  });

function panel(shown: Shown, all: Compositions, one: Composition, how: Composing, height: number): Element[] {
  const { paths, analysis, selection, theme, width } = shown;
  const { paper, text: ink } = coloursOf(theme);
  const last = analysis.periods.starts.length - 1;
  const count = paths.topics.length;
  const stops = one.stopped.flatMap((period, at) =>
    period === null || period >= last ? [] : { period, text: percent(at ? 0.9 : 0.5), at },
  );
  const chosen = analysis.students.filter(
    (_, student) =>
      selection?.members.has(student) && (how.parts === "whole" || one.members.includes(student)),
  );
  const isSelected = chosen.length === one.n || (one.group !== null && one.group === selection?.group);
  const own = meanLine((isSelected ? [] : chosen).map(({ positions }) => positions)).flatMap((y, x) =>
    y === null ? [] : [[x, y]],
  );
  const average = one.average.map((y, column) => [(column * last) / (all.width - 1), y]);
  const plot = plotted(
    {
      width,
      height,
      x: periodScale(analysis.periods, width),
      y: {
        label: t("axis.position", { taught: paths.taught_order }),
        domain: [0, 1],
        ticks: [0, 0.5, 1],
        tickFormat: (share: number) => number(1 + share * (count - 1), 0),
      },
    },
    [
      frame(
        isSelected ? { stroke: selectionColour(selection, theme), strokeWidth: 2 } : { strokeOpacity: 0.2 },
      ),
      line(average, { stroke: paper, strokeWidth: 3.5, strokeOpacity: 0.8 }),
      line(average, { stroke: ink, strokeWidth: 1.6 }),
      line(own, { stroke: paper, strokeWidth: 5 }),
      line(own, {
        stroke: selectionColour(selection, theme),
        strokeWidth: 2.4,
        strokeDasharray: "5 4",
        marker: "dot",
      }),
      ruleX(stops, { x: "period", strokeDasharray: "2 3", stroke: ink }),
      ...stops.map((stop) =>
        text([stop], {
          x: "period",
          text: "text",
          frameAnchor: "bottom",
          textAnchor: "start",
          dx: 3,
          dy: -17 + 13 * stop.at,
          fill: ink,
          stroke: paper,
        }),
      ),
    ],
  );
  const { colour } = gridOf(shown, all, one, how);
  const canvas = cells(all.width, all.height, (column, row) =>
    colour((all.height - 1 - row) * all.width + column),
  );
  filling(canvas, plot);
  if (how.style === "blend") canvas.style.imageRendering = "auto";
  return [canvas, plot.svg];
}

function legendOf(
  { paths, selection, theme }: Shown,
  all: Compositions,
  ones: Composition[],
  how: Composing,
): unknown[] {
  const { value, difference, text: ink } = coloursOf(theme);
  const measure = all.value === "grade" ? (paths.grade_name ?? t("measure.grade")) : t("measure.coverage");
  const worded = all.value === "grade" && how.style !== "shares" ? number : percent;
  const step = ones[0].difference?.[how.style === "shares" ? "share_step" : "value_step"] ?? 0;
  const scale =
    how.style === "blend" || how.style === "weave"
      ? scaleKey(measure, value, worded(all.low), worded(all.high))
      : scaleKey(
          how.style === "shares" ? t("axis.students") : measure,
          difference,
          `−${worded(3 * step)}`,
          `+${worded(3 * step)}`,
          true,
        );
  return [
    scale,
    key("line", ink, t("composition.average")),
    ...(selection?.members.size ? [key("dashes", selectionColour(selection, theme), t("selected"))] : []),
  ];
}

export function composition(shown: Shown, all: Compositions, how: Composing): Chart {
  const { paths, analysis } = shown;
  const isWhole = how.parts === "whole";
  const ones =
    how.parts === "whole" ? [all.whole] : all[how.parts].toSorted((a, b) => a.slope_group - b.slope_group);
  const lines = Math.ceil(ones.length / Math.max(1, Math.floor(shown.width / LEAST_PANEL_WIDTH)));
  const columns = Math.ceil(ones.length / lines);
  const width = Math.floor(shown.width / columns);
  const height = isWhole ? Math.min(360, 0.85 * width) : 256;
  const targets: Target[] = [];
  const layers = ones.map((one, at) => {
    const [left, top] = [(at % columns) * width, Math.floor(at / columns) * height];
    const box = { left, top, right: left + width, bottom: top + height };
    const label = nameOf(one, how);
    const element = placed(part("paths-layers"), { ...box, top: top + (isWhole ? 0 : CAPTION_HEIGHT) });
    element.append(...panel({ ...shown, width }, all, one, how, height - (isWhole ? 0 : CAPTION_HEIGHT)));
    if (isWhole) return element;
    const caption = part("paths-panel-caption");
    caption.append(
      Object.assign(document.createElement("b"), { textContent: label }),
      ` n = ${number(one.n)}\n${slopeOf(one)}`,
    );
    element.append(caption);
    targets.push({
      ...box,
      label,
      detail: counted(one.n),
      students: one.members,
      group: one.group ?? undefined,
    });
    return element;
  });
  const isDifference = how.style === "shares" || how.style === "values";
  const figures = isDifference
    ? [t("column.difference")]
    : [t("column.share"), t("column.mean"), t("column.spread")];
  const last = analysis.periods.starts.length - 1;
  const rowsOf = (one: Composition): Cell[][] => {
    const grid = gridOf(shown, all, one, how);
    const name = nameOf(one, how);
    return [...Array(all.width * all.height).keys()].filter(grid.colour).map((cell) => {
      const period = 1 + ((cell % all.width) * last) / (all.width - 1);
      const position = 1 + (Math.floor(cell / all.width) * (paths.topics.length - 1)) / (all.height - 1);
      return [name, one.slope_group + 1, period, position, ...grid.figures(cell)];
    });
  };
  return {
    name: "composition",
    title: t(isDifference ? "composition.differenceTitle" : "composition.title"),
    note: [
      t(`composition.${how.style}.note`),
      ones.some(({ stopped: [half] }) => half !== null && half < last) ? t("composition.stopped") : "",
      isWhole ? "" : t("composition.slopes"),
    ].join(" "),
    n: ones.reduce((sum, { n }) => sum + n, 0),
    legend: legendOf(shown, all, ones, how),
    layers,
    height: lines * height,
    targets,
    rows: () => [
      [t("column.name"), t("column.slope"), t("column.period"), t("column.position"), ...figures],
      ...ones.flatMap(rowsOf),
    ],
  };
}
