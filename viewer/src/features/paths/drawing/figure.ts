/** A chart with its title, n, legend and the buttons that save it. */

import { html, nothing } from "lit";
import type { PathAnalysis, Paths, Theme } from "../../../data/types";
import { icon } from "../../../ui/icons";
import { download } from "../../../ui/widgets";
import { t } from "../messages";
import type { Selection } from "../selection";
import { number } from "../wording";
import { coloursOf } from "./colours";
import type { Box } from "./plot";
import { type Cell, csv, picture } from "./saving";

/** What a chart is drawn from. */
export interface Shown {
  paths: Paths;
  analysis: PathAnalysis;
  selection: Selection | null;
  theme: Theme;
  width: number;
}

export interface Caption {
  /** Of the files that it is saved as. */
  name: string;
  title: string;
  /** How to read it. */
  note?: string;
  n: number | null;
  legend?: unknown[];
  /** Its data, with the headings first. */
  rows(): Cell[][];
}

/** A dot, bar, row or panel, which can be pointed at and perhaps selected. */
export interface Target extends Box {
  label: string;
  /** What else is said of it while it is pointed at. */
  detail?: string;
  students?: number[];
  group?: number;
  topic?: number;
}

export interface Chart extends Caption {
  /** The lowest first. */
  layers: Element[];
  height: number;
  targets: Target[];
}

export function figure(caption: Caption, { selection, theme }: Shown, body: unknown): unknown {
  const { name, title, note, n, legend, rows } = caption;
  const savePicture = async ({ currentTarget }: Event): Promise<void> => {
    const element = (currentTarget as Element).closest("figure") as Element;
    const footer = selection && `${t("selected")}: ${selection.label}`;
    download(await picture(element, coloursOf(theme), footer), `${name}.png`);
  };
  const saveData = (): void => download(new Blob([csv(rows())], { type: "text/csv" }), `${name}.csv`);
  const [asPicture, asData] = [t("savePicture", { title }), t("saveData", { title })];
  return html`<figure data-chart=${name}>
    <figcaption>
      <span class="paths-caption"><b dir="auto">${title}</b> <span class="paths-n">n&nbsp;=&nbsp;${n === null ? "?" : number(n)}</span></span>
      <span class="unsaved">
        <button class="plain" title=${asPicture} aria-label=${asPicture} @click=${savePicture}>${icon("picture")}</button>
        <button class="plain" title=${asData} aria-label=${asData} @click=${saveData}>
          <svg class="icon" viewBox="0 0 20 20" aria-hidden="true"><path d="M3 4h14v12H3zM3 8h14M3 12h14M8 4v12"></path></svg>
        </button>
      </span>
    </figcaption>
    ${body}
    ${legend?.length ? html`<ul class="paths-legend">${legend}</ul>` : nothing}
    ${note ? html`<p class="paths-note">${note}</p>` : nothing}
  </figure>`;
}
