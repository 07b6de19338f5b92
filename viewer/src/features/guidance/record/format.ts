/** The student's record: its format, and how two copies of it merge. Every part has a time, and the later wins. */

import { t } from "../messages";

const KIND = "i-disc progress";
export const FORMAT = 1;

export interface Entry {
  /** Milliseconds since 1970. */
  at: number;
  done: boolean;
  /** The `linkKey` of each link that has been opened. */
  opened: number[];
  /** How much of the topic's material those links were, within 0..1. */
  share: number;
  /** When `done` was taken back. This tells an undoing from a visit on a device that had not heard of the mark. */
  undone?: number;
}

export interface Flag {
  at: number;
  on: boolean;
}

/** The path that is shown, with the ids of its steps as they were when it was first shown. */
export interface Path {
  at: number;
  goal: string | null;
  steps: string[];
}

export interface Study {
  /** When the record was last erased. What is not later than this is gone, whichever copy still has it. */
  erased: number;
  guidance: Flag;
  /** By topic id, whether the map still has the topic or not. */
  topics: ReadonlyMap<string, Entry>;
  /** By the id of the topic to which a reading list leads. */
  lists: ReadonlyMap<string, Flag>;
  path?: Path;
}

export const UNTOUCHED: Entry = { at: 0, done: false, opened: [], share: 0 };
export const BLANK: Study = { erased: 0, guidance: { at: 0, on: true }, topics: new Map(), lists: new Map() };

/** Its message is fit to show. */
export class Unreadable extends Error {}

export class Newer extends Unreadable {
  constructor() {
    super(t("recordNewer"));
  }
}

export const HASH_BITS = 48;

/** Stored records depend on its exact values. */
export function hash(text: string): number {
  const lane = (seed: number, prime: number): number => {
    let value = seed;
    for (let at = 0; at < text.length; at++) value = Math.imul(value ^ text.charCodeAt(at), prime);
    value = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
    value = Math.imul(value ^ (value >>> 13), 0xc2b2ae35);
    return (value ^ (value >>> 16)) >>> 0;
  };
  return lane(0x811c9dc5, 0x01000193) * 2 ** 16 + (lane(0x9e3779b9, 0x5bd1e995) >>> 16);
}

export const LINK_BITS = 16;

/** Tells a link from the others of its topic, in little room. */
export const linkKey = (href: string): number => hash(href) % 2 ** LINK_BITS;

export const isTouched = (entry: Entry): boolean => entry.done || entry.share > 0;

/** The ids of the topics with a reading list, the latest first. */
export const goals = (study: Study): string[] =>
  [...study.lists]
    .filter(([, flag]) => flag.on)
    .sort(([, a], [, b]) => b.at - a.at)
    .map(([id]) => id);

export const isBlank = (study: Study): boolean =>
  ![...study.topics.values()].some(isTouched) && !goals(study).length;

export function lastChange(study: Study): number {
  let latest = Math.max(study.erased, study.guidance.at, study.path?.at ?? 0);
  for (const { at } of [...study.topics.values(), ...study.lists.values()]) latest = Math.max(latest, at);
  return latest;
}

/** A time later than all in the record, even if the clock has been put back. */
export const stamp = (study: Study): number => Math.max(Date.now(), lastChange(study) + 1);

/** Where the times are equal, any choice will do that every tab makes alike. */
function later<Part extends { at: number }>(one: Part, other: Part | undefined): Part {
  if (!other || one.at > other.at) return one;
  return one.at === other.at && JSON.stringify(one) >= JSON.stringify(other) ? one : other;
}

export function merge(one: Study, other: Study): Study {
  const erased = Math.max(one.erased, other.erased);
  const parts = <Part extends { at: number }>(...copies: ReadonlyMap<string, Part>[]): Map<string, Part> => {
    const merged = new Map<string, Part>();
    for (const [id, part] of copies.flatMap((copy) => [...copy])) {
      if (part.at > erased) merged.set(id, later(part, merged.get(id)));
    }
    return merged;
  };
  const path = one.path ? later(one.path, other.path) : other.path;
  return {
    erased,
    ...(path && path.at > erased && { path }),
    guidance: later(one.guidance, other.guidance),
    topics: parts(one.topics, other.topics),
    lists: parts(one.lists, other.lists),
  };
}

/**
 * As `merge`, for devices, which unlike tabs go on for long without hearing of each other. Links that either has opened
 * stay opened, and only an undoing ends a mark. What one erased or undid before they first met does not bind the other.
 */
export function mergeDevices(own: Study, other: Study, isFirst: boolean): Study {
  const merged = merge(own, other);
  const [topics, lists, at] = [new Map(merged.topics), new Map(merged.lists), stamp(merged)];
  const facts = ({ done, opened, share, undone = 0 }: Entry): string =>
    `${done} ${opened.length} ${share} ${undone}`;
  for (const id of new Set([...own.topics.keys(), ...other.topics.keys()])) {
    const copies = [own, other]
      .flatMap((study) => study.topics.get(id) ?? [])
      .filter((entry) => isFirst || entry.at > merged.erased);
    if (!copies.length) continue;
    const undone = Math.max(...copies.map((entry) => entry.undone ?? 0));
    const done = copies.some((entry) => entry.done && (isFirst || entry.at > undone));
    const opened = [...new Set(copies.flatMap((entry) => entry.opened))];
    const share = Math.max(...copies.map((entry) => entry.share));
    const whole = { at, done, opened, share, ...(undone > 0 && !done && { undone }) };
    const latest = topics.get(id);
    if (!latest || facts(latest) !== facts(whole)) topics.set(id, whole);
  }
  for (const id of isFirst ? [...goals(own), ...goals(other)] : []) {
    if (!lists.get(id)?.on) lists.set(id, { at, on: true });
  }
  return { ...merged, topics, lists };
}

/** The record without the parts that have not changed after a time, unless the copy has them too. */
export function changedAfter(study: Study, time: number, copy: Study): Study {
  const parts = <Part extends { at: number }>(
    own: ReadonlyMap<string, Part>,
    copied: ReadonlyMap<string, Part>,
  ) => new Map([...own].filter(([id, { at }]) => at > time || copied.has(id)));
  const { erased, guidance, path } = study;
  return {
    erased,
    guidance: guidance.at > time ? guidance : copy.guidance,
    topics: parts(study.topics, copy.topics),
    lists: parts(study.lists, copy.lists),
    path: path && path.at > time ? path : copy.path,
  };
}

/** The record with all that another adds to it. Nothing that is done in either is undone. */
export function enriched(study: Study, other: Study): Study {
  const at = stamp(study);
  const [topics, lists] = [new Map(study.topics), new Map(study.lists)];
  for (const [id, entry] of other.topics) {
    const own = topics.get(id) ?? UNTOUCHED;
    if (!isTouched(entry)) continue;
    topics.set(id, {
      at,
      done: own.done || entry.done,
      opened: [...new Set([...own.opened, ...entry.opened])],
      share: Math.max(own.share, entry.share),
    });
  }
  for (const id of goals(other)) lists.set(id, { at, on: true });
  return { ...study, topics, lists };
}

/** Equal records are serialised alike. A file also names its map, and has no path. */
export function serialise({ erased, guidance, topics, lists, path }: Study, map?: string): string {
  const sorted = (parts: ReadonlyMap<string, unknown>): object =>
    Object.fromEntries([...parts].sort(([a], [b]) => (a < b ? -1 : 1)));
  const parts = { topics: sorted(topics), lists: sorted(lists), path: map === undefined ? path : undefined };
  return JSON.stringify({ kind: KIND, format: FORMAT, map, erased, guidance, ...parts });
}

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

const isWithin = (value: unknown, most: number): value is number =>
  typeof value === "number" && value >= 0 && value <= most;

/** Leaves room to count on from the latest. */
const isTime = (value: unknown): value is number => isWithin(value, 2 ** 50);

const isLink = (value: unknown): value is number =>
  Number.isInteger(value) && isWithin(value, 2 ** LINK_BITS - 1);

function damaged(part: string): never {
  throw new Unreadable(t("recordDamagedAt", { part: part.slice(0, 80) }));
}

function flagOf(value: unknown, name: string): Flag {
  const { at, on } = isObject(value) ? value : damaged(name);
  return isTime(at) && typeof on === "boolean" ? { at, on } : damaged(name);
}

function entryOf(value: unknown, name: string): Entry {
  const { at, done, opened, share, undone } = isObject(value) ? value : damaged(name);
  const sound = isTime(at) && typeof done === "boolean" && isWithin(share, 1);
  if (!sound || !Array.isArray(opened) || !opened.every(isLink)) damaged(name);
  return { at, done, opened, share, ...(isTime(undone) && { undone }) };
}

function pathOf(value: unknown): Path {
  const { at, goal, steps } = isObject(value) ? value : damaged("path");
  const hasSteps = Array.isArray(steps) && steps.every((step) => typeof step === "string");
  return isTime(at) && (goal === null || typeof goal === "string") && hasSteps
    ? { at, goal, steps }
    : damaged("path");
}

export function parse(text: string): Study & { map: string | null } {
  let data: unknown;
  try {
    data = JSON.parse(text);
  } catch {
    throw new Unreadable(t("notRecordOrShort"));
  }
  if (!isObject(data) || data.kind !== KIND) throw new Unreadable(t("notRecord"));
  if (typeof data.format === "number" && data.format > FORMAT) throw new Newer();
  if (data.format !== FORMAT) damaged("format");
  const parts = <Part>(name: string, read: (value: unknown, id: string) => Part): Map<string, Part> => {
    const byId = isObject(data[name]) ? data[name] : damaged(name);
    return new Map(Object.entries(byId).map(([id, value]) => [id, read(value, id)]));
  };
  return {
    map: typeof data.map === "string" ? data.map : null,
    erased: isTime(data.erased) ? data.erased : damaged("erased"),
    guidance: flagOf(data.guidance, "guidance"),
    topics: parts("topics", entryOf),
    lists: parts("lists", flagOf),
    ...(data.path !== undefined && { path: pathOf(data.path) }),
  };
}
