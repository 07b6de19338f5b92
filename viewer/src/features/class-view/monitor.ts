/** What is known of one class. It asks the server for whatever the view needs, and again when the class has moved. */

import { Memo } from "../../caches";
import type { SourceError } from "../../data/errors";
import { presentationQuery } from "../../data/server";
import type {
  ClassFigures,
  ClassInfo,
  ClassPresence,
  ClassReplay,
  OfScene,
  StudentState,
  StudentStates,
  ThingsToActOn,
  TopicStudents,
} from "../../data/types";
import type { Disc } from "../../geometry/disc";
import { watchActivity } from "../../live/feeds";
import type { Store } from "../../state/store";
import type { InstructorClient } from "../instructor-client";
import { COUNTS, type Count, type Figures, isCount, type Measure, type OnDisc, stuckEnd } from "./figures";
import { Latest } from "./latest";
import { NOW, Replay } from "./replay";

/** What to act on costs the server the most. In a small class it still keeps up with the figures beside it. */
const ADVICE_REST = { times: 20, longestMs: 10_000 };

/** Each student's state on a topic. Those who have not opened it are left out. */
export interface OnTopic {
  topic: string;
  states: Map<string, StudentState>;
}

interface Choices {
  /** The student under the pointer or the keyboard's cursor, and the one who stays chosen without it. */
  pointed: string | null;
  kept: string | null;
}

export class Monitor {
  readonly id: string;
  readonly totalsOnly: boolean;
  /** A log has an end, and nobody in it is present. */
  readonly imported: boolean;
  readonly choices: Choices;
  readonly replay: Replay;
  readonly present: Latest<OnDisc<ClassFigures>>;
  readonly presence: Latest<OnDisc<ClassPresence>>;
  readonly frames: Latest<OnDisc<ClassReplay>>;
  readonly student: Latest<OnDisc<StudentStates>>;
  readonly onTopic: Latest<OnTopic>;
  readonly advice: Latest<ThingsToActOn>;
  /** For the weeks of first opening at an earlier time, which the frames do not have. */
  private readonly past: Latest<OnDisc<ClassFigures>>;
  private readonly state: { moves: number; error: SourceError | null };
  private readonly shown = new Memo<Figures | null>();
  private readonly ends = new Memo<number>();
  private readonly stopWatching: (() => void) | undefined;

  constructor(
    private readonly store: Store,
    private readonly client: InstructorClient,
    { id, totalsOnly, kind }: ClassInfo,
  ) {
    this.id = id;
    this.totalsOnly = totalsOnly;
    this.imported = kind === "imported";
    const state: Monitor["state"] = store.observe({ moves: 0, error: null });
    this.state = state;
    this.choices = store.observe({ pointed: null, kept: null });
    this.present = new Latest(store);
    this.past = new Latest(store);
    this.presence = new Latest(store);
    this.frames = new Latest(store);
    this.student = new Latest(store);
    this.onTopic = new Latest(store);
    this.advice = new Latest(store, ADVICE_REST);
    this.replay = new Replay(store, () => this.frames.value !== null);
    const live = store.delivery.live?.();
    const failed = (error: SourceError | null): void => {
      state.error = error;
    };
    this.stopWatching = live && watchActivity(live, id, client.credential, () => state.moves++, failed);
  }

  get error(): unknown {
    return this.state.error ?? this.parts.find(({ error }) => error)?.error;
  }

  /** A changed map is no trouble, since its figures are about to come. */
  get isStale(): boolean {
    const error = this.error as SourceError | undefined;
    return Boolean(error) && error?.code !== "out-of-date";
  }

  /** The index of the frame that is replayed, or -1. */
  get frame(): number {
    return this.replay.frame(this.frames.value?.times.length ?? 0);
  }

  /** The time that is replayed. */
  get time(): number | undefined {
    return this.frames.value?.times[this.frame];
  }

  /** Whether there is anything to colour the disc by. */
  get hasBegun(): boolean {
    const figures = this.present.value;
    return figures !== null && figures.first_week !== null && figures.n !== null;
  }

  /** Most logs say only what was opened, and "0% finished" would be wrong. */
  get counts(): Count[] {
    return COUNTS.filter(
      (count) => count === "opened" || !this.imported || this.present.value?.[count].some(Boolean),
    );
  }

  get figures(): Figures | null {
    const { frame } = this;
    const [present, frames] = [this.present.value, this.frames.value];
    return this.shown.from([frame < 0 ? present : frames, frame], () => {
      if (frame < 0 || !frames) return present;
      const { disc, totals_only, n, opened, done, stuck } = frames;
      return {
        disc,
        totals_only,
        n: n[frame],
        opened: opened[frame],
        done: done[frame],
        stuck: stuck[frame],
      };
    });
  }

  get firstOpenings(): OnDisc<ClassFigures> | null {
    return (this.frame >= 0 && this.past.value) || this.present.value;
  }

  /** One scale serves a whole replay, so that its frames can be compared. */
  get stuckEnd(): number {
    const [present, frames] = [this.present.value, this.frame < 0 ? null : this.frames.value];
    return this.ends.from([frames ?? present], () =>
      frames ? stuckEnd(frames.stuck, frames.n) : stuckEnd([present?.stuck ?? []], [present?.n ?? null]),
    );
  }

  /** Ask for what has changed. */
  update(disc: Disc, measure: Measure): void {
    const { store, replay, time: at } = this;
    const { moves } = this.state;
    const news = at ?? moves;
    this.present.want([disc], () => this.forDisc("figures", disc), moves);
    this.presence.want([disc, moves], () => this.forDisc("presence", disc));
    if (replay.step === NOW) this.frames.drop();
    else this.frames.want([disc], () => this.forDisc("replay", disc));
    if (at === undefined || isCount(measure)) this.past.drop();
    else this.past.want([disc, at], () => this.forDisc("figures", disc, { at }));
    if (!replay.playing && this.present.value)
      this.advice.want([disc.scene.map, at], () => this.ask("advice", { at }), news);

    const student = this.choices.pointed ?? this.choices.kept;
    if (student === null) this.student.drop();
    else this.student.want([disc, student, at], () => this.forStudent(student, disc, at), news);
    const topic = this.totalsOnly ? null : store.panelTopic;
    if (topic === null) this.onTopic.drop();
    else this.onTopic.want([disc, topic, at], () => this.forTopic(topic, at), news);
    this.forgetLeavers();
  }

  close(): void {
    this.stopWatching?.();
    this.replay.pause();
    for (const part of this.parts) part.drop();
  }

  private get parts(): Pick<Latest<unknown>, "error" | "drop">[] {
    return [this.present, this.presence, this.frames, this.past, this.student, this.onTopic, this.advice];
  }

  private forgetLeavers(): void {
    const { choices } = this;
    const students = this.presence.value?.students;
    if (choices.kept !== null && !students?.some(({ student }) => student === choices.kept))
      choices.kept = null;
  }

  private ask<Reply>(route: string, query: object): Promise<Reply> {
    return this.client.get(`/${this.id}/${route}`, {
      ...presentationQuery(this.store.presentation),
      ...query,
    });
  }

  private async forDisc<Reply extends OfScene>(
    route: string,
    disc: Disc,
    query = {},
  ): Promise<OnDisc<Reply>> {
    const { root, map } = disc.scene;
    const reply = await this.ask<Reply>(route, { root, by: map.arrangement, ...query });
    if (reply.revision === map.revision) return { ...reply, disc };
    // The lists go by the segments of a revision that the store is about to load.
    throw Object.assign(new Error("The map has changed."), { code: "out-of-date" });
  }

  private forStudent(student: string, disc: Disc, at?: number): Promise<OnDisc<StudentStates>> {
    return this.forDisc("states", disc, { student, at });
  }

  private async forTopic(topic: string, at?: number): Promise<OnTopic> {
    const lists = await this.ask<TopicStudents>("topic-students", { topic, at });
    const states = new Map<string, StudentState>();
    for (const state of ["opened", "done", "stuck"] as const) {
      for (const student of lists[state]) states.set(student, state);
    }
    return { topic, states };
  }
}
