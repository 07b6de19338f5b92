/**
 * The record in the few characters that a portal keeps.
 *
 * Ids would not fit, and positions would not survive a rebuilt course. So each marked topic is stored as the
 * first bits of its id's hash, as many as there is room for, sorted and Rice-coded. A topic that would be
 * taken for another that way is stored in full as well, which makes the course at hand come back exactly.
 */

import { t } from "../messages";
import {
  BLANK,
  type Entry,
  FORMAT,
  goals,
  HASH_BITS,
  hash,
  isTouched,
  LINK_BITS,
  Newer,
  type Path,
  type Study,
  UNTOUCHED,
  Unreadable,
} from "./format";

const HEAD = `idisc${FORMAT}:`;
const LETTERS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_";
const LETTER_BITS = 6;
const COUNT_BITS = 20;
const LONGEST_PREFIX = 32;
const SHORTEST_PREFIX = 16;
const MOST_LINKS = 63;
const SHARE_STEPS = 15;
/** The part of the room that longer prefixes may not take from the links of started topics. */
const LINKS_RESERVE = 0.06;
const STEP_BITS = 30;
export const MOST_LISTS = 20;

interface Item {
  hash: number;
  entry: Entry;
  listed: boolean;
}

/** What a packed record holds about topics that the course does not have at present. */
export interface AbsentTopics {
  items: Item[];
  /** How many bits are known of the least known hash among them. */
  known: number;
}

export const NO_ABSENT_TOPICS: AbsentTopics = { items: [], known: LONGEST_PREFIX };

const bits = (value: number | boolean, width: number): string =>
  width ? Number(value).toString(2).padStart(width, "0") : "";

const prefixOf = (whole: number, width: number): number => Math.floor(whole / 2 ** (HASH_BITS - width));

/** Untouched, begun, half opened or more, done. */
const gradeOf = ({ done, share }: Entry): number => (done ? 3 : share >= 0.5 ? 2 : share > 0 ? 1 : 0);

const graded = (grade: number): Entry => ({
  at: 1,
  done: grade === 3,
  opened: [],
  share: grade === 3 ? 0 : grade / 3,
});

/** Rounded so that the grade stays the same. */
const stepsOf = (share: number): number => (share > 0 ? Math.max(1, Math.round(share * SHARE_STEPS)) : 0);

function encodeFully({ hash, entry, listed }: Item, withLinks: boolean): string {
  const links = withLinks && !entry.done ? entry.opened.slice(0, MOST_LINKS) : [];
  return [
    bits(hash, HASH_BITS),
    bits(entry.done, 1),
    bits(listed, 1),
    bits(stepsOf(entry.share), 4),
    bits(links.length, 6),
    ...links.map((link) => bits(link, LINK_BITS)),
  ].join("");
}

/** The prefixes of items that are sorted by hash, and the items about which they do not tell the truth. */
function encodeBriefly(items: Item[], width: number): { text: string; untold: Set<Item> } {
  const grades = new Map<number, number>();
  for (const { hash, entry } of items) {
    if (isTouched(entry)) grades.set(prefixOf(hash, width), gradeOf(entry));
  }
  const rice = Math.max(0, Math.floor(width - Math.log2(grades.size || 1)));
  let text = bits(width, 6) + bits(rice, 6) + bits(grades.size, COUNT_BITS);
  let last = 0;
  for (const [prefix, grade] of grades) {
    const gap = prefix - last;
    text += `${"1".repeat(Math.floor(gap / 2 ** rice))}0${bits(gap % 2 ** rice, rice)}${bits(grade, 2)}`;
    last = prefix;
  }
  const untold = items.filter(
    ({ hash, entry, listed }) => listed || (grades.get(prefixOf(hash, width)) ?? 0) !== gradeOf(entry),
  );
  return { text, untold: new Set(untold) };
}

function fit(items: Item[], longest: number, roomBits: number): string | null {
  items.sort((a, b) => a.hash - b.hash);
  const begun = items
    .filter(({ entry }) => !entry.done && entry.opened.length)
    .sort((a, b) => b.entry.at - a.entry.at);
  const wanted = begun.reduce((sum, item) => sum + encodeFully(item, true).length, 0);
  const marked = items.filter(({ entry }) => isTouched(entry)).length || 1;
  // No code could make longer prefixes fit, so they need not be tried.
  const hopeful = Math.max(SHORTEST_PREFIX, Math.floor(roomBits / marked + Math.log2(marked)) - 2);
  for (const reserve of [Math.min(wanted, LINKS_RESERVE * roomBits), 0]) {
    for (let width = Math.min(longest, hopeful); width >= SHORTEST_PREFIX; width--) {
      const { text, untold } = encodeBriefly(items, width);
      const full = new Map([...untold].map((item) => [item, encodeFully(item, false)]));
      let left = roomBits - text.length - COUNT_BITS - [...full.values()].join("").length;
      if (left < reserve) continue;
      for (const item of begun) {
        const encoded = encodeFully(item, true);
        const cost = encoded.length - (full.get(item)?.length ?? 0);
        if (cost > left) continue;
        full.set(item, encoded);
        left -= cost;
      }
      return text + bits(full.size, COUNT_BITS) + [...full.values()].join("");
    }
  }
  return null;
}

/** The goal and then the steps, or the goal alone, in what room the record has left. */
function encodePath(path: Path | undefined, roomBits: number): string {
  if (!path?.goal) return "";
  const ids = [path.goal, ...path.steps].map((id) => bits(prefixOf(hash(id), STEP_BITS), STEP_BITS));
  return [ids.join(""), ids[0]].find((text) => text.length <= roomBits) ?? "";
}

/** Null if it cannot fit. Topics that the course does not have are dropped first. */
export function pack(
  study: Study,
  ids: string[],
  absentTopics: AbsentTopics,
  capacity: number,
): string | null {
  const listed = new Set(goals(study).slice(0, MOST_LISTS));
  const itemOf = (id: string): Item => ({
    hash: hash(id),
    entry: study.topics.get(id) ?? UNTOUCHED,
    listed: listed.has(id),
  });
  const present = new Set(ids);
  const own = ids.map(itemOf);
  const absent = [...new Set([...study.topics.keys(), ...listed])].filter((id) => !present.has(id));
  const roomBits = (capacity - HEAD.length) * LETTER_BITS - 1;
  const body =
    fit([...own, ...absent.map(itemOf), ...absentTopics.items], absentTopics.known, roomBits) ??
    fit(own, LONGEST_PREFIX, roomBits);
  if (body === null) return null;
  const sixes =
    (bits(study.guidance.on, 1) + body + encodePath(study.path, roomBits - body.length)).match(/.{1,6}/g) ??
    [];
  return HEAD + sixes.map((six) => LETTERS[Number.parseInt(six.padEnd(LETTER_BITS, "0"), 2)]).join("");
}

/** Gives the next so many bits as a number, and says how many are left. */
function readerOf(text: string): { read(width: number): number; left(): number } {
  const [, format, letters] = /^idisc(\d+):(.*)$/s.exec(text) ?? [];
  if (Number(format) > FORMAT) throw new Newer();
  if (Number(format) !== FORMAT || /[^\w-]/.test(letters)) throw new Unreadable(t("recordDamaged"));
  const all = [...letters].map((letter) => bits(LETTERS.indexOf(letter), LETTER_BITS)).join("");
  let at = 0;
  const read = (width: number): number => {
    at += width;
    if (at > all.length) throw new Unreadable(t("recordShort"));
    return width ? Number.parseInt(all.slice(at - width, at), 2) : 0;
  };
  return { read, left: () => all.length - at };
}

export function unpack(text: string, ids: string[]): { study: Study; absentTopics: AbsentTopics } {
  const { read, left: bitsLeft } = readerOf(text);
  const [on, width, rice] = [read(1) === 1, read(6), read(6)];
  if (width < SHORTEST_PREFIX || width > LONGEST_PREFIX) throw new Unreadable(t("recordDamaged"));
  const brief = new Map<number, Entry>();
  for (let left = read(COUNT_BITS), prefix = 0; left > 0; left--) {
    while (read(1)) prefix += 2 ** rice;
    prefix += read(rice);
    brief.set(prefix, graded(read(2)));
  }
  const full = new Map<number, Item>();
  for (let left = read(COUNT_BITS); left > 0; left--) {
    const [hash, done, listed, share] = [
      read(HASH_BITS),
      read(1) === 1,
      read(1) === 1,
      read(4) / SHARE_STEPS,
    ];
    const opened = Array.from({ length: read(6) }, () => read(LINK_BITS));
    // They were written the latest first.
    full.set(hash, { hash, entry: { at: done ? 1 : left + 1, done, opened, share }, listed });
  }

  const [topics, lists] = [new Map(BLANK.topics), new Map(BLANK.lists)];
  const hashes = ids.map(hash);
  hashes.forEach((whole, at) => {
    const entry = full.get(whole)?.entry ?? brief.get(prefixOf(whole, width));
    if (entry && isTouched(entry)) topics.set(ids[at], entry);
    if (full.get(whole)?.listed) lists.set(ids[at], { at: 1, on: true });
  });
  const byPrefix = new Map(hashes.map((whole, at) => [prefixOf(whole, STEP_BITS), ids[at]]));
  const [goal, ...steps] = Array.from(
    { length: bitsLeft() / STEP_BITS },
    () => byPrefix.get(read(STEP_BITS)) ?? "",
  );
  for (const whole of [...hashes, ...full.keys()]) brief.delete(prefixOf(whole, width));
  for (const whole of hashes) full.delete(whole);
  const items = [
    ...[...full.values()].filter(({ entry, listed }) => listed || isTouched(entry)),
    ...[...brief].map(([prefix, entry]) => ({
      hash: prefix * 2 ** (HASH_BITS - width),
      entry,
      listed: false,
    })),
  ];
  return {
    study: {
      erased: 0,
      guidance: { at: 1, on },
      topics,
      lists,
      ...(goal && { path: { at: 1, goal, steps } }),
    },
    absentTopics: { items, known: brief.size ? width : LONGEST_PREFIX },
  };
}
