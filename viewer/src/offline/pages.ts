/** Makes a packed HTML page whole: its pictures, players and style sheets come from the export too. */

import { MATERIAL, parseLink } from "../data/material";
import { encodedPath } from "./links";

export interface PackedFiles {
  has(path: string): boolean;
  blob(path: string): Promise<Blob>;
  /** An address for showing it within a page. */
  address(path: string): Promise<string>;
}

/** Stands in for the folder that the files once had, for resolving the links between them. */
const TOP = `packed:/${MATERIAL}`;
const FOLLOWED = ["http:", "https:", "ftp:", "mailto:", "tel:"];
const CSS_URL = /url\(\s*(?:"([^"]*)"|'([^']*)'|([^\s"')]*))\s*\)/g;

function resolved(reference: string, from: string): URL | null {
  try {
    return new URL(reference.replace(/^\/\//, "https://"), TOP + encodedPath(from));
  } catch {
    return null;
  }
}

/** As the map's own links spell it, if it is a link to material. */
const asMaterial = (url: URL | null): string | null =>
  url?.href.startsWith(TOP) ? MATERIAL + url.href.slice(TOP.length) : null;

async function embedded(reference: string, from: string, files: PackedFiles): Promise<string> {
  const url = resolved(reference, from);
  const href = asMaterial(url);
  if (!href) return url?.href ?? "";
  const { path, fragment } = parseLink(href);
  return files.has(path) ? (await files.address(path)) + fragment : "";
}

async function withEmbedded(css: string, from: string, files: PackedFiles): Promise<string> {
  const addresses = await Promise.all(
    [...css.matchAll(CSS_URL)].map(([, ...forms]) => {
      const reference = forms.join("");
      return /^(#|data:)/.test(reference) ? null : embedded(reference, from, files);
    }),
  );
  return css.replace(CSS_URL, (whole) => {
    const address = addresses.shift();
    return address === null ? whole : `url(${JSON.stringify(address)})`;
  });
}

/** The page is not yet shown, and nothing in it has been loaded. The tab's security policy keeps it from running. */
export async function assemble(path: string, files: PackedFiles): Promise<Document> {
  const page = new DOMParser().parseFromString(await (await files.blob(path)).text(), "text/html");
  // From the prototype, since an element's name can hide the document's methods.
  const all = (selector: string): Element[] => [...Document.prototype.querySelectorAll.call(page, selector)];
  for (const element of all("script, base, meta[http-equiv], object, link:not([rel~=stylesheet i])")) {
    element.remove();
  }

  for (const link of all("a[href], area[href]")) {
    const url = resolved(link.getAttribute("href") ?? "", path);
    const href = asMaterial(url);
    if (href) link.setAttribute("href", `#${href}`);
    else if (url && FOLLOWED.includes(url.protocol)) link.setAttribute("href", url.href);
    else link.removeAttribute("href");
    link.removeAttribute("download");
  }

  for (const link of all("link[href]")) {
    const sheet = parseLink(asMaterial(resolved(link.getAttribute("href") ?? "", path)) ?? "").path;
    if (!files.has(sheet)) continue;
    const css = await withEmbedded(await (await files.blob(sheet)).text(), sheet, files);
    link.setAttribute("href", URL.createObjectURL(new Blob([css], { type: "text/css;charset=utf-8" })));
  }
  for (const style of all("style"))
    style.textContent = await withEmbedded(style.textContent ?? "", path, files);
  for (const element of all("[style*='url(']")) {
    element.setAttribute("style", await withEmbedded(element.getAttribute("style") ?? "", path, files));
  }

  for (const element of all("img[src][srcset]")) element.removeAttribute("srcset");
  for (const [selector, name] of [
    [":is(img, video, audio, source, track)[src]", "src"],
    ["video[poster]", "poster"],
    ["image[href]", "href"],
  ]) {
    for (const element of all(selector)) {
      element.setAttribute(name, await embedded(element.getAttribute(name) ?? "", path, files));
    }
  }
  return page;
}
