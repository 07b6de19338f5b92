/** What can be done with two topics, after one was dragged to the other or the other was chosen by name. */

import { html, nothing } from "lit";
import type { OutlineRow, Ref } from "../../data/types";
import { button, entry, focusSoon, name } from "./controls";
import { CROSS_REFERENCE, type Edit, REQUIRES } from "./edit";
import { t } from "./messages";
import type { Session } from "./session";

const MOST_MATCHES = 8;

export const typeName = (type: Ref): string =>
  type.id === REQUIRES ? t("requires") : type.id === CROSS_REFERENCE ? t("refersTo") : type.name;

export function pairForm(session: Session, from: OutlineRow, to: OutlineRow): unknown {
  const { state } = session;
  const close = (event?: Event): void => {
    state.pair = null;
    focusSoon(event?.target as Element | undefined, ".edit-tree");
  };
  const make = async (edit: Edit): Promise<boolean> => {
    if (!(await session.edit([edit]))) return false;
    session.select(edit.op === "merge" ? to.id : from.id);
    return true;
  };
  const link = { op: "link", from: from.id, to: to.id } as const;
  const names = { from: from.name, to: to.name };
  const option = (label: string, edit: Edit | null): unknown =>
    edit ? button(label, () => make(edit), "row") : nothing;
  const escaping = (event: KeyboardEvent): void => {
    if (event.key !== "Escape") return;
    event.preventDefault();
    close(event);
  };
  const swap = (): void => {
    state.pair = { from: to.id, to: from.id };
  };
  return html`<div class="edit-form pair" role="group" aria-labelledby="pair-title" @keydown=${escaping}>
    <h2 id="pair-title">${name(from)} → ${name(to)}</h2>
    <div class="buttons">${button(t("swap"), swap)}<button class="small" @click=${close}>${t("cancel")}</button></div>
    <h3>${t("associate")}</h3>
    <div class="buttons types">
      ${state.outline?.types.map((type) => button(typeName(type), () => make({ ...link, type: type.id })))}
    </div>
    ${entry(t("newType"), t("link"), (text) => make({ ...link, name: text }))}
    <h3>${t("orMove")}</h3>
    <div>
      ${option(t("moveInto", names), state.tree.put(from, "into", to))}
      ${option(t("moveBefore", names), state.tree.put(from, "before", to))}
      ${option(t("moveAfter", names), state.tree.put(from, "after", to))}
      ${option(t("mergeInto", names), { op: "merge", id: from.id, into: to.id })}
    </div>
  </div>`;
}

/** Finds the other topic by its name, for those who do not drag. */
export class Picker {
  private readonly state: { text: string; of: string };

  constructor(private readonly session: Session) {
    this.state = session.store.observe({ text: "", of: "" });
  }

  render(from: OutlineRow): unknown {
    const { state } = this.session;
    const text = this.state.of === from.id ? this.state.text : "";
    const matches = state.tree
      .named(text)
      .filter((row) => row !== from && !state.tree.isHidden(row))
      .slice(0, MOST_MATCHES);
    const choose = (event: Event, to: OutlineRow | undefined): void => {
      event.preventDefault();
      if (!to) return;
      this.state.text = "";
      state.pair = { from: from.id, to: to.id };
      focusSoon(event.target as Element, ".types button");
    };
    const type = (event: Event): void => {
      Object.assign(this.state, { text: (event.target as HTMLInputElement).value, of: from.id });
    };
    const match = (row: OutlineRow): unknown =>
      html`<button type="button" class="row" @click=${(event: Event) => choose(event, row)}>
        ${name(row)}<bdi class="soft">${state.tree.get(row.parent)?.name}</bdi></button>`;
    return html`<form class="picker" @submit=${(event: Event) => choose(event, matches[0])}>
      <input type="text" dir="auto" aria-label=${t("otherTopic")} placeholder=${t("otherTopic")} autocomplete="off"
        .value=${text} @input=${type} />
      ${matches.map(match)}${text.trim() && !matches.length ? html`<p class="soft" role="status">${t("noMatch")}</p>` : nothing}
    </form>`;
  }
}
