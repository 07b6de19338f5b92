/** The pinned topics, under the panel. */

import { html, nothing } from "lit";
import type { Place } from "../../data/types";
import type { Context } from "../context";
import { iconButton } from "../icons";
import { topicLink, whereIs } from "../widgets";
import { t } from "./messages";

export function pins({ store, features }: Context): unknown {
  const { view, details } = store;
  // A topic that is selected alone shows its pin beside its name.
  if (view.topics.length < 2) return nothing;
  const places = view.pins.flatMap((id) => store.placeOf(id) ?? []);
  const chip = (place: Place): unknown => {
    const hasNamesake = places.some(({ id, name }) => name === place.name && id !== place.id);
    const qualifier = hasNamesake ? (details.known(place.id)?.qualifier ?? whereIs(store, place)) : undefined;
    const name = qualifier ? `${place.name} (${qualifier})` : place.name;
    return html`<li>${topicLink(store, { ...place, qualifier })}${iconButton("close", t("unpin", { name }), () => store.deselect(place.id))}</li>`;
  };
  return html`<div class="pins">
    <ul aria-label=${t("pins")}>${places.map(chip)}</ul>
    <div class="actions">
      ${features.each((feature) => feature.pinsAction?.())}
      <button class="text" @click=${() => store.deselectAll()}>${t("unpinAll")}</button>
    </div>
  </div>`;
}
