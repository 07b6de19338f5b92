/** What the viewer says about itself: loading, failures, messages, and what a screen reader hears. */

import { html, nothing } from "lit";
import { counted } from "../geometry/labels/wrapping";
import type { Store } from "../state/store";
import type { HostState } from "./context";
import { icon, iconButton } from "./icons";
import { FOUND, problemText } from "./widgets";

/** What is going on, where there is no disc to see. `undrawn` is why no renderer works. */
export function stageMessage(store: Store, { progress }: HostState, undrawn: string | null): unknown {
  if (store.failure) {
    return html`<div class="state" role="alert">
      <b>The map cannot be shown</b><p>${store.failure}</p>
      <button class="small" @click=${() => store.reload()}>Try again</button>
    </div>`;
  }
  if (!store.disc) {
    return html`<div class="state late" role="status">
      <p>${progress?.text ?? "Loading the map…"}</p>
      <progress aria-label="Loading" value=${progress?.fraction ?? nothing}></progress>
    </div>`;
  }
  if (!store.disc.count) {
    return html`<div class="state">
      <b>This map has no topics yet</b><p>Those that are added to its file will appear here.</p>
    </div>`;
  }
  if (undrawn !== null) {
    return html`<p class="flat-note" role="status">The disc cannot be drawn here, so this is its outline. ${undrawn}</p>`;
  }
  return store.loading ? html`<progress class="busy late" aria-label="Loading"></progress>` : nothing;
}

export function hint(): unknown {
  const text = matchMedia("(hover: none)").matches
    ? "Tap a topic to see it. Drag to turn the disc."
    : "Point at a topic to see it, click to lock it, drag to turn the disc.";
  return html`<p class="hint">${text}</p>`;
}

export function messages(store: Store): unknown {
  const { fileProblem, notice, disc } = store;
  return html`<div class="messages" role="alert">
    ${
      fileProblem && disc
        ? html`<p class="message broken">${icon("warning")}
            <span>The latest save cannot be read, so this is the one before. ${problemText(fileProblem)}</span>
            ${iconButton("close", "Dismiss", () => store.setFileProblem(null))}
          </p>`
        : nothing
    }
    ${
      notice
        ? html`<p class="message"><span>${notice}</span>${iconButton("close", "Dismiss", () => store.notify(null))}</p>`
        : nothing
    }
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
    place.found && FOUND,
    topics && `holds ${counted(topics, "topic")}`,
    associations && counted(associations, "association"),
    store.view.topics.includes(place.id) && "locked",
  ];
  return [place.name, ...facts].filter(Boolean).join(", ");
}
