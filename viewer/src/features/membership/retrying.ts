/** Runs one task when it is due, and again after each failure. Nothing that it runs overlaps. */

const GATHER_MS = 250;
const FIRST_RETRY_MS = 1000;
const LONGEST_RETRY_MS = 15_000;

export class Retrying {
  private running: Promise<unknown> = Promise.resolve();
  private timer: ReturnType<typeof setTimeout> | undefined;
  private isQueued = false;
  private failures = 0;
  private closed = false;

  constructor(private readonly task: () => Promise<void>) {}

  /** Waits a moment for more to do. After a failure, it waits for the retry. */
  soon(): void {
    if (!this.closed) this.timer ??= setTimeout(() => this.now(), GATHER_MS);
  }

  now(): void {
    this.cancel();
    if (this.isQueued || this.closed) return;
    this.isQueued = true;
    void this.inTurn(async () => {
      this.isQueued = false;
      try {
        await this.task();
        this.failures = 0;
      } catch {
        this.cancel();
        // Spread out, so that a class does not come back in the same instant.
        const delayMs =
          Math.min(FIRST_RETRY_MS * 2 ** this.failures++, LONGEST_RETRY_MS) * (0.5 + Math.random());
        if (!this.closed) this.timer = setTimeout(() => this.now(), delayMs);
      }
    });
  }

  /** Run something else between two runs of the task. */
  inTurn<Result>(other: () => Promise<Result>): Promise<Result> {
    const result = this.running.then(other);
    this.running = result.catch(() => null);
    return result;
  }

  close(): void {
    this.closed = true;
    this.cancel();
  }

  private cancel(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
  }
}
