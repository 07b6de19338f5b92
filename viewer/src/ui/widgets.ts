/** Small things that several parts of the interface show. */

import { html, nothing, type TemplateResult } from "lit";
import type { Place, Problem, Ref, Scene, Summary, Theme } from "../data/types";
import { lineOf } from "../geometry/colours";
import { common } from "../localisation/messages";
import { isolated } from "../localisation/translator";
import type { Store } from "../state/store";
import { t } from "./messages";

/** Says to a screen reader what italics say to the eye. */
export const foundNote = ({ found }: Pick<Ref, "found">): unknown =>
  found ? html`<span class="visually-hidden">, ${common("foundInText")}</span>` : nothing;

/** What tells a topic from others of its name. */
export const qualifier = (topic: Ref): unknown =>
  topic.qualifier ? html` <bdi class="qualifier">${topic.qualifier}</bdi>` : nothing;

/** The same where there can only be plain text. */
export const fullName = ({ name, qualifier }: Ref): string =>
  qualifier ? `${isolated(name)} (${isolated(qualifier)})` : name;

/** The name of the nearest topic or group around a topic that the disc draws, unless it is all that it draws. */
export function whereIs({ disc }: Store, { order }: Pick<Place, "order">): string | undefined {
  for (let index = disc?.holder(order) ?? -1; disc && index >= 0; index = disc.segments[index].parent) {
    const { id, name, kind, order: own } = disc.segments[index];
    if (own !== order && kind !== "range" && id !== disc.scene.root) return name;
  }
}

export const mapSize = ({ topics, associations }: Summary): string =>
  `${common("topics", { count: topics })} · ${common("associations", { count: associations })}`;

/** A topic's name that leads to it. As a real link, it can also be opened in a new tab or copied. */
export function topicLink(store: Store, topic: Ref): TemplateResult {
  const { id, name, found } = topic;
  const href = `${store.delivery.page ?? ""}?${new URLSearchParams({ topic: id })}`;
  const follow = (event: MouseEvent): void => {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    store.visit(id);
  };
  return html`<a class=${found ? "topic found-name" : "topic"} href=${href} title=${found ? common("foundInText") : nothing} @click=${follow}><bdi>${name}</bdi>${qualifier(topic)}</a>`;
}

export const joined = (items: unknown[], separator: unknown = ", "): unknown[] =>
  items.flatMap((item, at) => (at ? [separator, item] : [item]));

/** The line by which an association type's arcs are known. */
export function swatch(scene: Scene, type: number, theme: Theme): TemplateResult {
  const { colour, dash } = lineOf(scene, type, theme);
  return html`<svg class="swatch" viewBox="0 0 18 10" aria-hidden="true">
    <path d="M1.5 9Q9-5 16.5 9" stroke=${colour} stroke-dasharray=${dash || "none"}></path>
  </svg>`;
}

/** A patch of the colour that a topic's branch has on the disc. */
export function dot(store: Store, place: Pick<Place, "order">, theme: Theme): unknown {
  const { disc } = store;
  const tint = disc?.scene.tints[disc.segments[disc.holder(place.order)]?.tint];
  if (!tint) return nothing;
  return html`<svg class="dot" viewBox="0 0 10 10" aria-hidden="true">
    <circle cx="5" cy="5" r="4.5" fill=${tint[theme][0]} stroke=${tint[theme][1]}></circle>
  </svg>`;
}

export function problemText({ message, file, line }: Problem): string {
  const place = [file, line && t("line", { line })].filter(Boolean).join(", ");
  return place ? `${place}: ${message}` : message;
}

export function download(content: Blob, name: string): void {
  const link = Object.assign(document.createElement("a"), {
    href: URL.createObjectURL(content),
    download: name,
  });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
