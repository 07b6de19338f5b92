/** What is live about a served map: news of its revisions, and calls over trame's socket. */

import { apiUrl, BUSY, keyOf, pageOf } from "../data/server";
import type { Status } from "../data/types";
import { Relay } from "./relay";

const POLL_MS = 1500;
const LONGEST_POLL_MS = 10_000;
/** With a socket too, now and then: requests may have gone to a replica that was a moment behind. */
const RECHECK_MS = 30_000;
/** Viewers without a socket poll less often while replies are this slow, since a hall of them is much work. */
const SLOW_REPLY_MS = 300;
const FIRST_RECONNECT_MS = 1000;
const LONGEST_RECONNECT_MS = 120_000;

export class Live {
  /** They hear what the server pushes, and without an argument that the socket may have come or gone. */
  readonly hearers = new Set<(pushed?: unknown) => void>();
  private readonly listeners: ((status: Status) => void)[] = [];
  private relay: Relay | null = null;
  private closed = false;
  private asked = 0;
  private pollMs = POLL_MS;
  private reconnectMs = FIRST_RECONNECT_MS;
  private reconnectTimer: ReturnType<typeof setTimeout> | undefined;
  private checkTimer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    readonly address: URL,
    readonly token?: string,
  ) {
    this.connect();
  }

  get connected(): boolean {
    return !!this.relay?.connected;
  }

  /** The listener hears the status at every check, changed or not. */
  watch(listener: (status: Status) => void): void {
    this.listeners.push(listener);
    this.checkIn(POLL_MS);
  }

  /** Waits for a connection that is being made. Rejects with the code "unreachable" where there is none. */
  call(trigger: string, ...args: unknown[]): Promise<unknown> {
    if (!this.relay) return Promise.reject(Relay.failure());
    const name = decodeURIComponent(pageOf(this.address).pathname.split("/").at(-2) ?? "");
    return this.relay.call(trigger, [name, this.token ?? null, ...args]);
  }

  close(): void {
    this.closed = true;
    clearTimeout(this.reconnectTimer);
    clearTimeout(this.checkTimer);
    this.relay?.close();
    this.relay = null;
  }

  private connect(): void {
    const frame = new URL("../../live.html", pageOf(this.address));
    const key = keyOf(this.address);
    if (key) frame.searchParams.set("key", key);
    const tell = (pushed?: unknown): void => {
      for (const hear of this.hearers) hear(pushed);
    };
    this.relay = new Relay(frame, {
      pushed: tell,
      changed: () => {
        tell();
        this.reconnectMs = FIRST_RECONNECT_MS;
        void this.check(POLL_MS);
      },
      lost: () => {
        this.relay = null;
        tell();
        this.checkIn(POLL_MS);
        // Spread out, so that a class does not come back in the same instant.
        this.reconnectTimer = setTimeout(() => this.connect(), this.reconnectMs * (1 + Math.random()));
        this.reconnectMs = Math.min(this.reconnectMs * 3, LONGEST_RECONNECT_MS);
      },
    });
  }

  private checkIn(delayMs: number): void {
    clearTimeout(this.checkTimer);
    if (this.closed || !this.listeners.length) return;
    this.checkTimer = setTimeout(() => {
      if (document.hidden) this.checkIn(POLL_MS);
      else void this.check(RECHECK_MS);
    }, delayMs);
  }

  private async check(nextIfConnectedMs: number): Promise<void> {
    if (!this.listeners.length) return;
    const turn = ++this.asked;
    const status = await (this.connected ? this.call("status") : this.poll()).catch(() => null);
    if (this.closed || turn !== this.asked) return;
    this.checkIn(this.connected ? nextIfConnectedMs : this.pollMs);
    if (status) for (const listener of this.listeners) listener(status as Status);
  }

  private async poll(): Promise<unknown> {
    const beganMs = performance.now();
    const response = await fetch(apiUrl(this.address, "status", { token: this.token }));
    const strained = response.status === BUSY || performance.now() - beganMs > SLOW_REPLY_MS;
    this.pollMs = Math.min(Math.max(this.pollMs * (strained ? 1.3 : 0.8), POLL_MS), LONGEST_POLL_MS);
    return response.ok ? response.json() : null;
  }
}
