/** The map's title and the viewer's tools. */

import { html, nothing } from "lit";
import { counted } from "../geometry/labels/wrapping";
import type { Stage } from "../stage/stage";
import type { Store } from "../state/store";
import { formatView } from "../state/view";
import type { HostState } from "./context";
import { type IconName, icon } from "./icons";
import { download } from "./widgets";

export interface Tools {
  outlined: boolean;
  outline(): void;
  share(): void;
  help(): void;
}

async function savePicture(store: Store, stage: Stage): Promise<void> {
  try {
    download(await stage.picture(), `${store.disc?.scene.map.name}.png`);
  } catch (error) {
    store.notify(`The picture could not be saved. ${(error as Error).message}`);
  }
}

/** Where full screen is not to be had, as on an iPhone, a tab of its own is the next best thing. */
function fillScreen(store: Store, host: HTMLElement): void {
  const { page } = store.delivery;
  if (document.fullscreenElement) document.exitFullscreen();
  else if (document.fullscreenEnabled) host.requestFullscreen();
  else if (!page || !window.open(page + formatView(store.shared), "_blank")) {
    store.notify(
      'The page around this viewer does not allow full screen. Its iframe needs allow="fullscreen".',
    );
  }
}

export function header(store: Store, stage: Stage, hostState: HostState, tools: Tools): unknown {
  const { host, home, compact, page } = hostState;
  const map = store.disc?.scene.map;
  const tool = (name: IconName, label: string, action: () => void, pressed?: boolean): unknown =>
    html`<button class="tool for-${name}" title=${label} aria-label=${label} aria-pressed=${pressed ?? nothing}
      ?disabled=${!map} @click=${action}>${icon(name)}<span>${label}</span></button>`;
  const screen: [IconName, string] = document.fullscreenElement
    ? ["shrink", "Leave full screen"]
    : ["expand", "Full screen"];
  const drawn = stage.failure === null;
  return html`
    ${home && !compact ? html`<a class="tool" href=${home} title="All maps" aria-label="All maps">${icon("maps")}</a>` : nothing}
    <div class="title">
      <span role="heading" aria-level=${page ? 1 : 2} dir="auto">${map?.title ?? "i-Disc"}</span>
      ${map ? html`<span class="soft">${counted(map.topics, "topic")} · ${counted(map.associations, "association")}</span>` : nothing}
    </div>
    <div class="tools">
      ${drawn ? tool("outline", "Outline", tools.outline, tools.outlined) : nothing}
      ${store.delivery.page ? tool("share", "Share", tools.share) : nothing}
      ${drawn ? tool("picture", "Save picture", () => savePicture(store, stage)) : nothing}
      ${tool("help", "Help", tools.help)}
      ${compact || !page ? tool(...screen, () => fillScreen(store, host)) : nothing}
    </div>
  `;
}
