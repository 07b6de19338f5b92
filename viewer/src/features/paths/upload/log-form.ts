/** Makes a class of a log that the instructor has. */

import { html } from "lit";
import type { ImportedLog } from "../../../data/types";
import { goToMap } from "../../class-map";
import type { InstructorClient } from "../../instructor-client";
import { menu } from "../controls";
import { t } from "../messages";
import { type Session, ZONE } from "../session";
import { Sending } from "./sending";

const MAPS = ["", "served", "own"] as const;

export class LogForm {
  private readonly sending: Sending<ImportedLog>;
  /** A log that has been read, with warnings that are shown only now. */
  private readonly state: { warned: ImportedLog | null };
  private readonly options = { name: "", map: "", staff: "" };

  constructor(private readonly session: Session) {
    this.state = session.store.observe({ warned: null });
    this.sending = new Sending<ImportedLog>(
      session.store,
      (form, answers) => {
        const { staff, ...options } = this.options;
        form.set("staff", staff);
        return (session.client as InstructorClient).post("/import", form, {
          ...options,
          zone: ZONE,
          ...answers,
        });
      },
      (log) => (log.warnings?.length ? Object.assign(this.state, { warned: log }) : this.show(log)),
    );
  }

  render(): unknown {
    const { options } = this;
    const { warned } = this.state;
    if (warned) {
      return html`<div class="paths-form">
        <ul class="paths-failure" role="alert" lang="en">${warned.warnings?.map((warning) => html`<li>${warning}</li>`)}</ul>
        <button class="small" @click=${() => this.show(warned)}>${t("question.send")}</button>
      </div>`;
    }
    const named = ({ target }: Event): void => {
      options.name = (target as HTMLInputElement).value.trim();
    };
    const listed = ({ target }: Event): void => {
      options.staff = (target as HTMLTextAreaElement).value;
    };
    return html`<div class="paths-form">
      <p>${t("upload.about")}</p>
      <p class="soft">${t("upload.moodle")}</p>
      <label class="paths-field"><span>${t("upload.name")}</span>
        <input type="text" dir="auto" maxlength="100" autocomplete="off" .value=${options.name} placeholder=${t("upload.nameHint")} @input=${named} /></label>
      ${menu(
        t("upload.map"),
        MAPS.map((map) => [map, t(`upload.map.${map || "auto"}`)]),
        options.map,
        (map) => Object.assign(options, { map }),
      )}
      <label class="paths-field stacked"><span>${t("upload.staff")}</span>
        <textarea rows="2" dir="auto" autocomplete="off" spellcheck="false" .value=${options.staff} placeholder=${t("upload.staffHint")} @input=${listed}></textarea></label>
      ${this.sending.render(t("upload.log"))}
      <p class="soft">${t("upload.privacy")}</p>
    </div>`;
  }

  /** A log that has a map of its own is shown on that map's page. */
  private show({ id, map }: ImportedLog): void {
    const { store } = this.session;
    this.sending.reset();
    this.options.name = "";
    this.state.warned = null;
    if (store.paths?.classId !== null) return;
    if (map === store.disc?.scene.map.name) store.showPaths({ classId: id });
    else goToMap(store.delivery, map, { class: id, paths: "1" });
  }
}
