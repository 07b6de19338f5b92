/** Which topics are read in which file. */

import { keepLatest, kept } from "../../caches";
import type { Section, Term } from "../../data/frame-protocol";
import { decoded, parseLink } from "../../data/material";
import type { Reading, Source } from "../../data/types";

const MOST_FILES = 8;

/** Of one revision. A small map gives all at once, and a large one is asked for each file. */
export class KnownReadings {
  private whole: Readings | null = null;
  private readonly byPath = new Map<string, Promise<Readings>>();

  constructor(private readonly source: Source) {}

  async of(href: string): Promise<Readings> {
    if (this.whole) return this.whole;
    const { path } = parseLink(href);
    const readings = this.byPath.get(path) ?? this.ask(path);
    keepLatest(this.byPath, path, readings, MOST_FILES);
    readings.catch(() => this.byPath.delete(path));
    return readings;
  }

  private async ask(path: string): Promise<Readings> {
    const { topics, partial } = await this.source.readings(path);
    const readings = new Readings(topics);
    if (!partial) this.whole = readings;
    return readings;
  }
}

export class Readings {
  private readonly byPath = new Map<string, { topic: Reading; fragment: string }[]>();

  constructor(private readonly topics: Reading[]) {
    for (const topic of topics) {
      for (const { path, fragment } of topic.hrefs.map(parseLink)) {
        kept(this.byPath, path, (): { topic: Reading; fragment: string }[] => []).push({ topic, fragment });
      }
    }
  }

  /** Those that begin in a link's file. */
  sections(href: string): Section[] {
    return this.inFile(href)
      .filter(({ topic }) => topic.section)
      .map(({ topic, fragment }) => ({ id: topic.id, name: topic.names[0] ?? "", fragment }));
  }

  /** All of the course's, with those that a link's file introduces first. */
  terms(href: string): Term[] {
    const own = this.inFile(href).map(({ topic }) => topic);
    return [...new Set([...own, ...this.topics])]
      .filter(({ term }) => term)
      .map(({ id, names }) => ({ id, names }));
  }

  /** The topic whose material begins just where a link leads. A term that shares its section's link is not meant. */
  at(href: string): string | null {
    const wanted = decoded(parseLink(href).fragment);
    const there = this.inFile(href).filter(({ fragment }) => decoded(fragment) === wanted);
    const meant =
      there.findLast(({ topic }) => topic.section) ?? (wanted.startsWith("#page=") ? null : there[0]);
    return meant?.topic.id ?? null;
  }

  isTerm(id: string): boolean {
    return this.topics.some((topic) => topic.id === id && !topic.section);
  }

  private inFile(href: string): { topic: Reading; fragment: string }[] {
    return this.byPath.get(parseLink(href).path) ?? [];
  }
}
