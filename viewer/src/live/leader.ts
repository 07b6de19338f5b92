/** The instructor's side of "Follow me": sends each view, and repeats the last to show that they are still there. */

import type { SourceError } from "../data/errors";
import { classRequest } from "./class-request";
import type { Live } from "./live";

/** A turn of the disc changes the view with every frame. */
const PAUSE_MS = 300;
const REPEAT_MS = 5000;

export class Leader {
  private readonly session = Math.random().toString(36).slice(2);
  private readonly leaving = new AbortController();
  private view: string | null = null;
  private sent: string | null = null;
  /** Until the server has taken the first view, with which this instructor takes over from any other. */
  private begins = true;
  private failing = false;
  private sending: Promise<void> | null = null;
  private repeatTimer: ReturnType<typeof setTimeout> | undefined;

  /** `onError` hears null on recovery. After the code "clash", another instructor leads and this one has stopped. */
  constructor(
    private readonly live: Live,
    private readonly classId: string,
    private readonly credential: string,
    private readonly onError?: (error: SourceError | null) => void,
  ) {
    addEventListener("pagehide", () => this.end(), { signal: this.leaving.signal });
  }

  /** With the view as the query of an address. */
  show(view: string): void {
    this.view = view;
    if (view !== this.sent) this.send();
  }

  stop(): void {
    this.leaving.abort();
    clearTimeout(this.repeatTimer);
    // A view that is still on its way would otherwise begin the lead again.
    void (this.sending ?? Promise.resolve()).then(() => this.end());
  }

  private send(): void {
    if (this.sending || this.leaving.signal.aborted) return;
    clearTimeout(this.repeatTimer);
    this.sending = this.put().then(async () => {
      await new Promise((resolve) => setTimeout(resolve, PAUSE_MS));
      this.sending = null;
      if (this.view !== this.sent) this.send();
      else this.repeatTimer = setTimeout(() => this.send(), REPEAT_MS);
    });
  }

  private async put(): Promise<void> {
    const { view, session, begins } = this;
    this.sent = view;
    try {
      await this.ask("PUT", { view, session, begins });
      this.begins = false;
      if (this.failing) this.onError?.(null);
      this.failing = false;
    } catch (error) {
      this.failing = true;
      if ((error as SourceError).code === "clash") this.leaving.abort();
      this.onError?.(error as SourceError);
    }
  }

  /** If this is lost, the server ends the lead when the repetitions stay away. */
  private end(): void {
    this.ask("DELETE", { session: this.session }).catch(() => {});
  }

  private ask(method: string, content: object): Promise<unknown> {
    const init = { method, body: JSON.stringify(content), keepalive: method === "DELETE" };
    return classRequest(this.live, this.classId, "lead", this.credential, init);
  }
}
