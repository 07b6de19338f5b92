/** The charts, as the page arranges them. Each is drawn only while it is shown, and when what it shows changes. */

import { html, nothing } from "lit";
import { kept, Memo } from "../../caches";
import { type Composing, composition, PARTS, STYLES } from "./charts/composition";
import { forecastErrors, verdict } from "./charts/forecast";
import { heatMap } from "./charts/heat-map";
import { histogram } from "./charts/histogram";
import { coverageAndOrder, pathRows } from "./charts/order";
import { progress } from "./charts/progress";
import { topics } from "./charts/topics";
import { MEASURES, type Measure, WeeklyLines } from "./charts/weekly-lines";
import { explanation, menu } from "./controls";
import { type Chart, figure, type Shown } from "./drawing/figure";
import { bytes } from "./drawing/plot";
import { Surface } from "./drawing/surface";
import { groupsFinding } from "./findings/findings";
import { t } from "./messages";
import type { Session } from "./session";
import { described, groupName, percent } from "./wording";

/** One step away from the findings. */
export const EXPERT_VIEWS = ["order", "groups", "weekly", "composition", "histograms", "forecast"] as const;

const LEAST_PAIRED_WIDTH = 620;
const GAP = 24;

type Drawer = (shown: Shown) => Chart;

export class Views {
  private readonly state: Composing & { measure: Measure };
  private readonly figures = new Map<string, { surface: Surface; memo: Memo<Chart> }>();
  private readonly lines: WeeklyLines;

  constructor(private readonly session: Session) {
    this.state = session.store.observe({ measure: "covered", parts: "whole", style: "blend" });
    this.lines = new WeeklyLines((selection) => session.select(selection));
  }

  overview(shown: Shown): unknown {
    return this.paired(shown, shown.analysis.periods.starts.length > 1 ? { progress, topics } : { topics });
  }

  order(shown: Shown): unknown {
    if (shown.paths.totals_only && !shown.analysis.groups.length) return explanation(t("why.noRows"));
    const hasOrder = shown.analysis.summary.order !== null;
    return [
      this.chart("rows", shown, pathRows),
      hasOrder ? this.chart("order", shown, coverageAndOrder) : explanation(t("why.noOrder")),
    ];
  }

  groups(shown: Shown): unknown {
    const { groups, heat_map, between } = shown.analysis;
    return html`<p>${groupsFinding(shown)}</p>
      ${heat_map || between.length ? this.chart("heat", shown, heatMap) : shown.paths.totals_only ? explanation(t("why.noRows")) : nothing}
      ${
        groups.length
          ? html`<dl class="paths-traits">${groups.map(
              (each, group) =>
                html`<dt>${groupName(group)}</dt><dd>${described(each, each.traits.length)}</dd>`,
            )}</dl>`
          : nothing
      }`;
  }

  weekly(shown: Shown): unknown {
    const { state } = this;
    if (shown.paths.totals_only) return explanation(t("why.noLines"));
    if (shown.analysis.periods.starts.length < 2) return explanation(t("why.onePeriod"));
    const measures = Object.keys(MEASURES) as Measure[];
    return html`<div class="paths-controls">${menu(
      t("weekly.show"),
      measures.map((measure) => [measure, t(`weekly.${measure}`)]),
      state.measure,
      (measure) => Object.assign(state, { measure }),
    )}</div>
      ${this.lines.render(shown, state.measure)}<p class="paths-note paths-keys">${t("weekly.keys")}</p>`;
  }

  composition(shown: Shown): unknown {
    const { state } = this;
    const all = shown.analysis.compositions;
    if (!all) return explanation(t("why.onePeriod"));
    if (!bytes(all.whole.shares).some(Boolean)) return explanation(t("why.tooFew"));
    const splits = PARTS.filter((parts) => parts === "whole" || all[parts].length);
    const parts = splits.includes(state.parts) ? state.parts : "whole";
    const styles = STYLES.filter(
      (style) => style === "blend" || (style === "weave" ? all.whole.woven : parts !== "whole"),
    );
    const style = styles.includes(state.style) ? state.style : "blend";
    return html`<div class="paths-controls">
        ${menu(
          t("composition.of"),
          splits.map((each) => [each, t(`composition.${each}`)]),
          parts,
          (parts) => Object.assign(state, { parts }),
        )}
        ${menu(
          t("composition.as"),
          styles.map((each) => [each, t(`composition.${each}`)]),
          style,
          (style) => Object.assign(state, { style }),
        )}
      </div>
      ${this.chart("composition", shown, (shown) => composition(shown, all, { parts, style }), parts + style)}`;
  }

  histograms(shown: Shown): unknown {
    const drawers = shown.analysis.histograms
      .filter(({ counts }) => counts.length > 1 || !shown.paths.totals_only)
      .map((data) => [`histogram-${data.measure}`, (shown: Shown) => histogram(shown, data)]);
    return drawers.length ? this.paired(shown, Object.fromEntries(drawers)) : explanation(t("why.tooFew"));
  }

  forecast(shown: Shown): unknown {
    const { session } = this;
    const { forecast, groups } = shown.analysis;
    const others = session.state.classes.filter(({ id }) => id !== session.classId);
    if (!forecast && !others.length)
      return explanation(t(session.client ? "why.noEarlier" : "why.noEarlierInReport"));
    const drawers: Record<string, Drawer> = {};
    if (forecast && forecast.error !== null) drawers.errors = (shown) => forecastErrors(shown, forecast);
    const spread = forecast?.histogram;
    if (spread) drawers.forecast = (shown) => histogram(shown, spread);
    const choice = menu(
      t("forecast.earlier"),
      [["", t("forecast.none")], ...others.map(({ id, name }): [string, string] => [id, name || id])],
      session.state.settings.earlier ?? "",
      (earlier) => session.load({ earlier }),
    );
    const byGroup = groups.flatMap(({ forecast }, group) =>
      forecast === null ? [] : `${groupName(group)}: ${percent(forecast)}`,
    );
    return html`${others.length ? html`<div class="paths-controls">${choice}</div>` : nothing}
      <p>${forecast ? verdict(forecast) : t("forecast.choose")}</p>
      ${byGroup.length ? html`<p class="soft">${byGroup.join(" · ")}</p>` : nothing}
      ${this.paired(shown, drawers)}`;
  }

  /** Two abreast where there is room. */
  private paired(shown: Shown, drawers: Record<string, Drawer>): unknown {
    const entries = Object.entries(drawers);
    const isPaired = entries.length > 1 && shown.width >= LEAST_PAIRED_WIDTH;
    const width = isPaired ? Math.floor((shown.width - GAP) / 2) : shown.width;
    return html`<div class=${isPaired ? "paths-pairs" : ""}>
      ${entries.map(([name, draw]) => this.chart(name, { ...shown, width }, draw))}
    </div>`;
  }

  private chart(name: string, shown: Shown, draw: Drawer, variant = ""): unknown {
    const { surface, memo } = kept(this.figures, name, () => ({
      surface: new Surface(this.session.choose),
      memo: new Memo<Chart>(),
    }));
    const chart = memo.from([...Object.values(shown), variant], () => draw(shown));
    return figure(chart, shown, surface.show(chart));
  }
}
