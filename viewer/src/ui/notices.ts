/** What the viewer says about itself: loading, failures, messages, and what a screen reader hears. */

import { html, nothing } from "lit";
import { common } from "../localisation/messages";
import { language } from "../localisation/translator";
import type { Store } from "../state/store";
import type { HostState } from "./context";
import { icon, iconButton } from "./icons";
import { t } from "./messages";
import { problemText } from "./widgets";

/** The server's own words are English. It gives no fraction until it has begun to read. */
const progressText = ({ text, fraction }: NonNullable<HostState["progress"]>): string =>
  language() === "en" ? text : t(fraction === null ? "progress.waiting" : "progress.reading");

/** What is going on, where there is no disc to see. `undrawn` is why no renderer works. */
export function stageMessage(store: Store, { progress }: HostState, undrawn: string | null): unknown {
  if (store.failure) {
    return html`<div class="state" role="alert">
      <b>${t("cannotShow")}</b><p>${store.failure}</p>
      <button class="small" @click=${() => store.reload()}>${common("tryAgain")}</button>
    </div>`;
  }
  if (!store.disc) {
    return html`<div class="state late" role="status">
      <p>${progress ? progressText(progress) : t("loadingMap")}</p>
      <progress aria-label=${t("loading")} value=${progress?.fraction ?? nothing}></progress>
    </div>`;
  }
  if (!store.disc.count) {
    return html`<div class="state">
      <b>${t("empty")}</b><p>${t("empty.advice")}</p>
    </div>`;
  }
  if (undrawn !== null) {
    return html`<p class="flat-note" role="status">${t("undrawn")} <span lang="en">${undrawn}</span></p>`;
  }
  return store.loading ? html`<progress class="busy late" aria-label=${t("loading")}></progress>` : nothing;
}

export function hint(): unknown {
  const text = t(matchMedia("(hover: none)").matches ? "hint.touch" : "hint.mouse");
  return html`<p class="hint">${text}</p>`;
}

/** `added` are those of features. */
export function messages(store: Store, { host }: HostState, added: unknown[] = []): unknown {
  const { fileProblem, notice, disc, delivery } = store;
  // Only the page of a preview on the author's own computer has a key. A student just keeps the last good map.
  const isAuthor = Boolean(delivery.script?.key) && !host.hasAttribute("learner");
  return html`<div class="messages" role="alert">
    ${
      fileProblem && disc && isAuthor
        ? html`<p class="message broken">${icon("warning")}
            <span>${t("brokenSave")} ${problemText(fileProblem)}</span>
            ${iconButton("close", t("dismiss"), () => store.setFileProblem(null))}
          </p>`
        : nothing
    }
    ${
      notice
        ? html`<p class="message"><span>${notice}</span>${iconButton("close", t("dismiss"), () => store.notify(null))}</p>`
        : nothing
    }
    ${added}
  </div>`;
}

/** The topic that the panel is about, in a few words. */
export function spoken(store: Store): string {
  const { panelTopic: id, disc } = store;
  const place = id === null ? undefined : store.placeOf(id);
  if (!place || !disc) return "";
  const index = disc.indexOf(id);
  const associations = (disc.links[index] ?? []).reduce((sum, link) => sum + link[1], 0);
  const topics = disc.segments[index]?.topics;
  const facts = [
    store.details.known(place.id)?.qualifier,
    place.found && common("foundInText"),
    topics && t("spoken.holds", { count: topics }),
    associations && common("associations", { count: associations }),
    store.view.topics.includes(place.id) &&
      t(store.view.pins.includes(place.id) ? "spoken.pinned" : "spoken.selected"),
  ];
  return [place.name, ...facts].filter(Boolean).join(", ");
}
