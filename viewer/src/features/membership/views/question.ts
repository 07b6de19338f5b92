/** The question whether to join a class. It lies over the disc, and leaves the viewer usable. */

import { html, nothing } from "lit";
import { explained } from "../../../localisation/errors";
import { common } from "../../../localisation/messages";
import type { Store } from "../../../state/store";
import { iconButton } from "../../../ui/icons";
import type { Enrolment } from "../enrolment";
import { t } from "../messages";
import { terms } from "./terms";

export class Question {
  /** `isShared` is null until the student has said. */
  private readonly state: { isShared: boolean | null; busy: boolean; failure: string | null };

  constructor(
    store: Store,
    private readonly enrolment: Enrolment,
    /** `isNew` says that the class has a new member. */
    private readonly answered: (isNew: boolean) => void,
  ) {
    this.state = store.observe({ isShared: null, busy: false, failure: null });
  }

  render(): unknown {
    const { enrolment, state } = this;
    const { invitation, news } = enrolment.state;
    if (!invitation) return news ? this.news(t(`news.${news}`)) : nothing;
    const { name, member } = invitation;
    const other = enrolment.joined?.member.pseudonym;
    // One student's progress must not pass into another's unasked.
    const isShared = state.isShared ?? Boolean(other);
    const title = member
      ? t("goOnAs", { pseudonym: member.pseudonym })
      : name
        ? t("joinNamed", { name })
        : t("joinUnnamed");
    const tick = (event: Event): void => {
      state.isShared = (event.target as HTMLInputElement).checked;
    };
    return html`<div class="message invitation" role="group" aria-label=${title} aria-busy=${state.busy}>
      <div class="question" tabindex="0">
        ${news ? html`<p class="caution">${t(`news.${news}`)}</p>` : nothing}
        <b dir="auto">${title}</b>
        ${member ? html`<p>${t("onlyIfYours", { name })}</p>` : nothing}
        ${terms(invitation)}
        ${
          enrolment.portalCredential || enrolment.answers.inTab
            ? nothing
            : html`<label><input type="checkbox" .checked=${isShared} @change=${tick}><span>${t("shared")}</span></label>`
        }
        ${other && !isShared ? html`<p class="caution">${t("replaces", { pseudonym: other })}</p>` : nothing}
        ${state.failure ? html`<p class="caution">${state.failure}</p>` : nothing}
      </div>
      <div class="choices">
        <button class="small main" @click=${() => this.join(isShared)}>${t(member ? "goOn" : "join")}</button>
        <button class="small" @click=${() => this.decline(isShared)}>${t("decline")}</button>
        ${member ? nothing : html`<span class="soft">${t("eitherWay")}</span>`}
      </div>
    </div>`;
  }

  private news(text: string): unknown {
    const dismiss = (): void => {
      this.enrolment.state.news = null;
      this.answered(false);
    };
    return html`<p class="message"><span>${text}</span>${iconButton("close", common("close"), dismiss)}</p>`;
  }

  private async join(isShared: boolean): Promise<void> {
    const { state } = this;
    if (state.busy) return;
    Object.assign(state, { busy: true, failure: null });
    try {
      const isNew = !this.enrolment.state.invitation?.member;
      await this.enrolment.join(isShared);
      if (!this.enrolment.state.invitation) this.end(isNew);
    } catch (error) {
      state.failure = explained(error);
    } finally {
      state.busy = false;
    }
  }

  private decline(isShared: boolean): void {
    if (this.state.busy) return;
    this.enrolment.decline(isShared);
    this.end(false);
  }

  private end(isNew: boolean): void {
    Object.assign(this.state, { isShared: null, failure: null });
    this.answered(isNew);
  }
}
