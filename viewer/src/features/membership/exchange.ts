/** What a member's browser and the server tell each other: events, searches in vain, and the progress record. */

import { SourceError } from "../../data/errors";
import type { Invitation, StudentEvent, SyncedProgress } from "../../data/types";
import type { ProgressRecord } from "../feature";
import { type Ask, codeOf } from "./client";
import type { Joined } from "./storage/answers";
import type { Queue } from "./storage/queue";

/** Sending the same again would not help. */
const REFUSALS = ["bad-request", "too-large"];

/** A page that stays in sight hears of other devices with the first thing that it sends after this long. */
const FRESH_MS = 120_000;

export interface Member {
  ask: Ask;
  queue: Queue;
  record(): ProgressRecord | undefined;
  /** As it is stored now. Null once they have left or signed out, in this tab or another. */
  answer(): Joined | null;
  amend(changes: Partial<Joined>): void;
}

/** The topics on which a student is stuck after some events. */
export function stuckAfter(stuck: string[], events: Pick<StudentEvent, "topic" | "action">[]): string[] {
  const topics = new Set(stuck);
  for (const { topic, action } of events) {
    if (action === "stuck") topics.add(topic);
    else if (action === "unstuck" || action === "done") topics.delete(topic);
  }
  return [...topics];
}

/** What to remember on hearing that the student has erased their data, so that none of it is sent again. */
export function afterErasure(record: ProgressRecord | undefined): Partial<Joined> {
  const changed = record?.changed ?? Date.now();
  return { saved: changed, withheldUpTo: changed };
}

export class Exchange {
  /** Why the progress record cannot be copied, if trying again would not help. */
  refusal: Error | null = null;
  /** Whether another device may have changed something. */
  private isStale = true;
  private lookedMs = Date.now();
  private copy: SyncedProgress | null = null;
  private refusedChange: number | null = null;

  constructor(private readonly member: Member) {}

  get isProgressDue(): boolean {
    const changed = this.member.record()?.changed;
    if (changed === undefined || changed === this.refusedChange) return false;
    return !this.copy || changed > (this.member.answer()?.saved ?? -1);
  }

  lookAgain(): void {
    this.isStale = true;
    this.lookedMs = Date.now();
    this.copy = this.refusedChange = null;
  }

  async run(): Promise<void> {
    if (Date.now() - this.lookedMs > FRESH_MS) this.lookAgain();
    try {
      await this.send();
    } catch (error) {
      if (codeOf(error) !== "out-of-date") throw error;
      this.lookAgain();
      await this.refresh();
      await this.send();
    }
  }

  private async send(): Promise<void> {
    await this.sendAll("events");
    if (this.isStale) await this.refresh();
    await this.sendAll("searches");
    if (this.isProgressDue) await this.copyProgress();
  }

  private async sendAll(kind: "events" | "searches"): Promise<void> {
    const { member } = this;
    for (let answer = member.answer(); answer; answer = member.answer()) {
      const { epoch } = answer.member;
      const { items, settle } = member.queue.batch(kind, epoch);
      if (!items.length) return;
      const body = kind === "events" ? { epoch, sent: Date.now(), events: items } : { searches: items };
      await member.ask("POST", `/${kind}`, body).catch((error) => {
        if (!REFUSALS.includes(codeOf(error))) throw error;
      });
      settle();
    }
  }

  private async refresh(): Promise<void> {
    if (!this.member.answer()) return;
    const { member, ...terms } = await this.member.ask<Invitation>("GET", "");
    if (!member) throw new SourceError("You are not in this class.", "not-joined");
    this.isStale = false;
    const stuck = stuckAfter(member.stuck, this.member.queue.events(member.epoch));
    const isErased = member.epoch !== this.member.answer()?.member.epoch;
    this.member.amend({
      terms,
      member: { ...member, stuck },
      ...(isErased && afterErasure(this.member.record())),
    });
  }

  /** A clash means that another device has saved meanwhile, and what it saved is merged in turn. */
  private async copyProgress(): Promise<void> {
    const { member } = this;
    const record = member.record();
    if (!record || !member.answer()) return;
    // Another tab may have erased the copy that this one knows.
    const known = this.copy?.epoch === member.answer()?.member.epoch ? this.copy : null;
    const copy = known ?? (await member.ask<SyncedProgress>("GET", "/progress"));
    const answer = member.answer();
    if (!answer) return;
    this.copy = null;
    try {
      const text = record.merge(copy.record, answer.saved === null, answer.withheldUpTo);
      const { changed } = record;
      if (answer.saved === null) member.amend({ saved: 0 });
      // After an erasure, a new copy begins only with the next change.
      const isNews = copy.record === null ? changed > (answer.saved ?? 0) : text !== copy.record;
      const saving = { epoch: answer.member.epoch, version: copy.version, record: text };
      this.copy = isNews ? await member.ask<SyncedProgress>("PUT", "/progress", saving) : copy;
      this.refusal = null;
      member.amend({ saved: changed });
    } catch (error) {
      if (codeOf(error) === "clash") return this.copyProgress();
      if (error instanceof SourceError && !REFUSALS.includes(error.code)) throw error;
      this.refusal = error as Error;
      this.refusedChange = record.changed;
    }
  }
}
