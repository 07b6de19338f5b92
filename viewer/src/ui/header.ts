/** The map's title and the viewer's tools. */

import { html, nothing } from "lit";
import { explained } from "../localisation/errors";
import type { Stage } from "../stage/stage";
import type { Store } from "../state/store";
import { formatView } from "../state/view";
import type { HostState } from "./context";
import { type IconName, icon } from "./icons";
import { t } from "./messages";
import { download, mapSize } from "./widgets";

export interface Tools {
  /** Those that features add. */
  added: unknown[];
  outlined: boolean;
  outline(): void;
  share(): void;
  help(): void;
}

async function savePicture(store: Store, stage: Stage): Promise<void> {
  try {
    download(await stage.picture(), `${store.disc?.scene.map.name}.png`);
  } catch (error) {
    store.notify(t("pictureFailed", { reason: explained(error) }));
  }
}

/** Where full screen is not to be had, as on an iPhone, a tab of its own is the next best thing. */
function fillScreen(store: Store, host: HTMLElement): void {
  const { page } = store.delivery;
  if (document.fullscreenElement) document.exitFullscreen();
  else if (document.fullscreenEnabled) host.requestFullscreen();
  else if (!page || !window.open(page + formatView(store.shared), "_blank")) {
    store.notify(t("noFullScreen"));
  }
}

export function header(store: Store, stage: Stage, hostState: HostState, tools: Tools): unknown {
  const { host, home, compact, page } = hostState;
  const map = store.disc?.scene.map;
  const tool = (name: IconName, label: string, action: () => void, pressed?: boolean): unknown =>
    html`<button class="tool for-${name}" title=${label} aria-label=${label} aria-pressed=${pressed ?? nothing}
      ?disabled=${!map} @click=${action}>${icon(name)}<span>${label}</span></button>`;
  const screen: [IconName, string] = document.fullscreenElement
    ? ["shrink", t("leaveFullScreen")]
    : ["expand", t("fullScreen")];
  const drawn = stage.failure === null;
  return html`
    ${home && !compact ? html`<a class="tool" href=${home} title=${t("allMaps")} aria-label=${t("allMaps")}>${icon("maps")}</a>` : nothing}
    <div class="title">
      <span role="heading" aria-level=${page ? 1 : 2} dir="auto">${map?.title ?? "i-Disc"}</span>
      ${map ? html`<span class="soft">${mapSize(map)}</span>` : nothing}
    </div>
    <div class="tools">
      ${tools.added}
      ${drawn ? tool("outline", t("outline"), tools.outline, tools.outlined) : nothing}
      ${store.delivery.page ? tool("share", t("share"), tools.share) : nothing}
      ${drawn ? tool("picture", t("savePicture"), () => savePicture(store, stage)) : nothing}
      ${tool("help", t("help"), tools.help)}
      ${compact || !page ? tool(...screen, () => fillScreen(store, host)) : nothing}
    </div>
  `;
}
