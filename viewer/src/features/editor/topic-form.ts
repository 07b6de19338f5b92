/** Everything about the selected topic that can be changed, or the map's title where none is selected. */

import { html, nothing } from "lit";
import type { EditorLink, EditorTopic, OutlineRow, StoredFile } from "../../data/types";
import { iconButton } from "../../ui/icons";
import { button, entry, more, name, ROWS_AT_ONCE, topicButton } from "./controls";
import type { Edit } from "./edit";
import { Fields } from "./fields";
import { t } from "./messages";
import { Picker, typeName } from "./pair";
import { Fetched, type Session } from "./session";
import type { Shift } from "./tree";

const ARROWS: Record<Shift, string> = { up: "↑", down: "↓", out: "←", in: "→" };

export class TopicForm {
  private readonly fields: Fields;
  private readonly picker: Picker;
  private readonly details: Fetched<EditorTopic>;
  private readonly state: { allLinksOf: string };

  constructor(
    private readonly session: Session,
    private readonly unfold: (id: string) => void,
  ) {
    this.fields = new Fields(session);
    this.picker = new Picker(session);
    this.details = new Fetched(session);
    this.state = session.store.observe({ allLinksOf: "" });
  }

  render(): unknown {
    const { row } = this.session;
    const content = !row
      ? this.map()
      : row.kind === "group"
        ? html`<h2>${name(row)}</h2><p class="soft">${t("group")}</p>${this.top()}`
        : this.topic(row);
    return html`<div class="edit-form">${content}</div>`;
  }

  private map(): unknown {
    const { outline, tree } = this.session.state;
    const edit = (text: string): Edit => ({ op: "title", name: text });
    return html`${this.fields.render({ key: "title", label: t("mapTitle"), value: outline?.title ?? "", edit })}
      ${this.adding(null)}
      <p class="soft">${t(tree.rows.length ? "advice" : "advice.empty")}</p>
      ${tree.rows.length ? html`<p class="soft">${t("advice.keys")}</p>` : nothing}`;
  }

  private top(): unknown {
    return button(t("wholeMap"), () => this.session.select(null), "text");
  }

  private adding(parent: string | null): unknown {
    const add = (text: string): Promise<unknown> => {
      if (parent) this.unfold(parent);
      return this.session.edit([{ op: "add", name: text, parent }]);
    };
    return html`<div class="add">${entry(t(parent ? "newChild" : "newTopic"), t("add"), add)}</div>`;
  }

  private topic(row: OutlineRow): unknown {
    const { session, fields } = this;
    const { id } = row;
    const details = this.details.get(`/topics/${encodeURIComponent(id)}`);
    const act = (op: "hide" | "show" | "delete" | "keep") => () => session.edit([{ op, id }]);
    const rename = (text: string): Edit => ({ op: "rename", id, name: text });
    const describe = (text: string): Edit => ({ op: "describe", id, text });
    const description = { key: `about ${id}`, label: t("description"), long: true, edit: describe };
    return html`<h2 class="visually-hidden">${name(row)}</h2>${this.top()}
      ${fields.render({ key: `name ${id}`, label: t("name"), value: row.name, edit: rename })}
      <div class="buttons">
        ${(Object.keys(ARROWS) as Shift[]).map((shift) => this.arrow(row, shift))}
        ${row.found ? button(t("keep"), act("keep")) : nothing}
        ${row.hidden ? button(t("show"), act("show")) : button(t("hide"), act("hide"))}
        ${button(t("delete"), act("delete"))}
      </div>
      ${session.state.tree.isHidden(row) ? html`<p class="soft">${t("isHidden")}</p>` : nothing}
      ${details ? fields.render({ ...description, value: details.description }) : nothing}
      ${this.adding(id)}
      <h3>${t("associations")}</h3>
      ${this.picker.render(row)}
      ${details ? [this.links(details), this.material(details)] : nothing}`;
  }

  private arrow(row: OutlineRow, shift: Shift): unknown {
    const { session } = this;
    const edit = session.state.tree.shift(row, shift);
    const label = t(`shift.${shift}`);
    return html`<button class="small" title=${label} aria-label=${label} ?disabled=${!edit}
      @click=${() => edit && !session.state.saving && session.edit([edit])}>${ARROWS[shift]}</button>`;
  }

  private links({ id, links }: EditorTopic): unknown {
    const { session } = this;
    const shown = this.state.allLinksOf === id ? links : links.slice(0, ROWS_AT_ONCE / 4);
    const item = ({ from, to, type }: EditorLink): unknown => {
      const wording = html`<span class=${type.found ? "soft found-name" : "soft"}>${typeName(type)}</span>`;
      const other = topicButton(session, from.id === id ? to : from, "select");
      const label = t("removeLink", { from: from.name, type: typeName(type), to: to.name });
      const remove = (): unknown => session.edit([{ op: "unlink", from: from.id, to: to.id, type: type.id }]);
      return html`<li><span>${from.id === id ? html`${wording} ${other}` : html`${other} ${wording} ${t("thisTopic")}`}</span>
        ${iconButton("close", label, remove)}</li>`;
    };
    const showAll = (): void => {
      this.state.allLinksOf = id;
    };
    return html`${shown.length ? html`<ul class="removable">${shown.map(item)}</ul>` : nothing}
      ${more(links.length - shown.length, showAll)}`;
  }

  private material({ id, attachments }: EditorTopic): unknown {
    const { session } = this;
    const item = ({ key, name: text, href }: EditorTopic["attachments"][number]): unknown =>
      html`<li>${
        href
          ? html`<a href=${session.store.delivery.source.link(href)} target="_blank" rel="noopener noreferrer"><bdi>${text}</bdi></a>`
          : html`<bdi>${text}</bdi>`
      }${iconButton("close", t("detach", { name: text }), () => session.edit([{ op: "detach", id, key }]))}</li>`;
    const attachLink = (url: string): Promise<unknown> =>
      session.edit([{ op: "attach", id, url: /^[a-z][\w+-]*:/i.test(url) ? url : `https://${url}` }]);
    return html`<h3>${t("material")}</h3>
      ${attachments.length ? html`<ul class="removable">${attachments.map(item)}</ul>` : nothing}
      ${entry(t("address"), t("attach"), attachLink)}
      <label class="field"><span>${t("attachFile")}</span>
        <input type="file" multiple @change=${(event: Event) => this.upload(id, event.target as HTMLInputElement)} />
      </label>`;
  }

  private async upload(id: string, input: HTMLInputElement): Promise<void> {
    const { session } = this;
    const files = [...(input.files ?? [])];
    input.value = "";
    session.state.saving++;
    const stored = await session.attempt(() =>
      Promise.all(files.map((file) => session.client.post<StoredFile>("/files", file, { name: file.name }))),
    );
    session.state.saving--;
    if (stored?.length) await session.edit(stored.map(({ file }) => ({ op: "attach", id, file })));
  }
}
