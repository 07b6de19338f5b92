/** The viewer as an i-Disc server delivers it. */

import { fetchFile } from "../data/material";
import { apiUrl, keyOf, pageOf, ServerSource } from "../data/server";
import { Live } from "../live/live";
import type { RendererMaker } from "../render/renderer";
import { StreamRenderer } from "../render/stream";
import { WebGLRenderer } from "../render/webgl";
import type { Deliver } from "./delivery";

/** Features lie beside this script. The browser names it only while it first runs. */
const OWN_SCRIPT = (document.currentScript as HTMLScriptElement | null)?.src;

export const served: Deliver = (element, onProgress) => {
  const src = element.getAttribute("src");
  if (!src) throw new Error("This viewer has no map. Set its src attribute to the address of a map's page.");
  const address = new URL(src, document.baseURI);
  const page = pageOf(address);
  const token = element.getAttribute("token") ?? undefined;
  const script = new URL("../../embed.js", page);
  let live: Live | null = null;
  const connected = (): Live => {
    live ??= new Live(address, token);
    return live;
  };
  const stream: RendererMaker = (lost) =>
    new StreamRenderer(apiUrl(address, "frame", { token }), connected, lost);
  const source = new ServerSource(address, { token, onProgress });
  const credential = element.getAttribute("editor");
  return {
    source,
    editing: credential ? { address, credential } : undefined,
    server: { address, token },
    live: connected,
    recording: JSON.parse(element.getAttribute("recording") ?? "null") ?? undefined,
    linkedClass: new URLSearchParams(element.hasAttribute("address") ? location.search : address.search).get(
      "class",
    ),
    key: page.href,
    page,
    script: { url: script, key: keyOf(address) },
    start: address.search,
    material: {
      isPacked: () => false,
      file: (href) => {
        const file = new URL(source.link(href));
        file.search = keyOf(address) ? `key=${keyOf(address)}` : "";
        return fetchFile(file);
      },
      frame: async (kind) => ({ src: new URL(`i-disc-frame-${kind}.html`, OWN_SCRIPT || script).href }),
    },
    renderers: (render) => (render === "server" ? [stream] : [(lost) => new WebGLRenderer(lost), stream]),
    featureScript: async (name, version) => {
      const src = new URL(`i-disc-${name}.js?v=${version}`, OWN_SCRIPT || script).href;
      return Object.assign(document.createElement("script"), { src });
    },
    watch: (listener) => {
      source.prefetched.start();
      connected().watch(listener);
    },
    close: () => live?.close(),
  };
};
