/** One student and one class: whether they are in it, and all that they can do about that. Nothing here draws. */

import type { EventAction, Invitation, Membership, QrCode, StudentData } from "../../data/types";
import type { Store } from "../../state/store";
import type { ProgressRecord } from "../feature";
import { type Ask, codeOf } from "./client";
import { afterErasure, Exchange, stuckAfter } from "./exchange";
import { Retrying } from "./retrying";
import type { Answer, Answers, Joined } from "./storage/answers";
import { Queue } from "./storage/queue";

/** Something that the student is told once. */
export type News =
  "deleted" | "absent" | "changed" | "forgotten" | "staleLink" | "expired" | "leaving" | "left" | "signedOut";

const newSecret = (): string =>
  [...crypto.getRandomValues(new Uint8Array(16))].map((byte) => byte.toString(16).padStart(2, "0")).join("");

export class Enrolment {
  readonly state: {
    answer: Answer | null;
    /** The question that is being put. It has a member if a personal link was opened. */
    invitation: Invitation | null;
    news: News | null;
    /** Why the last exchange with the server failed. */
    trouble: Error | null;
  };
  queue: Queue;
  private exchange: Exchange | null = null;
  private readonly retrying = new Retrying(() => this.catchUp());
  /** Whether an invitation is to be fetched. */
  private isAsking: boolean;
  /** From a personal link. */
  private offeredSecret: string | null = null;
  /** Kept over attempts to join, of which one may have arrived unanswered. */
  private secret = newSecret();

  constructor(
    private readonly store: Store,
    readonly classId: string,
    readonly answers: Answers,
    private readonly client: (credential: string | null) => Ask,
    private readonly record: () => ProgressRecord | undefined,
  ) {
    this.state = store.observe({ answer: null, invitation: null, news: null, trouble: null });
    this.queue = new Queue(answers.storage, store.key, classId);
    this.reread();
    this.isAsking = !this.state.answer;
    this.retrying.now();
  }

  get joined(): Joined | null {
    return this.state.answer?.state === "joined" ? this.state.answer : null;
  }

  /** Null unless the class is that of the portal's course that the student has come from. */
  get portalCredential(): string | null {
    const { recording } = this.store.delivery;
    return recording?.course === this.classId ? recording.student : null;
  }

  get progressRefusal(): Error | null {
    return this.exchange?.refusal ?? null;
  }

  update(): void {
    if (this.exchange?.isProgressDue) this.retrying.soon();
  }

  /** Take up the stored answer, which another tab may have changed. */
  reread(): void {
    const { state } = this;
    const [before, answer] = [state.answer, this.answers.get(this.classId)];
    if (JSON.stringify(answer) === JSON.stringify(before)) return;
    const isSameMember = this.joined && answer?.state === "joined" && answer.secret === this.joined.secret;
    state.answer = answer;
    if (isSameMember) return;
    this.exchange = this.joined && this.newExchange(this.joined);
    if (answer) this.stopAsking();
  }

  /** With `lookAgain`, it also fetches what other devices may have changed. */
  sendNow(lookAgain = false): void {
    if (lookAgain) this.exchange?.lookAgain();
    this.retrying.now();
  }

  tell(action: EventAction, topics: string[]): void {
    this.reread();
    const { joined } = this;
    if (!joined) return;
    const { member } = joined;
    this.queue.addEvents(member.epoch, action, topics);
    const stuck = stuckAfter(
      member.stuck,
      topics.map((topic) => ({ topic, action })),
    );
    if (stuck.length !== member.stuck.length) this.amend({ member: { ...member, stuck } });
    this.retrying.soon();
  }

  tellSearch(text: string): void {
    this.reread();
    if (!this.joined) return;
    this.queue.addSearch(this.joined.member.epoch, text);
    this.retrying.soon();
  }

  /** Put the question anew, or with the secret of a personal link ask whether to go on as its student. */
  ask(secret: string | null = null): void {
    if (secret !== null && secret === this.joined?.secret) return;
    this.offeredSecret = secret;
    this.isAsking = true;
    Object.assign(this.state, { invitation: null, news: null });
    this.retrying.now();
  }

  /** Like all that follows, it throws an Error fit to show. */
  join(isShared: boolean): Promise<void> {
    return this.inTurn(async () => {
      const secret = this.portalCredential ? null : (this.offeredSecret ?? this.secret);
      const shown = this.state.invitation;
      if (!shown) return;
      // The question may have been open for long, and a student agrees to what they have read.
      const terms = await this.client(this.offeredSecret ?? this.portalCredential)<Invitation>("GET", "");
      if (terms.totalsOnly !== shown.totalsOnly || terms.keepDays !== shown.keepDays) {
        Object.assign(this.state, { news: "changed", invitation: { ...terms, member: shown.member } });
        return;
      }
      const invitation = await this.client(secret ?? this.portalCredential)<Invitation>("POST", "");
      if (isShared) this.moveToTab();
      this.secret = newSecret();
      this.state.news = null;
      this.enter(invitation, secret);
    });
  }

  decline(isShared: boolean): void {
    // Refusing somebody's personal link says nothing about the class.
    const isAnswer = this.offeredSecret === null;
    this.state.news = null;
    this.stopAsking();
    if (!isAnswer) return;
    if (isShared) this.moveToTab();
    this.remember({ state: "declined" });
  }

  /** For somebody else than the student whom this browser remembers. */
  beginAsAnother(): void {
    this.moveToTab();
    this.ask();
  }

  data(): Promise<StudentData> {
    return this.asMember(async (ask) => {
      await this.exchange?.run();
      return ask("GET", "/data");
    });
  }

  qrCode(link: string): Promise<QrCode> {
    return this.asMember((ask) => ask("POST", "/qr", { link }));
  }

  erase(): Promise<void> {
    return this.asMember(async (ask) => {
      const member = await ask<Membership>("DELETE", "/data");
      this.queue.clear();
      this.amend({ member, ...afterErasure(this.record()) });
      this.exchange?.lookAgain();
    });
  }

  /** Recording ends at once, whenever the server comes to hear of it. */
  leave(): void {
    this.amend({ state: "leaving" });
    this.queue.clear();
    this.retrying.now();
  }

  /** Take the student and their progress off this device, but only once the server has all of it. */
  signOut(): Promise<void> {
    return this.asMember(async () => {
      this.exchange?.lookAgain();
      await this.exchange?.run();
      if (this.progressRefusal) throw this.progressRefusal;
      this.forget("signedOut");
      this.record()?.remove();
      this.store.recent.clear();
    });
  }

  close(): void {
    this.retrying.now();
    this.retrying.close();
  }

  private async catchUp(): Promise<void> {
    const { state } = this;
    try {
      if (state.answer?.state === "leaving") await this.depart(state.answer);
      if (this.isAsking) await this.invite();
      await this.exchange?.run();
      state.trouble = null;
    } catch (error) {
      if (this.heed(error)) return;
      if (codeOf(error) === "expired" && codeOf(state.trouble ?? {}) !== "expired") state.news = "expired";
      if (state.answer?.state === "leaving" && !state.trouble) state.news = "leaving";
      state.trouble = error as Error;
      throw error;
    }
  }

  /** Whether an error was the end of the class or of the membership, which has now been acted on. */
  private heed(error: unknown): boolean {
    const code = codeOf(error);
    const { answer } = this.state;
    if (code === "no-such-class") {
      this.forget(answer?.state === "joined" ? "deleted" : "absent");
    } else if (code === "not-joined") {
      this.forget(null);
      this.ask();
      this.state.news = "forgotten";
    } else if (["not-found", "read-only"].includes(code) && this.isAsking) {
      // The server runs without its record. That may pass, so a member's answer and events are kept.
      this.stopAsking();
      this.state.news = "absent";
    } else {
      return false;
    }
    return true;
  }

  private async invite(): Promise<void> {
    const offered = this.offeredSecret;
    const invitation = await this.client(offered ?? this.portalCredential)<Invitation>("GET", "");
    if (!this.isAsking || offered !== this.offeredSecret) return;
    this.isAsking = false;
    if (invitation.member && offered === null && !this.state.answer) {
      // They have joined on another device, and the portal says who they are.
      this.enter(invitation, null);
    } else if (offered !== null && !invitation.member) {
      this.offeredSecret = null;
      Object.assign(this.state, { news: "staleLink", invitation: this.state.answer ? null : invitation });
    } else {
      this.state.invitation = offered === null ? { ...invitation, member: null } : invitation;
    }
  }

  private async depart({ secret }: Joined): Promise<void> {
    await this.client(secret ?? this.portalCredential)("DELETE", "");
    const { isAsking } = this;
    this.remember({ state: "declined" });
    this.isAsking = isAsking;
    this.state.news = "left";
  }

  private enter({ member, ...terms }: Invitation, secret: string | null): void {
    this.remember({ state: "joined", terms, member: member as Membership, secret, saved: null });
    this.retrying.soon();
  }

  private forget(news: News | null): void {
    this.remember(null);
    this.queue.clear();
    this.stopAsking();
    Object.assign(this.state, { news, trouble: null });
  }

  private stopAsking(): void {
    this.isAsking = false;
    this.offeredSecret = this.state.invitation = null;
  }

  private moveToTab(): void {
    this.answers.moveToTab();
    this.record()?.moveToTab();
    this.queue = new Queue(this.answers.storage, this.store.key, this.classId);
    this.reread();
  }

  private remember(answer: Answer | null): void {
    this.answers.set(this.classId, answer);
    this.reread();
  }

  private amend(changes: Partial<Joined>): void {
    this.reread();
    if (this.joined) this.remember({ ...this.joined, ...changes });
  }

  /** An exchange that is under way when the member changes does nothing more. */
  private newExchange({ secret }: Joined): Exchange {
    const answer = (): Joined | null => {
      this.reread();
      return this.exchange === exchange ? this.joined : null;
    };
    const exchange: Exchange = new Exchange({
      ask: this.client(secret ?? this.portalCredential),
      queue: this.queue,
      record: this.record,
      answer,
      amend: (changes) => answer() && this.amend(changes),
    });
    return exchange;
  }

  private asMember<Result>(act: (ask: Ask) => Promise<Result>): Promise<Result> {
    return this.inTurn(() => act(this.client(this.joined?.secret ?? this.portalCredential)));
  }

  private inTurn<Result>(act: () => Promise<Result>): Promise<Result> {
    return this.retrying.inTurn(act).catch((error) => {
      this.heed(error);
      throw error;
    });
  }
}
