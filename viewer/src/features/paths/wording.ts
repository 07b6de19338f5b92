/** Numbers, dates, lists and names as the page writes them. */

import { kept } from "../../caches";
import type { GroupTrait, PathGroup, Paths, Periods } from "../../data/types";
import { isolated, language } from "../../localisation/translator";
import { percent } from "../scale";
import { t } from "./messages";

const MOST_TRAITS = 2;
const formats = new Map<string, Intl.NumberFormat>();

export { percent };

export const number = (value: number, digits = 1): string =>
  kept(
    formats,
    `${language()} ${digits}`,
    () => new Intl.NumberFormat(language(), { maximumFractionDigits: digits }),
  ).format(value);

/** A date such as 2026-09-07. */
export const date = (day: string, withYear = false): string =>
  new Date(day).toLocaleDateString(language(), {
    timeZone: "UTC",
    day: "numeric",
    month: "short",
    year: withYear ? "numeric" : undefined,
  });

export const dates = (first: string, last: string): string =>
  new Intl.DateTimeFormat(language(), {
    timeZone: "UTC",
    day: "numeric",
    month: "short",
    year: "numeric",
  }).formatRange(new Date(first), new Date(last));

export const list = (items: string[]): string => new Intl.ListFormat(language()).format(items);

export const quoted = (name: string): string => t("quoted", { name });

export const students = (count: number | null): string =>
  count === null ? t("fewStudents") : t("students", { count });

/** Of those who did something. A class that shows totals only has such counts rounded. */
export const headcount = ({ totals_only }: Paths, count: number | null): string =>
  totals_only && count ? t("about", { students: students(count) }) : students(count);

/** A, B, … Z, then A2. */
export const letter = (group: number): string =>
  String.fromCharCode(65 + (group % 26)) + (group < 26 ? "" : Math.floor(group / 26) + 1);

export const groupName = (group: number | null): string =>
  group === null ? t("noGroup") : t("group", { letter: letter(group) });

export const shortened = (name: string, most: number): string => {
  const signs = [...name];
  return isolated(
    signs.length > most
      ? `${signs
          .slice(0, Math.max(1, most - 1))
          .join("")
          .trimEnd()}…`
      : name,
  );
};

export const periodAxis = ({ days }: Periods): string =>
  days === 1 ? t("axis.day") : days === 7 ? t("axis.week") : t("axis.period", { count: days });

export const topicAxis = ({ rolled_up: chapters, taught_order: taught }: Paths): string =>
  t("axis.topics", { chapters, taught });

function trait({ kind, names, more, own, rest }: GroupTrait): string {
  if (own === null || rest === null) {
    const named = [...names.map(quoted), ...(more ? [t("others", { count: more })] : [])];
    return t(`trait.${kind as "opens" | "skips" | "early" | "late"}`, { names: list(named) });
  }
  const worded = kind === "pace" ? (day: number): string => number(day, 0) : percent;
  return t(`trait.${kind as "coverage" | "order" | "pace"}`, {
    more: own > rest,
    own: worded(own),
    rest: worded(rest),
  });
}

/** What sets a group apart, in sentences. */
export const described = ({ traits }: PathGroup, most = MOST_TRAITS): string =>
  traits.slice(0, most).map(trait).join(" ") || t("trait.none");
