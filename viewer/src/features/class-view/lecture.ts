/** "Follow me": the students' discs follow the instructor's. It goes on while the class view is closed. */

import { html, nothing } from "lit";
import type { SourceError } from "../../data/errors";
import { Leader } from "../../live/feeds";
import { explained } from "../../localisation/errors";
import type { Store } from "../../state/store";
import { formatView } from "../../state/view";
import { icon } from "./icons";
import { t } from "./messages";

export class Lecture {
  private readonly state: { led: { id: string; leader: Leader } | null; error: unknown };

  constructor(
    private readonly store: Store,
    private readonly credential: string,
  ) {
    this.state = store.observe({ led: null, error: null });
  }

  /** It ends when another class is chosen. */
  update(chosen: string | undefined): void {
    const { led } = this.state;
    if (led && led.id !== chosen) this.stop();
    else led?.leader.show(formatView(this.store.shared));
  }

  button(id: string): unknown {
    const on = this.state.led !== null;
    return html`<button class="small" title=${t("follow.about")} aria-pressed=${on} @click=${() => (on ? this.stop() : this.start(id))}>
      ${icon("lead")}${t("follow")}</button>`;
  }

  /** Where the button is in sight, it says enough. */
  notice(hasButton: boolean): unknown {
    const { led, error } = this.state;
    if (!led || (hasButton && !error)) return nothing;
    return html`<p class="message class-leading ${error ? "broken" : ""}">
      ${icon("lead")}<span>${error ? t("follow.broken", { reason: explained(error) }) : t("follow.on")}</span>
      <button class="small" @click=${() => this.stop()}>${t("follow.stop")}</button>
    </p>`;
  }

  stop(): void {
    this.state.led?.leader.stop();
    Object.assign(this.state, { led: null, error: null });
  }

  private start(id: string): void {
    const live = this.store.delivery.live?.();
    const failed = (error: SourceError | null): void => {
      this.state.error = error;
      if (error?.code !== "clash") return;
      this.stop();
      this.store.notify(t("follow.taken"));
    };
    if (live) this.state.led = { id, leader: new Leader(live, id, this.credential, failed) };
  }
}
