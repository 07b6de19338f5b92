/** The forecast's error on held-out students, beside that of guessing the mean. */

import { rect, ruleX, text } from "@observablehq/plot";
import type { CoverageForecast } from "../../../data/types";
import { coloursOf } from "../drawing/colours";
import type { Chart, Shown } from "../drawing/figure";
import { plotted } from "../drawing/plot";
import { t } from "../messages";
import { number, percent } from "../wording";

const HEIGHT = 190;

const points = (share: number | null): string => number(100 * (share ?? 0));

export function verdict({ verdict, coverage, error, guess_error, earlier }: CoverageForecast): string {
  const figures = { coverage: percent(coverage ?? 0), error: points(error), guess: points(guess_error) };
  return t(`forecast.${verdict}`, { ...figures, count: earlier });
}

export function forecastErrors({ theme, width }: Shown, forecast: CoverageForecast): Chart {
  const { accent, neutral } = coloursOf(theme);
  const bars = [
    { name: t("forecast.method", { count: forecast.neighbours }), error: forecast.error ?? 0, fill: accent },
    { name: t("forecast.guess"), error: forecast.guess_error ?? 0, fill: neutral },
  ].map((bar, row) => ({ ...bar, top: row + 0.42, bottom: row + 0.85 }));
  const plot = plotted(
    {
      width,
      height: HEIGHT,
      marginLeft: 12,
      marginRight: 36,
      x: {
        label: t("axis.error"),
        domain: [0, Math.max(0.01, ...bars.map(({ error }) => error))],
        ticks: 5,
        tickFormat: points,
      },
      y: { label: t("axis.method"), domain: [2, 0], ticks: [] },
    },
    [
      rect(bars, { x1: 0, x2: "error", y1: "top", y2: "bottom", fill: "fill" }),
      text(bars, { x: 0, y: "top", text: "name", textAnchor: "start", dx: 5, dy: -10 }),
      text(bars, {
        x: "error",
        y: ({ top, bottom }) => (top + bottom) / 2,
        text: ({ error }) => points(error),
        textAnchor: "start",
        dx: 5,
        fontWeight: 650,
      }),
      ruleX([0], { strokeOpacity: 0.4 }),
    ],
  );
  return {
    name: "forecast-error",
    title: t("forecast.title"),
    note: t("forecast.note", { count: forecast.day }),
    n: forecast.earlier,
    layers: [plot.svg],
    height: HEIGHT,
    targets: bars.map(({ name, error, top, bottom }) => ({
      ...{ left: plot.left, right: plot.x(error), top: plot.y(top), bottom: plot.y(bottom) },
      label: `${name}: ${points(error)}`,
    })),
    rows: () => [[t("axis.method"), t("axis.error")], ...bars.map(({ name, error }) => [name, 100 * error])],
  };
}
