/** Adds a table of grades to a class, or takes it away. */

import { html, nothing } from "lit";
import { Memo } from "../../../caches";
import type { LogGrades, Paths } from "../../../data/types";
import { explained } from "../../../localisation/errors";
import type { InstructorClient } from "../../instructor-client";
import { menu } from "../controls";
import { t } from "../messages";
import type { Session } from "../session";
import { quoted } from "../wording";
import { Sending } from "./sending";

export class GradesForm {
  private readonly sending: Sending<LogGrades>;
  private readonly ofClass = new Memo<{ grades?: LogGrades }>();

  constructor(private readonly session: Session) {
    this.sending = new Sending<LogGrades>(
      session.store,
      (form, answers) => this.client.post(`/${session.classId}/grades`, form, answers),
      (grades) => this.changed(grades),
    );
  }

  render({ grade_name }: Paths): unknown {
    const { grades } = this.sent;
    const columns = grades?.columns ?? [];
    return html`<div class="paths-form">
      <h5>${t("grades.title")}</h5>
      <p>${grade_name === null ? t("grades.about") : t("grades.present", { name: quoted(grade_name) })}</p>
      ${
        grades
          ? html`<p role="status">${t("grades.graded", { count: grades.graded })}
            ${grades.strangers ? t("grades.strangers", { count: grades.strangers }) : nothing}</p>`
          : nothing
      }
      ${
        grades && columns.length > 1
          ? menu(
              t("grades.column"),
              columns.map((column) => [column, column]),
              grades.column,
              (grade) => this.sending.send({ grade }),
            )
          : nothing
      }
      ${this.sending.render(t("grades.choose"))}
      ${grade_name === null ? nothing : html`<button class="small" @click=${() => this.remove()}>${t("grades.remove")}</button>`}
    </div>`;
  }

  private get client(): InstructorClient {
    return this.session.client as InstructorClient;
  }

  /** What was sent for one class must not be offered for the next. */
  private get sent(): { grades?: LogGrades } {
    return this.ofClass.from([this.session.classId], () => {
      this.sending.reset();
      return {};
    });
  }

  private changed(grades?: LogGrades): void {
    this.sent.grades = grades;
    void this.session.load();
  }

  private async remove(): Promise<void> {
    try {
      await this.client.send("DELETE", `/${this.session.classId}/grades`);
      this.sending.reset();
      this.changed();
    } catch (error) {
      this.sending.state.failure = explained(error);
    }
  }
}
