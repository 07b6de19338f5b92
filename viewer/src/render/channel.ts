/** Fetches frames: over trame's socket once that is open, and by HTTP before, without it and after any error. */

import type { ErrorCode } from "../data/types";
import type { Live } from "../live/live";

/** The server hangs up on a socket's message of more than 64 KB. */
const MOST_SOCKET_CHARACTERS = 48_000;
const SOCKET_TIMEOUT_MS = 8000;
const HTTP_TIMEOUT_MS = 60_000;
const RECHECK_MS = 3000;

/** A frame that did not come. The status is 0 where the server could not be reached. */
export class FrameError extends Error {
  constructor(
    readonly status: number,
    message: string,
    readonly code?: ErrorCode,
  ) {
    super(message);
  }
}

export class Channel {
  private readonly viewer = crypto.getRandomValues(new Uint32Array(3)).join("-");
  private socket: Live | null = null;
  private nextCheckMs = 0;

  constructor(
    private readonly url: URL,
    private readonly live: () => Live,
    private readonly signal: AbortSignal,
  ) {}

  async fetch(request: object): Promise<Blob> {
    const body = JSON.stringify({ ...request, viewer: this.viewer });
    if (this.socket && body.length < MOST_SOCKET_CHARACTERS) {
      const picture = await this.overSocket(this.socket, request);
      if (picture) return picture;
      this.socket = null;
    }
    const picture = await this.overHttp(body);
    this.checkSocket();
    return picture;
  }

  private checkSocket(): void {
    if (this.socket || this.signal.aborted || performance.now() < this.nextCheckMs) return;
    this.nextCheckMs = performance.now() + RECHECK_MS;
    const live = this.live();
    live.call("status").then(
      () => {
        this.socket = live;
      },
      () => {},
    );
  }

  private overSocket(socket: Live, request: object): Promise<Blob | null> {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, SOCKET_TIMEOUT_MS, null);
      socket
        .call("frame", request)
        .then((bytes) => resolve(bytes ? new Blob([bytes as BlobPart]) : null))
        .catch(() => resolve(null))
        .finally(() => clearTimeout(timer));
    });
  }

  private async overHttp(body: string): Promise<Blob> {
    // Sent as plain text, which another site's page may do without asking first.
    const asked = fetch(this.url, { method: "POST", body, signal: AbortSignal.timeout(HTTP_TIMEOUT_MS) });
    const response = await asked.catch(() => null);
    const picture = response?.status === 200 && (await response.blob().catch(() => null));
    if (picture) return picture;
    if (!response || response.ok) throw new FrameError(0, "The server cannot be reached.");
    const reply = await response.json().catch(() => null);
    throw new FrameError(
      response.status,
      reply?.error ?? `The server answered with status ${response.status}.`,
      reply?.code,
    );
  }
}
