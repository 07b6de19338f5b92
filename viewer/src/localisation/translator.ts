/** The language of the viewer's own words, which all viewers on a page share. See "Words" in CONTRIBUTING.md. */

/** The languages that have catalogues, each with what it sets between thousands. */
const THOUSANDS = { en: ",", de: ".", fr: "\u00a0", es: ".", zh: "," };

export type Language = keyof typeof THOUSANDS;

type Values = Record<string, unknown>;

/** As `catalogues.mjs` compiles it. */
export type Catalogue = Record<string, string | ((values: Values) => unknown[])>;

export interface Translator<Key extends string> {
  (key: Key, values?: Record<string, string | number | boolean>): string;
  /** The message in pieces, for Lit to render, so that a value can be a link. */
  parts(key: Key, values: Values): unknown[];
}

const RIGHT_TO_LEFT = /[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]/;

let current: Language = "en";
/** By language and folder. */
const translations = new Map<string, Catalogue>();

export const language = (): Language => current;

/** The first of some tags, such as "de-CH" or a portal's "zh_cn", that the viewer speaks. */
export const bestLanguage = (tags: readonly (string | null | undefined)[]): Language =>
  tags
    .map((tag) => tag?.trim().toLowerCase().split(/[-_]/)[0] ?? "")
    .find((tag): tag is Language => Object.hasOwn(THOUSANDS, tag)) ?? "en";

export function addCatalogues(tag: string, catalogues: Catalogue[]): void {
  for (const catalogue of catalogues) translations.set(`${tag} ${catalogue.$}`, catalogue);
}

export function speak(chosen: Language, catalogues: Catalogue[]): void {
  current = chosen;
  addCatalogues(chosen, catalogues);
}

/** A whole number, with its thousands set apart. */
export const figure = (count: number): string =>
  String(count).replace(/\B(?=(\d{3})+$)/g, THOUSANDS[current]);

/** A share between 0 and 1, with two digits. */
export const decimal = (value: number): string =>
  value.toFixed(2).replace(".", THOUSANDS[current] === "," ? "." : ",");

/** Keeps a right-to-left name from reordering the text around it, where there can be no `<bdi>`. */
export const isolated = (text: string): string => (RIGHT_TO_LEFT.test(text) ? `\u2068${text}\u2069` : text);

/** Gives the messages of a folder's catalogue, whose English is the argument. */
export function translator<Key extends string>(english: Record<Key, string>): Translator<Key> {
  const original = english as Catalogue;
  const parts = (key: Key, values: Values = {}): unknown[] => {
    const message = translations.get(`${current} ${original.$}`)?.[key] ?? original[key];
    if (typeof message === "string") return [message];
    const safe = Object.entries(values).map(([name, value]) => [
      name,
      typeof value === "string" ? isolated(value) : value,
    ]);
    return message(Object.fromEntries(safe)).flat(Number.POSITIVE_INFINITY);
  };
  return Object.assign((key: Key, values?: Values) => parts(key, values).join(""), { parts });
}
