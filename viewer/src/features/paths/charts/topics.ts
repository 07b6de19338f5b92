/** How many students opened each topic, and the axis of topics that other charts share. */

import { type Markish, rect, ruleX, ruleY, type ScaleOptions, text } from "@observablehq/plot";
import type { Paths } from "../../../data/types";
import { coloursOf, selectionColour } from "../drawing/colours";
import type { Chart, Shown } from "../drawing/figure";
import { key } from "../drawing/legend";
import { plotted, shareScale } from "../drawing/plot";
import { t } from "../messages";
import { openedShares } from "../selection";
import { headcount, percent, shortened, students, topicAxis } from "../wording";

const HEIGHT = 220;
const SIGN_WIDTH = 6.2;
const LEAST_SIGNS = 6;
/** How much wider than its chapter the first or the last name may be. */
const OVERHANG = 16;

/** The runs of topics that lie in one chapter. Where there are no chapters, each topic is one. */
function chapters({ topics }: Paths): { name: string; from: number; to: number }[] {
  const runs: ReturnType<typeof chapters> = [];
  topics.forEach(({ section, name }, index) => {
    const run = runs.at(-1);
    if (run && section !== null && section === topics[index - 1].section) run.to++;
    else runs.push({ name: section ?? name, from: index, to: index + 1 });
  });
  return runs;
}

interface TopicAxis {
  x: ScaleOptions;
  marginBottom: number;
  marks: Markish[];
}

/** Topic i lies between i and i + 1. Chapters are named, on two lines if need be. Without room, topics are numbered. */
export function topicAxisOf({ paths, selection, theme }: Shown, width: number): TopicAxis {
  const count = paths.topics.length;
  const runs = chapters(paths);
  const widths = runs.map(({ from, to }) => ((to - from) / count) * width);
  const isStaggered = runs.some(({ name }, at) => name.length * SIGN_WIDTH > widths[at]);
  const names = runs.flatMap(({ name, from, to }, at) => {
    const beside = isStaggered ? Math.min(widths[at - 1] ?? OVERHANG, widths[at + 1] ?? OVERHANG) : 0;
    const signs = Math.floor((widths[at] + beside - 2) / SIGN_WIDTH);
    if (signs < Math.min(LEAST_SIGNS, name.length)) return [];
    return {
      text: shortened(name, signs),
      x: (from + to) / 2,
      size: to - from,
      line: isStaggered ? at % 2 : 0,
    };
  });
  const x: ScaleOptions = { label: topicAxis(paths), domain: [0, count] };
  const marked = [...(selection?.topics ?? [])].map((topic) => topic + 0.5);
  const marks: Markish[] = [
    text(marked, {
      x: (x) => x,
      text: () => "▼",
      frameAnchor: "top",
      dy: -9,
      fontSize: 8,
      fill: coloursOf(theme).text,
    }),
  ];
  if (names.reduce((sum, { size }) => sum + size, 0) < 0.7 * count) {
    const stride = [1, 2, 5, 10, 20, 50, 100, 200, 500].find((step) => (step * width) / count > 36) ?? count;
    const ticks = [...paths.topics.keys()]
      .filter((topic) => !topic || (topic + 1) % stride === 0)
      .map((topic) => topic + 0.5);
    return { x: { ...x, ticks, tickFormat: (tick: number) => String(tick + 0.5) }, marginBottom: 40, marks };
  }
  const lineOf = (line: number): Markish =>
    text(
      names.filter((name) => name.line === line),
      { x: "x", text: "text", frameAnchor: "bottom", lineAnchor: "top", dy: 7 + 12 * line, fontSize: 10.5 },
    );
  marks.push(ruleX(runs.slice(1), { x: "from", strokeOpacity: 0.3, insetBottom: -5 }), lineOf(0), lineOf(1));
  const marginBottom = isStaggered ? 50 : 40;
  return { x: { ...x, ticks: [], labelOffset: marginBottom - 4 }, marginBottom, marks };
}

export function topics(shown: Shown): Chart {
  const { paths, selection, theme, width } = shown;
  const { muted, text: ink } = coloursOf(theme);
  const whole = openedShares(paths, null);
  const own = selection?.members.size ? openedShares(paths, selection) : null;
  const colour = selectionColour(own && selection, theme);
  const { marks, ...axis } = topicAxisOf(shown, width - 50);
  const inset = Math.min(0.75, (width / whole.length) * 0.08);
  const span = { x1: (_: unknown, topic: number) => topic, x2: (_: unknown, topic: number) => topic + 1 };
  const withheld = whole.flatMap((share, topic) => (share === null ? topic : []));
  const plot = plotted({ width, height: HEIGHT, marginRight: 8, ...axis, y: shareScale(t("axis.opened")) }, [
    rect(own ?? whole, {
      ...span,
      y1: 0,
      y2: (share) => share,
      fill: colour,
      fillOpacity: 0.85,
      insetLeft: inset,
      insetRight: inset,
    }),
    rect(withheld, { x1: (topic) => topic, x2: (topic) => topic + 1, y1: 0, y2: 0.02, fill: muted }),
    own && ruleY(whole, { ...span, y: (share) => share, stroke: ink, strokeWidth: 1.8 }),
    ruleY([0], { strokeOpacity: 0.4 }),
    ...marks,
  ]);
  const legend = own
    ? [key("area", colour, t("selected")), key("line", ink, t("wholeClass"))]
    : [key("area", colour, t("wholeClass"))];
  return {
    name: "topics",
    title: t("topics.title"),
    n: own ? (selection?.count ?? null) : paths.n,
    legend: withheld.length ? [...legend, key("area", muted, students(null))] : legend,
    layers: [plot.svg],
    height: HEIGHT,
    targets: paths.topics.map(({ name, opened }, topic) => ({
      ...plot,
      left: plot.x(topic),
      right: plot.x(topic + 1),
      label: name,
      detail: [
        t("topics.opened", { students: headcount(paths, opened) }),
        ...(own ? [`${t("selected")}: ${percent(own[topic] ?? 0)}`] : []),
      ].join("\n"),
      topic,
    })),
    rows: () => [
      [
        t("column.position"),
        t("column.topic"),
        t("column.chapter"),
        t("axis.students"),
        t("wholeClass"),
        ...(own ? [t("selected")] : []),
      ],
      ...paths.topics.map(({ name, section, opened }, topic) => [
        ...[topic + 1, name, section, opened, whole[topic]],
        ...(own ? [own[topic]] : []),
      ]),
    ],
  };
}
