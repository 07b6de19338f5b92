/** The time slider's position, and its moving by itself. */

import type { Store } from "../../state/store";

/** The slider's last position, which is the present. */
export const NOW = 120;
const STEP_MS = 110;

export class Replay {
  private readonly state: { step: number; playing: boolean };
  private timer: ReturnType<typeof setInterval> | undefined;

  /** Playing waits until there are frames to show. */
  constructor(
    store: Pick<Store, "observe">,
    private readonly isLoaded: () => boolean,
  ) {
    this.state = store.observe({ step: NOW, playing: false });
  }

  get step(): number {
    return this.state.step;
  }

  get playing(): boolean {
    return this.state.playing;
  }

  /** Which of so many frames the slider is at, or -1 for the present. */
  frame(count: number): number {
    return this.step === NOW || !count ? -1 : Math.round((this.step / (NOW - 1)) * (count - 1));
  }

  go(step: number): void {
    this.pause();
    this.state.step = step;
  }

  play(): void {
    this.go(this.step === NOW ? 0 : this.step);
    this.state.playing = true;
    this.timer = setInterval(() => {
      if (this.isLoaded() && ++this.state.step === NOW) this.pause();
    }, STEP_MS);
  }

  pause(): void {
    clearInterval(this.timer);
    this.state.playing = false;
  }
}
