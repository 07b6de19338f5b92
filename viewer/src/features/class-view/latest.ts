/** A reply that is kept up to date, with one request under way at a time. The newest wish is next. */

import type { Store } from "../../state/store";

const RETRY_MS = 3000;
/** A large class never stops moving, so the server rests some times as long as it took to answer. */
const REST = { times: 3, longestMs: 1500 };

interface Wish<Value> {
  inputs: unknown[];
  news: unknown;
  ask(): Promise<Value>;
}

export class Latest<Value> {
  private readonly state: { value: Value | null; error: unknown };
  private wish: Wish<Value> | null = null;
  private busy = false;
  /** Whether the wish has changed by more than news since it was last asked. */
  private urgent = false;
  private restedMs = 0;
  /** Grows when the value is dropped, so that a reply from before is not taken. */
  private round = 0;
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    store: Pick<Store, "observe">,
    private readonly rest = REST,
  ) {
    this.state = store.observe({ value: null, error: null });
  }

  /** It stays until the next has come, so that nothing flickers. */
  get value(): Value | null {
    return this.state.value;
  }

  /** Why the last request failed. It is repeated by itself. */
  get error(): unknown {
    return this.state.error;
  }

  /** Ask at once if the inputs have changed. If only `news` has, ask after a rest. */
  want(inputs: unknown[], ask: () => Promise<Value>, news?: unknown): void {
    const isSame = this.wish?.inputs.every((input, at) => input === inputs[at]);
    if (isSame && news === this.wish?.news) return;
    this.urgent ||= !isSame;
    this.wish = { inputs, news, ask };
    this.run();
  }

  drop(): void {
    this.round++;
    this.wish = null;
    clearTimeout(this.timer);
    Object.assign(this.state, { value: null, error: null });
  }

  private async run(): Promise<void> {
    const { wish, round } = this;
    if (!wish || this.busy) return;
    clearTimeout(this.timer);
    const beganMs = performance.now();
    if (!this.urgent && beganMs < this.restedMs) {
      this.timer = setTimeout(() => this.run(), this.restedMs - beganMs);
      return;
    }
    this.busy = true;
    this.urgent = false;
    const outcome = await wish.ask().then(
      (value) => ({ value, error: null }),
      (error) => ({ error }),
    );
    this.busy = false;
    const endedMs = performance.now();
    this.restedMs = endedMs + Math.min(this.rest.longestMs, this.rest.times * (endedMs - beganMs));
    if (round === this.round) Object.assign(this.state, outcome);
    if (wish !== this.wish) this.run();
    else if (outcome.error) this.timer = setTimeout(() => this.run(), RETRY_MS);
  }
}
