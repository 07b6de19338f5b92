/** The dialogs for a new class, for a class's settings, and for its link with a QR code to project. */

import { html, nothing } from "lit";
import { ref } from "lit/directives/ref.js";
import type { ClassInfo, Headcount, QrCode } from "../../../data/types";
import { explained } from "../../../localisation/errors";
import { common } from "../../../localisation/messages";
import type { Store } from "../../../state/store";
import { iconButton } from "../../../ui/icons";
import { qrCode } from "../../../ui/qr-code";
import { copyField, isLocal } from "../../../ui/share";
import type { Classes } from "../classes";
import { headcount } from "../figures";
import { Latest } from "../latest";
import { t } from "../messages";
import { Forms, nameOf } from "./forms";

type Kind = "new" | "settings" | "invite";

export class Dialogs {
  readonly forms: Forms;
  private readonly state: { kind: Kind | null };
  private readonly code: Latest<QrCode>;
  private element: HTMLDialogElement | undefined;

  constructor(
    private readonly store: Store,
    private readonly classes: Classes,
  ) {
    this.forms = new Forms(store, classes);
    this.state = store.observe({ kind: null });
    this.code = new Latest(store);
  }

  get isOpen(): boolean {
    return this.state.kind !== null;
  }

  /** The other way to a class. Its form is the paths page's. */
  upload(): unknown {
    const open = (): void => {
      this.show(null);
      this.store.showPaths({ classId: null });
    };
    return html`<div class="class-part">
      <p class="soft">${t("upload.about")}</p>
      <p><button class="small" @click=${open}>${t("upload")}</button></p>
    </div>`;
  }

  show(kind: Kind | null): void {
    const { chosen, client } = this.classes;
    // Closed before it is taken away, the dialog gives the focus back.
    if (!kind) this.element?.close();
    this.forms.reset();
    this.code.drop();
    this.state.kind = kind;
    if (kind === "invite" && chosen) this.code.want([chosen.id], () => client.get(`/${chosen.id}/qr`));
  }

  /** `joined` is the number of students so far, if that is known. */
  render(joined: Headcount | undefined): unknown {
    const { kind } = this.state;
    const { chosen } = this.classes;
    if (!kind || (kind !== "new" && !chosen)) return nothing;
    const close = (): void => this.show(null);
    const title = kind === "invite" && chosen ? t("invite.title", { name: nameOf(chosen) }) : t(kind);
    const content =
      kind === "new" || !chosen
        ? [this.forms.newClass(() => this.show("invite")), this.upload()]
        : kind === "settings"
          ? this.forms.settings(chosen, close)
          : this.invitation(chosen, joined);
    return html`<dialog class="class-dialog ${kind}" aria-label=${title} ${ref(this.rendered)} @cancel=${close}
      @keydown=${(event: Event) => event.stopPropagation()}>
      <div>
        <div class="heading"><h2>${title}</h2>${iconButton("close", common("close"), close)}</div>
        ${content}
      </div>
    </dialog>`;
  }

  private readonly rendered = (element?: Element): void => {
    this.element = element as HTMLDialogElement | undefined;
    queueMicrotask(() => {
      if (!this.element?.isConnected || this.element.open) return;
      this.element.showModal();
      this.element.querySelector("input")?.focus();
    });
  };

  private invitation({ link, totalsOnly }: ClassInfo, joined: Headcount | undefined): unknown {
    const { value: code, error } = this.code;
    return html`<div class="class-code">${code ? qrCode(code, t("invite.code")) : nothing}</div>
      ${error ? html`<p class="class-warning" role="alert">${explained(error)}</p>` : nothing}
      ${copyField("class-link", t("invite.link"), link ?? "")}
      ${link && isLocal(new URL(link)) ? html`<p class="class-warning">${t("invite.local")}</p>` : nothing}
      <p class="soft" role="status">${joined === undefined ? nothing : t("invite.joined", { count: headcount(joined, totalsOnly) })}</p>`;
  }
}
