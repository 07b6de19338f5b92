/** A reply that is kept up to date, with one request under way at a time. The newest wish is next. */

import type { Store } from "../../state/store";

const RETRY_MS = 3000;

interface Wish<Value> {
  inputs: unknown[];
  ask(): Promise<Value>;
}

export class Latest<Value> {
  private readonly state: { value: Value | null; error: unknown };
  private wish: Wish<Value> | null = null;
  private busy = false;
  /** Grows when the value is dropped, so that a reply from before is not taken. */
  private round = 0;
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(store: Pick<Store, "observe">) {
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

  /** Ask, unless the inputs are those of the last time. */
  want(inputs: unknown[], ask: () => Promise<Value>): void {
    if (this.wish?.inputs.every((input, at) => input === inputs[at])) return;
    this.wish = { inputs, ask };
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
    this.busy = true;
    const outcome = await wish.ask().then(
      (value) => ({ value, error: null }),
      (error) => ({ error }),
    );
    this.busy = false;
    if (round === this.round) Object.assign(this.state, outcome);
    if (wish !== this.wish) this.run();
    else if (outcome.error) this.timer = setTimeout(() => this.run(), RETRY_MS);
  }
}
