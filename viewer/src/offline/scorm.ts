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
const FIRST_RETRY_MS = 2000;
const LONGEST_RETRY_MS = 30_000;
const STATUS = "cmi.core.lesson_status";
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
  /** The language that the student has chosen in the portal, or "". */
  readonly language: string;
  private readonly startedMs = performance.now();
  private open = true;
  private completed: boolean;
  private commitTimer: ReturnType<typeof setTimeout> | undefined;
  private commitDueMs = Infinity;
  /** What was set since the last commit that succeeded, and what the portal has in its place. */
  private readonly unsaved = new Map<string, { value: string; saved: string }>();
  private failures = 0;
  private listener: ((failing: boolean) => void) | null = null;

  /** Unless it is `scored`, the portal is told of completion alone. */
  constructor(
    private readonly runtime: Runtime,
    private readonly scored = true,
  ) {
    // Its answer says little: after a reload it is "false" and the session goes on. Each later call tells.
    this.call(() => runtime.LMSInitialize(""));
    this.student = this.get("cmi.core.student_id");
    this.location = this.get("cmi.core.lesson_location");
    this.language = this.get("cmi.student_preference.language");
    const status = this.get(STATUS);
    this.completed = status === "completed" || status === "passed";
    if (status === "" || status === "not attempted") this.keep(STATUS, "incomplete");
    // Set now, so that the attempt is resumed even if the page never gets to say goodbye.
    this.keep("cmi.core.exit", "suspend", "");
    this.commitWithin(VIEW_COMMIT_DELAY_MS);
  }

  read(): string {
    return this.get("cmi.suspend_data");
  }

  write(record: string): boolean {
    if (record.length > this.capacity || !this.keep("cmi.suspend_data", record)) return false;
    this.commitWithin(RECORD_COMMIT_DELAY_MS);
    return true;
  }

  /** A completion stands, even if a mark is undone or the course gains a topic. */
  report(done: number, total: number): void {
    if (this.completed || total <= 0) return;
    if (this.scored) {
      this.keep("cmi.core.score.min", "0");
      this.keep("cmi.core.score.max", "100");
      this.keep("cmi.core.score.raw", String(Math.floor((100 * Math.min(done, total)) / total)));
    }
    this.completed = done >= total && this.keep(STATUS, "completed");
    this.commitWithin(RECORD_COMMIT_DELAY_MS);
  }

  watch(listener: (failing: boolean) => void): void {
    this.listener = listener;
    if (this.failures) listener(true);
  }

  viewed(query: string): void {
    this.keep("cmi.core.lesson_location", bookmark(query));
    this.commitWithin(VIEW_COMMIT_DELAY_MS);
  }

  commit(): void {
    clearTimeout(this.commitTimer);
    this.commitDueMs = Infinity;
    if (!this.open) return;
    this.set("cmi.core.session_time", timespan(performance.now() - this.startedMs));
    const wasFailing = this.failures > 0;
    const saved = (!wasFailing || this.setAgain()) && this.send();
    this.failures = saved ? 0 : this.failures + 1;
    if (saved) this.unsaved.clear();
    else this.commitWithin(Math.min(FIRST_RETRY_MS * 2 ** (this.failures - 1), LONGEST_RETRY_MS));
    if (saved === wasFailing) this.listener?.(!saved);
  }

  finish(): void {
    this.commit();
    this.call(() => this.runtime.LMSFinish(""));
    this.open = false;
  }

  /**
   * Moodle sends only what has changed since its last request, even if that was lost, and then reports success.
   * So the values go back to the saved ones for one commit. Says whether the portal took that one.
   */
  private setAgain(): boolean {
    for (const [element, { saved }] of this.unsaved) {
      // A course may not set "not attempted".
      this.set(element, element === STATUS && !/^(incomplete|failed)$/.test(saved) ? "browsed" : saved);
    }
    const reached = this.send();
    for (const [element, { value }] of this.unsaved) this.set(element, value);
    return reached;
  }

  private send(): boolean {
    return this.call(() => this.runtime.LMSCommit(""), "false") !== "false";
  }

  /** Sets a value that must reach the portal. `saved` is for an element that cannot be read. */
  private keep(element: string, value: string, saved?: string): boolean {
    saved = this.unsaved.get(element)?.saved ?? saved ?? this.get(element);
    const taken = this.set(element, value);
    if (taken) this.unsaved.set(element, { value, saved });
    return taken;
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
  private call(method: () => unknown, failure = ""): string {
    try {
      return this.open ? String(method() ?? "") : failure;
    } catch {
      return failure;
    }
  }
}
