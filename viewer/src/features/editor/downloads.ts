/** The edited map as a file. */

import { html, nothing } from "lit";
import { download } from "../../ui/widgets";
import { button, waiting } from "./controls";
import { t } from "./messages";
import type { Session } from "./session";

const KINDS = ["html", "scorm", "xtm"] as const;

export class Downloads {
  private readonly state: { busy: boolean };

  constructor(private readonly session: Session) {
    this.state = session.store.observe({ busy: false });
  }

  render(): unknown {
    const item = (kind: (typeof KINDS)[number]): unknown =>
      html`<li><p>${t(`download.${kind}.about`)}</p>
        ${button(t(`download.${kind}`), this.state.busy ? null : () => this.save(kind))}</li>`;
    return html`<ul class="review">${KINDS.map(item)}</ul>${this.state.busy ? waiting() : nothing}`;
  }

  private async save(kind: string): Promise<void> {
    const { session, state } = this;
    state.busy = true;
    const file = await session.attempt(() => session.client.file(`/download/${kind}`));
    state.busy = false;
    if (file) download(file, file.name);
  }
}
