/** How to use the disc. */

import { html, nothing } from "lit";
import { language } from "../localisation/translator";
import { t } from "./messages";

const POINTER = ["point", "click", "pin", "double", "wheel", "drag", "hold"] as const;
const KEYS = [
  "turn",
  "step",
  "space",
  "shiftSpace",
  "enter",
  "back",
  "home",
  "slash",
  "escape",
  "next",
] as const;
const PATTERNS = ["words", "start", "either", "end", "pattern"] as const;

type Row = (typeof POINTER | typeof KEYS | typeof PATTERNS)[number];

const table = (title: string, rows: readonly Row[], term: (text: string) => unknown): unknown =>
  html`<h3>${title}</h3>
    <dl>${rows.map((row) => html`<dt>${term(t(`help.${row}`))}</dt><dd>${t(`help.${row}.does`)}</dd>`)}</dl>`;

export function help(): unknown {
  return html`
    <p>${t("help.intro")}</p>
    ${table(t("help.pointer"), POINTER, (text) => text)}
    ${table(t("help.keys"), KEYS, (text) => text.split(" ").map((key) => html`<kbd>${key}</kbd>`))}
    ${table(t("search"), PATTERNS, (text) => html`<code>${text}</code>`)}
    ${language() === "en" ? nothing : html`<p class="soft">${t("help.translated")}</p>`}
  `;
}
