/** One student's record on one map, and everything that they can do to it. Nothing here draws. */

import { Memo } from "../../caches";
import type { MapFacts, Topic } from "../../data/types";
import { explained } from "../../localisation/errors";
import type { Store } from "../../state/store";
import type { Each, ProgressRecord } from "../feature";
import { t } from "./messages";
import { Course } from "./prerequisites/course";
import { type NumberedPath, numbered } from "./prerequisites/numbering";
import type { Branch } from "./progress/next-lesson";
import { Progress } from "./progress/progress";
import * as record from "./record/format";
import { BrowserStorage, PortalStorage, type RecordStorage } from "./record/storage";
import { MOST_LISTS } from "./record/suspend-data";

const RETRY_MS = 5000;
/** How much of a topic counts as seen once it has been opened in the reading pane. */
const BEGUN_SHARE = 1 / 3;

type Change = (study: record.Study, at: number) => Partial<record.Study> | null;

const mapVersionOf = (map: MapFacts): string => [map.revision, map.arrangement, map.language].join("\n");

function marked(study: record.Study, ids: string[], at: number, done: boolean): Partial<record.Study> {
  const topics = new Map(study.topics);
  for (const id of ids) {
    const { opened, share } = topics.get(id) ?? record.UNTOUCHED;
    topics.set(id, { at, done, opened, share, ...(!done && { undone: at }) });
  }
  return { topics };
}

/** A damaged copy is written over, since the devices still have all that it held. */
function readCopy(text: string | null): record.Study {
  try {
    return text === null ? record.BLANK : record.parse(text);
  } catch (error) {
    if (error instanceof record.Newer) throw error;
    return record.BLANK;
  }
}

export class Student implements ProgressRecord {
  study = record.BLANK;
  /** The topic that was finished last, and the lessons that became ready by that. */
  newlyReady: { by: string; ids: string[] } | null = null;

  private readonly state: { version: number };
  private known: { mapVersion: string; progress: Progress } | null = null;
  private loading: { mapVersion: string; finished: Promise<void> } | null = null;
  private failedMs = Number.NEGATIVE_INFINITY;
  private storage: RecordStorage | null = null;
  private portalFailing = false;
  private blank = true;
  private told: string | null = null;
  private readonly lastChange = new Memo<number>();
  private readonly stop = new AbortController();

  constructor(
    readonly store: Store,
    readonly each: Each,
  ) {
    this.state = store.observe({ version: 0 });
    store.delivery.portal?.watch?.((failing) => {
      this.portalFailing = failing;
      store.notify(failing ? t("portalFailing") : t("portalRecovered"));
      this.state.version++;
    });
    if (store.delivery.portal) return;
    const storage = new BrowserStorage(store.key);
    this.storage = storage;
    this.study = storage.read(this.study);
    this.blank = record.isBlank(this.study);
    const heard = ({ key }: StorageEvent): void => {
      if (key !== null && key !== storage.key) return;
      const study = storage.read(this.study);
      // If both tabs wrote at the same moment, the storage lacks what this one did.
      if (study !== record.BLANK) storage.write(study);
      this.adopt(study);
    };
    addEventListener("storage", heard, { signal: this.stop.signal });
  }

  /** Grows with every change of the record or the path. */
  get version(): number {
    return this.state.version;
  }

  get on(): boolean {
    return this.study.guidance.on;
  }

  get hasRecord(): boolean {
    return !this.blank;
  }

  get changed(): number {
    return this.lastChange.from([this.study], () => record.lastChange(this.study));
  }

  get storageWarning(): string | null {
    return this.storage?.storageWarning ?? (this.portalFailing ? t("portalFailing") : null);
  }

  /** Null while guidance is off, or has not needed the map's guide yet. Its orders are those of the disc. */
  get progress(): Progress | null {
    return this.on ? this.current : null;
  }

  /** Known even while guidance is off, if the reading pane has needed it. */
  get course(): Course | null {
    return this.current?.course ?? null;
  }

  /** The id of the topic whose path is shown. */
  get goal(): string | null {
    return this.study.path?.goal ?? null;
  }

  /** The path that is shown, until its goal is done. */
  get path(): NumberedPath | null {
    const { goal, progress } = this;
    const order = goal === null ? -1 : (progress?.course.orderOf(goal) ?? -1);
    return !progress || order < 0 || progress.isDone(order) ? null : this.pathTo(order, progress);
  }

  get branch(): Branch {
    const { disc } = this.store;
    return disc?.scene.root ? disc.segments[0] : null;
  }

  pathTo(goal: number, progress: Progress): NumberedPath {
    return numbered(progress, goal, progress.course.ids[goal] === this.goal ? this.study.path?.steps : []);
  }

  private get current(): Progress | null {
    const map = this.store.disc?.scene.map;
    return map && this.known?.mapVersion === mapVersionOf(map) ? this.known.progress : null;
  }

  /** Fetch the guide once there is something to show with it. */
  update(): void {
    const { disc, delivery, view } = this.store;
    const wanted =
      delivery.portal || view.read || (this.on && (disc?.scene.map.prerequisites || this.hasRecord));
    if (wanted && !this.store.loading && Date.now() - this.failedMs > RETRY_MS) this.load();
  }

  close(): void {
    this.stop.abort();
  }

  switch(on: boolean): Promise<void> {
    this.newlyReady = null;
    return this.change(({ path }, at) => ({
      guidance: { at, on },
      path: path && { at, goal: null, steps: [] },
    }));
  }

  showPath(goal: string | null): Promise<void> {
    const { progress } = this;
    const orders = progress && goal !== null ? progress.path(progress.course.orderOf(goal)) : [];
    const steps = orders.map((order) => progress?.course.ids[order] as string);
    return this.change((_, at) => ({ path: { at, goal, steps } }));
  }

  /** In the reading pane, opening a topic only starts it: the student says when it is done. */
  async begin({ id, found }: Topic): Promise<void> {
    if (!this.on || found) return;
    const { newlyReady } = this;
    await this.change(({ topics }, at) => {
      const entry = topics.get(id) ?? record.UNTOUCHED;
      return record.isTouched(entry)
        ? null
        : { topics: new Map(topics).set(id, { ...entry, at, share: BEGUN_SHARE }) };
    });
    this.newlyReady = newlyReady;
  }

  /** Mark the topics that are done with a lesson. */
  finish(lesson: string, ids: string[]): Promise<void> {
    return this.change((study, at) => (ids.length ? marked(study, ids, at, true) : null), lesson);
  }

  /** Opening the last of its links finishes a topic, unless it has parts to go through. */
  async opened(topic: Topic, href: string): Promise<void> {
    if (!this.on || topic.found) return;
    const links = new Set(topic.occurrences.flatMap((each) => (each.href ? record.linkKey(each.href) : [])));
    const link = record.linkKey(href);
    return this.change(({ topics }, at) => {
      const entry = topics.get(topic.id) ?? record.UNTOUCHED;
      if (entry.opened.includes(link)) return null;
      const opened = [...entry.opened.filter((other) => links.has(other)), link];
      const course = this.current?.course;
      const isLeaf = course ? course.isLeaf(course.orderOf(topic.id)) : topic.size === 1;
      const done = entry.done || (opened.length === links.size && (isLeaf || !this.isNested));
      const share = Math.max(entry.share, opened.length / links.size);
      const undone = done ? undefined : entry.undone;
      return { topics: new Map(topics).set(topic.id, { at, done, opened, share, undone }) };
    }, topic.id);
  }

  /** Mark a topic and its parts as done, or take that back. */
  mark(id: string, done: boolean): Promise<void> {
    return this.change((study, at) => marked(study, [id, ...this.affected(study, id, done)], at, done), id);
  }

  keepList(id: string, on: boolean): Promise<void> {
    return this.change((study, at) => {
      const kept = record.goals(study).filter((goal) => this.current?.course.orderOf(goal) !== -1);
      if (!on || kept.length < MOST_LISTS) return { lists: new Map(study.lists).set(id, { at, on }) };
      this.store.notify(t("tooManyLists", { count: MOST_LISTS }));
      return null;
    });
  }

  erase(): Promise<void> {
    return this.change((_, erased) => ({ erased, topics: new Map(), lists: new Map(), path: undefined }));
  }

  /** Add an exported record to this one. Says what came of it, or throws an Error fit to show. */
  async import(text: string): Promise<string> {
    const other = record.parse(text);
    if (record.isBlank(other)) throw new Error(t("importEmpty"));
    await this.load();
    const course = this.current?.course;
    if (!course) throw new Error(t("importNoTopics"));
    const touched = [...other.topics].flatMap(([id, entry]) => (record.isTouched(entry) ? id : []));
    const ids = [...new Set([...touched, ...record.goals(other)])];
    const absent = ids.filter((id) => course.orderOf(id) < 0).length;
    if (absent === ids.length && other.map !== this.store.disc?.scene.map.title) {
      throw new Error(other.map ? t("importOfMap", { map: other.map.slice(0, 80) }) : t("importOfOther"));
    }
    await this.change((study) => record.enriched(study, other));
    const rest = absent ? ` ${t("importedAbsent", { count: absent })}` : "";
    return t("imported", { count: ids.length - absent }) + rest;
  }

  merge(copy: string | null, isFirst: boolean, withheldUpTo?: number): string {
    const [own, copied] = [this.storage?.read(this.study) ?? this.study, readCopy(copy)];
    const study = record.mergeDevices(own, copied, isFirst);
    const text = record.serialise(study);
    if (text !== record.serialise(this.study)) {
      this.storage?.write(study);
      this.adopt(study);
    }
    return withheldUpTo ? record.serialise(record.changedAfter(study, withheldUpTo, copied)) : text;
  }

  moveToTab(): void {
    this.storage?.moveToTab?.();
    this.adopt(record.BLANK);
  }

  remove(): void {
    this.storage?.remove?.();
    this.adopt(record.BLANK);
  }

  private get isNested(): boolean {
    const map = this.store.disc?.scene.map;
    return Boolean(map?.course && map.arrangement === map.arrangements[0]?.id);
  }

  /** The ids of the other topics whose marks change with a topic's. */
  private affected({ topics }: record.Study, id: string, done: boolean): string[] {
    const course = this.current?.course;
    const order = course?.orderOf(id) ?? -1;
    if (!course || order < 0) return [];
    const entryOf = (other: number): record.Entry => topics.get(course.ids[other]) ?? record.UNTOUCHED;
    const differs = (other: number): boolean => entryOf(other).done !== done;
    const parts = course.parts(order).filter(differs);
    if (done) return parts.map((part) => course.ids[part]);
    // Undoing spares what had been done before the whole was marked.
    const together = parts.filter((part) => entryOf(order).done && entryOf(part).at === entryOf(order).at);
    const reaches = together.some((part) => course.isLeaf(part));
    const undone = [...(reaches ? together : parts), ...course.wholes(order).filter(differs)];
    return undone.map((other) => course.ids[other]);
  }

  /** `topicId` is the topic that the change may finish. */
  private async change(change: Change, topicId?: string): Promise<void> {
    if (!this.storage || (topicId && this.isNested && !this.current)) await this.load();
    if (this.stop.signal.aborted) return;
    const before = this.current;
    const latest = this.storage?.read(this.study) ?? this.study;
    const changed = change(latest, record.stamp(latest));
    if (!changed && latest === this.study) return;
    const study = { ...latest, ...changed };
    this.storage?.write(study);
    this.adopt(study);
    if (topicId) this.tellMarks(latest, topicId);
    const after = this.current;
    const order = after?.course.orderOf(topicId ?? "") ?? -1;
    if (topicId && before && after?.isDone(order) && !before.isDone(order)) {
      const freed = after.ready.filter((lesson) => before.isWaiting(lesson));
      this.newlyReady = { by: topicId, ids: freed.map((lesson) => after.course.ids[lesson]) };
    }
    if (this.storageWarning && this.storageWarning !== this.told) this.store.notify(this.storageWarning);
    this.told = this.storageWarning;
  }

  /** The terms that are done along with a lesson go without saying. */
  private tellMarks(before: record.Study, topicId: string): void {
    const { course } = this;
    for (const done of [true, false]) {
      const ids = [...this.study.topics]
        .filter(([id, entry]) => entry.done === done && Boolean(before.topics.get(id)?.done) !== done)
        .flatMap(([id]) => (id === topicId || !course?.isTerm(course.orderOf(id)) ? id : []));
      if (ids.length) this.each((feature) => feature.marked?.(ids, done));
    }
  }

  private adopt(study: record.Study): void {
    this.study = study;
    this.blank = record.isBlank(study);
    this.newlyReady = null;
    if (this.known) {
      const progress = new Progress(this.known.progress.course, study.topics);
      this.known.progress = progress;
      this.storage?.report?.(progress.finished, progress.total);
    }
    this.state.version++;
  }

  private load(): Promise<void> {
    const map = this.store.disc?.scene.map;
    if (!map || this.current) return Promise.resolve();
    const mapVersion = mapVersionOf(map);
    if (this.loading?.mapVersion !== mapVersion)
      this.loading = { mapVersion, finished: this.fetch(mapVersion) };
    return this.loading.finished;
  }

  private async fetch(mapVersion: string): Promise<void> {
    const { store } = this;
    const { source, portal } = store.delivery;
    const guide = await source.guide(store.presentation).catch((error: Error) => error);
    if (this.stop.signal.aborted || this.loading?.mapVersion !== mapVersion) return;
    this.loading = null;
    if (guide instanceof Error) {
      const isNews = this.failedMs < 0;
      this.failedMs = Date.now();
      if (isNews) store.notify(t("noGuide", { reason: explained(guide) }));
      return;
    }
    const course = new Course(guide);
    const unrecorded = new Set([...guide.generated, ...guide.found]);
    const topics = guide.ids.filter((_, order) => !unrecorded.has(order));
    if (portal) this.storage ??= new PortalStorage(portal, topics);
    this.known = { mapVersion, progress: new Progress(course, new Map()) };
    this.adopt(this.storage?.read(this.study) ?? this.study);
  }
}
