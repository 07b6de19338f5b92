/** Where the links to an export's material lead. */

import { MATERIAL, parseLink } from "../data/material";
import { formatView, parseView } from "../state/view";
import type { Index } from "./tables";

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
