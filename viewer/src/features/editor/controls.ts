/** Small things that several parts of the editor show. */

import { html, nothing, type TemplateResult } from "lit";
import type { Ref } from "../../data/types";
import { common } from "../../localisation/messages";
import { t } from "./messages";
import type { Session } from "./session";

export const ROWS_AT_ONCE = 40;

export const button = (label: string, action: (() => unknown) | null, kind = "small"): TemplateResult =>
  html`<button type="button" class=${kind} ?disabled=${!action} @click=${action}>${label}</button>`;

export const name = (topic: Pick<Ref, "name">): TemplateResult => html`<bdi>${topic.name}</bdi>`;

/** A topic's name that shows it on the disc, or also in the outline. */
export const topicButton = (session: Session, topic: Ref, how: "select" | "goTo"): TemplateResult =>
  html`<button type="button" class="text" @click=${() => session[how](topic.id)}>${name(topic)}</button>`;

export const waiting = (): TemplateResult =>
  html`<progress class="late" aria-label=${t("loading")}></progress>`;

export const more = (count: number, action: () => unknown): unknown =>
  count > 0 ? button(common("more", { count }), action, "text") : nothing;

/** One line of text and a button. The line is emptied if `submit` says that it was taken. */
export function entry(
  label: string,
  action: string,
  submit: (text: string) => Promise<unknown>,
): TemplateResult {
  const send = async (event: SubmitEvent): Promise<void> => {
    event.preventDefault();
    const input = (event.currentTarget as HTMLFormElement).elements[0] as HTMLInputElement;
    const text = input.value.trim();
    if (!text) return;
    // At once, so that the next one can be typed.
    input.value = "";
    if (!(await submit(text))) input.value ||= text;
  };
  return html`<form class="entry" @submit=${send}>
    <input type="text" dir="auto" aria-label=${label} placeholder=${label} autocomplete="off" />
    <button class="small">${action}</button>
  </form>`;
}

/** Gives an element of the editor the focus, once what has just changed is rendered. */
export function focusSoon(within: Element | undefined, selector: string): void {
  const root = within?.getRootNode() as ShadowRoot | undefined;
  requestAnimationFrame(() => {
    const element = root?.querySelector<HTMLElement>(`.editor ${selector}`);
    element?.focus();
    if (element instanceof HTMLInputElement) element.select();
  });
}
