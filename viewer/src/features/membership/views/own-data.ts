/** All that the server has of a student, for them to read. */

import { html, nothing } from "lit";
import type { OwnEvent, StudentData } from "../../../data/types";
import { common } from "../../../localisation/messages";
import { language } from "../../../localisation/translator";
import type { Store } from "../../../state/store";
import { t } from "../messages";

export const EVENTS_AT_ONCE = 20;

/** A topic that the map no longer has is shown by its id. */
function nameOf(store: Store, id: string): string {
  const name = store.placeOf(id)?.name;
  if (name || store.details.failure(id)) return name ?? id;
  store.details.fetch(id).catch(() => null);
  return "…";
}

export function ownData(store: Store, data: StudentData, count: number, more: () => void): unknown {
  const times = new Intl.DateTimeFormat(language(), { dateStyle: "medium", timeStyle: "short" });
  const row = ({ time, topic, action }: OwnEvent): unknown => html`<tr>
    <td>${times.format(new Date(time))}</td><td><bdi>${nameOf(store, topic)}</bdi></td><td>${t(`action.${action}`)}</td>
  </tr>`;
  const { events } = data;
  return html`<p class="soft" role="status">
      ${t("holds", { count: events.length, joined: times.format(new Date(data.joined)) })}
      ${data.progress ? t("holdsProgress") : nothing}
    </p>
    ${
      events.length
        ? html`<table aria-label=${t("data")}>
            <thead><tr><th>${t("when")}</th><th>${t("topic")}</th><th>${t("what")}</th></tr></thead>
            <tbody>${events.slice(-count).reverse().map(row)}</tbody>
          </table>`
        : nothing
    }
    ${events.length > count ? html`<p><button class="text" @click=${more}>${common("more", { count: events.length - count })}</button></p>` : nothing}`;
}
