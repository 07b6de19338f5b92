/** The present view as a link, an iframe and a script snippet. */

import { html, nothing } from "lit";
import type { Store } from "../state/store";
import { formatView } from "../state/view";
import { t } from "./messages";

const ENTITIES: Record<string, string> = { "&": "amp", '"': "quot", "<": "lt", ">": "gt" };

const attribute = (text: string): string => text.replace(/[&"<>]/g, (sign) => `&${ENTITIES[sign]};`);

/** A map that only a portal's launch opens cannot be embedded by anybody else. */
function snippets(store: Store, restricted: boolean): [label: string, text: string][] {
  const { page, script } = store.delivery;
  if (!page) return [];
  const link = page + formatView(store.shared);
  if (restricted) return [[t("share.link"), link]];
  const title = store.disc?.scene.map.title ?? "";
  const framed = page + formatView(store.shared, "embed=1");
  const frame = `<iframe src="${attribute(framed)}" title="${attribute(title)}" width="100%" height="600" style="border:0" allow="fullscreen" loading="lazy"></iframe>`;
  const result: [string, string][] = [
    [t("share.link"), link],
    [t("share.frame"), frame],
  ];
  if (script) {
    const source = new URL(link);
    if (script.key) source.searchParams.set("key", script.key);
    const tags = `<script src="${attribute(script.url.href)}" defer></script>\n<i-disc src="${attribute(source.href)}" compact></i-disc>`;
    result.push([t("share.script"), tags]);
  }
  return result;
}

async function copy(event: Event): Promise<void> {
  const button = event.currentTarget as HTMLElement;
  const field = button.closest(".snippet")?.querySelector("textarea") as HTMLTextAreaElement;
  field.select();
  // The clipboard's API is withheld from frames and from pages without TLS.
  const copied = await navigator.clipboard?.writeText(field.value).then(
    () => true,
    () => false,
  );
  button.textContent = t(copied || document.execCommand("copy") ? "share.copied" : "share.copyByKeys");
  setTimeout(() => {
    button.textContent = t("share.copy");
  }, 2000);
}

/** A text with a button that copies it. */
export function copyField(id: string, label: string, text: string, rows = 2): unknown {
  return html`<div class="snippet">
    <div class="heading">
      <label for=${id}>${label}</label>
      <button class="small" aria-live="polite" @click=${copy} .textContent=${t("share.copy")}></button>
    </div>
    <textarea id=${id} readonly rows=${rows} .value=${text}></textarea>
  </div>`;
}

/** Whether only this computer can open it. */
export const isLocal = (address: URL | null): boolean =>
  ["localhost", "127.0.0.1", "[::1]", ""].includes(address?.hostname ?? "");

export function share(store: Store, restricted: boolean): unknown {
  return html`
    ${snippets(store, restricted).map(([label, text], at) => copyField(`snippet-${at}`, label, text, at ? 3 : 2))}
    ${isLocal(store.delivery.page) ? html`<p class="soft">${t("share.local")}</p>` : nothing}
  `;
}
