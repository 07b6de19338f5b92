/** Making a class, changing its settings, downloading its record and deleting it. */

import { html, nothing } from "lit";
import { keyed } from "lit/directives/keyed.js";
import type { ClassInfo } from "../../../data/types";
import { explained } from "../../../localisation/errors";
import type { Store } from "../../../state/store";
import { download } from "../../../ui/widgets";
import type { Classes, Settings } from "../classes";
import { t } from "../messages";

const NEW_CLASS: Settings = { name: "", totalsOnly: false, keepDays: 365 };
const MOST_DAYS = 3650;
const LONGEST_NAME = 100;

export const nameOf = ({ name, kind }: ClassInfo): string => name || t(`kind.${kind}`);

export class Forms {
  private readonly state: { busy: boolean; failure: string | null; confirming: boolean };

  constructor(
    store: Store,
    private readonly classes: Classes,
  ) {
    this.state = store.observe({ busy: false, failure: null, confirming: false });
  }

  reset(): void {
    Object.assign(this.state, { failure: null, confirming: false });
  }

  newClass(done: () => void): unknown {
    const create = (settings: Settings) => this.attempt(() => this.classes.create(settings), done);
    return [this.form(NEW_CLASS, t("create"), create), this.failure()];
  }

  settings(info: ClassInfo, done: () => void): unknown {
    const { classes, state } = this;
    const save = ({ name, ...others }: Settings) =>
      this.attempt(() => classes.change(info.id, name === info.name ? others : { name, ...others }), done);
    const file = (route: "events" | "totals"): unknown => {
      const fetch = async (): Promise<void> => {
        const content = await classes.client.file(`/${info.id}/${route}`, { spreadsheet: 1 });
        download(content, content.name);
      };
      return html`<button class="small" @click=${() => this.attempt(fetch)}>${t(`export.${route}`)}</button>`;
    };
    const confirm = (): void => {
      state.confirming = !state.confirming;
    };
    const remove = () => this.attempt(() => classes.delete(info), done);
    return html`${keyed(info.id, this.form({ ...info, name: nameOf(info) }, t("save"), save))}${this.failure()}
      <div class="class-part">
        <h3>${t("export")}</h3>
        <p class="class-buttons">${info.totalsOnly ? nothing : file("events")}${file("totals")}</p>
      </div>
      <div class="class-part">
        ${state.confirming ? html`<p role="alert">${t("delete.warning", { name: nameOf(info) })}</p>` : nothing}
        <p class="class-buttons">
          <button class="small ${state.confirming ? "" : "destroys"}" @click=${confirm}>${t(state.confirming ? "delete.cancel" : "delete")}</button>
          ${state.confirming ? html`<button class="small destroys" @click=${remove}>${t("delete.confirm")}</button>` : nothing}
        </p>
      </div>`;
  }

  private failure(): unknown {
    return this.state.failure
      ? html`<p class="class-warning" role="alert">${this.state.failure}</p>`
      : nothing;
  }

  private form(settings: Settings, action: string, submit: (settings: Settings) => unknown): unknown {
    const send = (event: SubmitEvent): void => {
      event.preventDefault();
      const fields = new FormData(event.currentTarget as HTMLFormElement);
      const name = String(fields.get("name")).trim();
      submit({ name, totalsOnly: fields.has("totalsOnly"), keepDays: Number(fields.get("keepDays")) });
    };
    return html`<form class="class-form" @submit=${send} aria-busy=${this.state.busy}>
      <label><b>${t("name")}</b>
        <input type="text" name="name" dir="auto" required pattern=".*\\S.*" maxlength=${LONGEST_NAME} autocomplete="off" value=${settings.name} /></label>
      <label class="choice"><input type="checkbox" name="totalsOnly" ?checked=${settings.totalsOnly} />
        <span><b>${t("totalsOnly")}</b><span class="soft">${t("totalsOnly.about")}</span></span></label>
      <label><b>${t("keepDays")}</b>
        <input type="number" name="keepDays" required min="1" max=${MOST_DAYS} value=${settings.keepDays} /></label>
      <p class="soft">${t("promise")}</p>
      <p><button class="small leads">${action}</button></p>
    </form>`;
  }

  private async attempt(action: () => Promise<void>, done?: () => void): Promise<void> {
    const { state } = this;
    if (state.busy) return;
    Object.assign(state, { busy: true, failure: null });
    try {
      await action();
      done?.();
    } catch (error) {
      state.failure = explained(error);
    } finally {
      state.busy = false;
    }
  }
}
