import { html } from "lit";
import type { ClassTerms } from "../../../data/types";
import { t } from "../messages";

/** The two sentences: what is recorded, and who sees it. */
export const terms = ({ totalsOnly, keepDays: days }: ClassTerms): unknown =>
  html`<p>${t("recorded")} ${t(totalsOnly ? "seenInTotals" : "seenByPseudonym", { days })}</p>`;
