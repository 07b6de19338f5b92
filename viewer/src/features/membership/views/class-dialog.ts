/** For a member: their pseudonym, their other devices, their data, and the ways out. */

import { html, nothing } from "lit";
import { ref } from "lit/directives/ref.js";
import type { QrCode, StudentData } from "../../../data/types";
import { explained } from "../../../localisation/errors";
import { common } from "../../../localisation/messages";
import type { Store } from "../../../state/store";
import { iconButton } from "../../../ui/icons";
import { qrCode } from "../../../ui/qr-code";
import { copyField } from "../../../ui/share";
import { download } from "../../../ui/widgets";
import type { Enrolment } from "../enrolment";
import { t } from "../messages";
import { personalLink } from "../personal-link";
import type { Joined } from "../storage/answers";
import { EVENTS_AT_ONCE, ownData } from "./own-data";
import { terms } from "./terms";

type Step = "erase" | "signOut" | "leave";
type Section = "devices" | "data" | "leaving";

interface State {
  open: boolean;
  link: string | null;
  code: QrCode | null;
  data: StudentData | null;
  count: number;
  /** The step that waits to be confirmed. */
  asked: Step | null;
  /** What came of the last thing that was done. */
  outcome: { section: Section; text: string; failed: boolean } | null;
}

const CLOSED: State = {
  open: false,
  link: null,
  code: null,
  data: null,
  count: EVENTS_AT_ONCE,
  asked: null,
  outcome: null,
};

const reveal = (element?: Element): void =>
  queueMicrotask(() => element?.scrollIntoView({ block: "nearest" }));

export class ClassDialog {
  private readonly state: State;
  private element: HTMLDialogElement | undefined;

  constructor(
    private readonly store: Store,
    private readonly enrolment: Enrolment,
    private readonly closed: () => void,
  ) {
    this.state = store.observe(CLOSED);
  }

  open(): void {
    this.state.open = true;
  }

  update(): void {
    if (!this.enrolment.joined) this.close();
  }

  render(): unknown {
    const { joined } = this.enrolment;
    if (!this.state.open || !joined) return nothing;
    const title = joined.terms.name || t("yourClass");
    const outside = (event: Event): void => {
      if (event.target === event.currentTarget) this.close();
    };
    // The viewer's own keys would act on the disc behind it.
    return html`<dialog class="membership" aria-label=${t("yourClass")} ${ref(this.rendered)}
      @close=${this.close} @click=${outside} @keydown=${(event: Event) => event.stopPropagation()}>
      <div tabindex="0" role="document">
        <div class="heading"><h2 dir="auto">${title}</h2>${iconButton("close", common("close"), this.close)}</div>
        <p>${t.parts("youAre", { pseudonym: html`<b>${joined.member.pseudonym}</b>` })}</p>
        <div class="soft">${terms(joined.terms)}</div>
        ${this.warnings().map((text) => html`<p class="caution" role="status">${text}</p>`)}
        ${this.section("devices", this.devices(joined))}
        ${this.section("data", this.data())}
        ${this.section(
          "leaving",
          html`<div class="choices">${joined.secret ? this.step("signOut") : nothing}${this.step("leave")}</div>
          ${this.confirmation("signOut", () => this.attempt("leaving", () => this.enrolment.signOut()))}
          ${this.confirmation("leave", () => this.enrolment.leave())}`,
        )}
      </div>
    </dialog>`;
  }

  private readonly rendered = (element?: Element): void => {
    const dialog = element as HTMLDialogElement | undefined;
    this.element = dialog;
    // It is not in the page yet.
    queueMicrotask(() => dialog?.isConnected && !dialog.open && dialog.showModal());
  };

  private readonly close = (): void => {
    if (!this.state.open) return;
    Object.assign(this.state, CLOSED);
    this.element?.close();
    this.closed();
  };

  private warnings(): string[] {
    const { state, queue, answers, progressRefusal, portalCredential } = this.enrolment;
    const { isLasting } = answers.storage;
    return [
      state.trouble && `${explained(state.trouble)} ${t("waiting", { count: queue.size })}`,
      progressRefusal && t("progressRefused", { reason: explained(progressRefusal) }),
      !portalCredential && (answers.inTab || !isLasting) && t(isLasting ? "endsWithTab" : "notRemembered"),
    ].filter((text): text is string => Boolean(text));
  }

  private section(name: Section, content: unknown): unknown {
    const outcome = this.state.outcome?.section === name ? this.state.outcome : null;
    return html`<section><h3>${t(name)}</h3>${content}<p class=${outcome?.failed ? "caution" : "soft"} role="status">${outcome?.text}</p></section>`;
  }

  private devices({ secret }: Joined): unknown {
    const { state, enrolment } = this;
    if (!secret) return html`<p>${t("devicesByPortal")}</p>`;
    const toggle = (): void => {
      const link = state.link ? null : personalLink(this.store, enrolment.classId, secret);
      Object.assign(state, { link, code: null });
      if (!link) return;
      void this.attempt("devices", async () => {
        state.code = await enrolment.qrCode(link);
      });
    };
    return html`<p>${t("devicesByLink")}</p>
      <div class="choices"><button class="small" aria-expanded=${Boolean(state.link)} @click=${toggle}>${t("showLink")}</button></div>
      ${
        state.link
          ? html`<div class="personal-link">
              <div>${copyField("personal-link", t("link"), state.link, 3)}<p class="soft">${t("keepSecret")}</p></div>
              ${state.code ? qrCode(state.code, t("qrCode")) : nothing}
            </div>`
          : nothing
      }`;
  }

  private data(): unknown {
    const { state, store, enrolment } = this;
    const toggle = async (): Promise<void> => {
      state.data = state.data ? null : await enrolment.data();
    };
    const save = async (): Promise<void> => {
      const text = JSON.stringify(await enrolment.data(), null, 2);
      download(
        new Blob([text], { type: "application/json" }),
        `${store.disc?.scene.map.name}-class-record.json`,
      );
    };
    const erase = async (): Promise<void> => {
      await enrolment.erase();
      Object.assign(state, { data: null, outcome: { section: "data", text: t("erased"), failed: false } });
    };
    const more = (): void => {
      state.count += 5 * EVENTS_AT_ONCE;
    };
    return html`<div class="choices">
        <button class="small" aria-expanded=${Boolean(state.data)} @click=${() => this.attempt("data", toggle)}>${t("showData")}</button>
        <button class="small" @click=${() => this.attempt("data", save)}>${t("download")}</button>
        ${this.step("erase")}
      </div>
      ${this.confirmation("erase", () => this.attempt("data", erase))}
      ${state.data ? ownData(store, state.data, state.count, more) : nothing}`;
  }

  private step(step: Step): unknown {
    const { state } = this;
    const ask = (): void => {
      state.asked = state.asked === step ? null : step;
    };
    return html`<button class="small" data-step=${step} aria-expanded=${state.asked === step} @click=${ask}>${t(step)}</button>`;
  }

  private confirmation(step: Step, act: () => unknown): unknown {
    if (this.state.asked !== step) return nothing;
    const answer = (isYes: boolean): void => {
      this.element?.querySelector<HTMLElement>(`[data-step=${step}]`)?.focus();
      this.state.asked = null;
      if (isYes) act();
    };
    return html`<div class="confirmation" role="alert" ${ref(reveal)}>
      <p>${t(`${step}.question`)}</p>
      ${step === "signOut" && this.enrolment.joined?.withheldUpTo ? html`<p class="caution">${t("signOut.loses")}</p>` : nothing}
      <div class="choices">
        <button class="small final" @click=${() => answer(true)}>${t(`${step}.yes`)}</button>
        <button class="small" @click=${() => answer(false)}>${t("cancel")}</button>
      </div>
    </div>`;
  }

  private async attempt(section: Section, act: () => Promise<void>): Promise<void> {
    this.state.outcome = null;
    await act().catch((error) => {
      if (this.state.open) this.state.outcome = { section, text: explained(error), failed: true };
    });
  }
}
