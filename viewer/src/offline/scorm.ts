/** A session with a portal's SCORM 1.2 runtime: the student's record, their last view, and completion. */

import type { Portal } from "../delivery/delivery";
import { formatView, parseView } from "../state/view";

export interface Runtime {
  LMSInitialize(empty: ""): unknown;
  LMSGetValue(element: string): unknown;
  LMSSetValue(element: string, value: string): unknown;
  LMSCommit(empty: ""): unknown;
  LMSFinish(empty: ""): unknown;
}

const LOCATION_MOST = 255;
/** A commit is a request, in many portals a blocking one, and turning the disc makes many views. */
const VIEW_COMMIT_DELAY_MS = 2000;
const RECORD_COMMIT_DELAY_MS = 100;
const LONGEST_SESSION_S = 9999 * 3600;

/** Looks in the frames around a window, and then in those around the window that opened them. */
export function findRuntime(start: Window): Runtime | null {
  const seen = new Set<Window>();
  for (let frame: Window | null = start; frame && !seen.has(frame); ) {
    seen.add(frame);
    try {
      const { API } = frame as Window & { API?: Runtime };
      if (API?.LMSInitialize) return API;
    } catch {
      // A frame from another origin. One further out may be ours again.
    }
    frame = frame.parent === frame ? frame.opener : frame.parent;
  }
  return null;
}

/** A view within the room that SCORM has for it. What matters least for resuming goes first. */
export function bookmark(query: string): string {
  const view = parseView(query);
  const fits = (): boolean => formatView(view).length <= LOCATION_MOST;
  if (!fits()) view.off = [];
  while (!fits() && view.topics.length > 1) view.topics = view.topics.slice(1);
  if (!fits()) view.query = "";
  if (!fits()) view.root = view.turn = null;
  if (!fits()) view.topics = [];
  // The plain overview is a view too, and not the same as none.
  return (fits() && formatView(view)) || "?";
}

function timespan(durationMs: number): string {
  const seconds = Math.min(Math.round(durationMs / 1000), LONGEST_SESSION_S);
  const fields = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60, seconds % 60];
  return fields.map((field) => String(field).padStart(2, "0")).join(":");
}

export class Session implements Portal {
  readonly capacity = 4096;
  readonly student: string;
  /** The view that the student left, or "". */
  readonly location: string;
  private readonly startedMs = performance.now();
  private open = true;
  private completed: boolean;
  private commitTimer: ReturnType<typeof setTimeout> | undefined;
  private commitDueMs = Infinity;

  constructor(private readonly runtime: Runtime) {
    // Its answer says little: after a reload it is "false" and the session goes on. Each later call tells.
    this.call(() => runtime.LMSInitialize(""));
    this.student = this.get("cmi.core.student_id");
    this.location = this.get("cmi.core.lesson_location");
    const status = this.get("cmi.core.lesson_status");
    this.completed = status === "completed" || status === "passed";
    if (status === "" || status === "not attempted") this.set("cmi.core.lesson_status", "incomplete");
    // Set now, so that the attempt is resumed even if the page never gets to say goodbye.
    this.set("cmi.core.exit", "suspend");
    this.commitWithin(VIEW_COMMIT_DELAY_MS);
  }

  read(): string {
    return this.get("cmi.suspend_data");
  }

  write(record: string): boolean {
    if (record.length > this.capacity || !this.set("cmi.suspend_data", record)) return false;
    this.commitWithin(RECORD_COMMIT_DELAY_MS);
    return true;
  }

  /** A completion stands, even if a mark is undone or the course gains a topic. */
  report(done: number, total: number): void {
    if (this.completed || total <= 0) return;
    this.set("cmi.core.score.min", "0");
    this.set("cmi.core.score.max", "100");
    this.set("cmi.core.score.raw", String(Math.floor((100 * Math.min(done, total)) / total)));
    this.completed = done >= total && this.set("cmi.core.lesson_status", "completed");
    this.commitWithin(RECORD_COMMIT_DELAY_MS);
  }

  viewed(query: string): void {
    this.set("cmi.core.lesson_location", bookmark(query));
    this.commitWithin(VIEW_COMMIT_DELAY_MS);
  }

  commit(): void {
    clearTimeout(this.commitTimer);
    this.commitDueMs = Infinity;
    this.set("cmi.core.session_time", timespan(performance.now() - this.startedMs));
    this.call(() => this.runtime.LMSCommit(""));
  }

  finish(): void {
    this.commit();
    this.call(() => this.runtime.LMSFinish(""));
    this.open = false;
  }

  private commitWithin(delayMs: number): void {
    if (performance.now() + delayMs >= this.commitDueMs) return;
    clearTimeout(this.commitTimer);
    this.commitDueMs = performance.now() + delayMs;
    this.commitTimer = setTimeout(() => this.commit(), delayMs);
  }

  private get(element: string): string {
    return this.call(() => this.runtime.LMSGetValue(element));
  }

  private set(element: string, value: string): boolean {
    return this.call(() => this.runtime.LMSSetValue(element, value)) === "true";
  }

  /** A runtime throws when its window has been closed, and not all of them answer with strings. */
  private call(method: () => unknown): string {
    try {
      return this.open ? String(method() ?? "") : "";
    } catch {
      return "";
    }
  }
}
