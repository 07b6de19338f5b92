/** What `idisc check` finds, as a list that leads to each place. */

import { html, nothing } from "lit";
import type { Finding, Findings as Reply } from "../../data/types";
import { joined, problemText } from "../../ui/widgets";
import { more, ROWS_AT_ONCE, topicButton, waiting } from "./controls";
import { t } from "./messages";
import { Fetched, type Session } from "./session";

export class Findings {
  private readonly reply: Fetched<Reply>;
  private readonly state: { shown: number };

  constructor(private readonly session: Session) {
    this.reply = new Fetched(session);
    this.state = session.store.observe({ shown: ROWS_AT_ONCE });
  }

  render(): unknown {
    const { state, session } = this;
    const findings = this.reply.get("/findings")?.findings;
    if (!findings) return waiting();
    if (!findings.length) return html`<p class="soft">${t("findings.none")}</p>`;
    const item = (finding: Finding): unknown => {
      const places = finding.topics.map((topic) => topicButton(session, topic, "goTo"));
      return html`<li><div><p lang="en">${problemText(finding)}</p>${places.length ? joined(places, " · ") : nothing}</div></li>`;
    };
    const showMore = (): void => {
      state.shown += ROWS_AT_ONCE;
    };
    return html`<ul class="review">${findings.slice(0, state.shown).map(item)}</ul>
      ${more(findings.length - state.shown, showMore)}`;
  }
}
