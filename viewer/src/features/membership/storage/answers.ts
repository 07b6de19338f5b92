/** What a student has answered to the classes of one map, as their browser remembers it. */

import type { ClassTerms, Membership } from "../../../data/types";
import { answersKey } from "../../../state/classes";
import { SafeStorage } from "./safe-storage";

export interface Joined {
  /** One who is leaving records nothing more, but the server has yet to hear of it. */
  state: "joined" | "leaving";
  terms: ClassTerms;
  member: Membership;
  /** Null for a portal's student, whose credential comes with each launch. */
  secret: string | null;
  /** The last change of the progress record that the server has been given. Null until the two have been merged. */
  saved: number | null;
  /** The record's last change when this browser heard of an erasure. Progress up to then stays off the server. */
  withheldUpTo?: number;
}

export type Answer = Joined | { state: "declined" };

interface Stored {
  /** The class that holds when the map is opened without a class's link. */
  latest: string;
  classes: Record<string, Answer>;
}

export class Answers {
  /** On a shared computer, a student's answers, events and progress end with their tab. */
  inTab: boolean;
  storage = new SafeStorage(() => sessionStorage);
  readonly key: string;

  constructor(key: string) {
    this.key = answersKey(key);
    this.inTab = this.storage.get(this.key) !== null;
    if (!this.inTab) this.storage = new SafeStorage(() => localStorage);
  }

  get latest(): string | null {
    return this.storage.get<Stored>(this.key)?.latest ?? null;
  }

  get(classId: string): Answer | null {
    const answer = new Map(Object.entries(this.storage.get<Stored>(this.key)?.classes ?? {})).get(classId);
    const isSound = answer?.state === "declined" || (answer?.terms && Array.isArray(answer.member?.stuck));
    return isSound ? answer : null;
  }

  set(classId: string, answer: Answer | null): void {
    const classes = new Map(Object.entries(this.storage.get<Stored>(this.key)?.classes ?? {}));
    classes.delete(classId);
    const entries = answer ? [...classes, [classId, answer] as const] : [...classes];
    const latest = entries.findLast(([, each]) => each?.state !== "declined") ?? entries.at(-1);
    if (!latest && !this.inTab) this.storage.remove(this.key);
    else this.storage.set(this.key, { latest: latest?.[0], classes: Object.fromEntries(entries) });
  }

  moveToTab(): void {
    this.inTab = true;
    this.storage = new SafeStorage(() => sessionStorage);
    this.storage.set(this.key, { classes: {} });
  }
}
