/** Text that is saved when its field is left. What was typed stays until the server has taken it. */

import { html, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import { focusSoon } from "./controls";
import type { Edit } from "./edit";
import type { Session } from "./session";

interface Field {
  /** Tells it from the fields of other topics. */
  key: string;
  label: string;
  value: string;
  /** Whether it takes several lines, and may be empty. */
  long?: boolean;
  edit(text: string): Edit;
}

interface Draft {
  text: string;
  /** The revision at which the typing began, so that another's change since then is a clash. */
  since: string | undefined;
  /** What the field held when the draft was sent. Null until then. */
  replaces: string | null;
  refused: boolean;
}

export class Fields {
  private readonly drafts = new Map<string, Draft>();

  constructor(private readonly session: Session) {}

  render(field: Field): TemplateResult {
    const { drafts, session } = this;
    const sent = drafts.get(field.key)?.replaces ?? null;
    if (sent !== null && sent !== field.value && !session.state.saving) drafts.delete(field.key);
    const text = live(drafts.get(field.key)?.text ?? field.value);
    const type = (event: Event): void => {
      const earlier = drafts.get(field.key);
      const fresh = session.state.saving ? undefined : session.revision;
      const since = earlier?.replaces === null && !earlier.refused ? earlier.since : fresh;
      drafts.set(field.key, {
        text: (event.target as HTMLInputElement).value,
        since,
        replaces: null,
        refused: false,
      });
    };
    // After a refusal, only Enter or more typing tries again: leaving the field must not overwrite another's change.
    const leave = (): unknown => drafts.get(field.key)?.refused || this.save(field);
    const press = (event: KeyboardEvent): void => {
      const input = event.target as HTMLInputElement;
      const done =
        event.key === "Enter" && !event.isComposing && (!field.long || event.ctrlKey || event.metaKey);
      if (done) this.save(field);
      else if (event.key !== "Escape") return;
      else {
        drafts.delete(field.key);
        input.value = field.value;
      }
      event.preventDefault();
      focusSoon(input, ".edit-tree");
    };
    return html`<label class="field"><span>${field.label}</span>${
      field.long
        ? html`<textarea dir="auto" rows="3" .value=${text} @input=${type} @blur=${leave} @keydown=${press}></textarea>`
        : html`<input class="name-field" type="text" dir="auto" .value=${text} @input=${type} @blur=${leave} @keydown=${press} />`
    }</label>`;
  }

  private async save(field: Field): Promise<void> {
    const draft = this.drafts.get(field.key);
    if (draft?.replaces !== null) return;
    const text = draft.text.trim();
    if (text === field.value || !(text || field.long)) {
      this.drafts.delete(field.key);
      return;
    }
    draft.replaces = field.value;
    if (await this.session.edit([field.edit(text)], draft.since)) return;
    Object.assign(draft, { since: undefined, replaces: null, refused: true });
  }
}
