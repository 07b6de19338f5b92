/** Where the links to an export's material lead. */

import { formatView, parseView } from "../state/view";
import type { Index } from "./tables";

export const MATERIAL = "files/";

export function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** The path of the file that a link to material means, and the place in it with its "#". */
export function parseLink(href: string): { path: string; fragment: string } {
  const [, path = "", fragment = ""] = /^([^?#]*)[^#]*(#.*)?$/s.exec(href.slice(MATERIAL.length)) ?? [];
  return { path: decoded(path), fragment };
}

export const encodedPath = (path: string): string => path.split("/").map(encodeURIComponent).join("/");

/** The page without the view. Other parameters stay: a portal may have signed the address with them. */
export function ownAddress(): string {
  return location.href.split(/[?#]/)[0] + formatView(parseView(""), location.search);
}

/** In one file, material is that same file with the link after a "#", which then shows it. */
export function linker(index: Index): (href: string) => string {
  const renamed = new Map(index.renamed);
  return (href) => {
    if (!href.startsWith(MATERIAL)) return href;
    if (index.files) return `${ownAddress()}#${href}`;
    const { path, fragment } = parseLink(href);
    const stored = renamed.get(path);
    return new URL(stored ? MATERIAL + encodedPath(stored) + fragment : href, location.href).href;
  };
}
