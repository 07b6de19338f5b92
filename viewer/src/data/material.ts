/** Links to the files beside a map, and which of them the reading pane can show. */

import { SourceError } from "./errors";
import type { Occurrence } from "./types";

export const MATERIAL = "files/";

const KINDS = {
  page: /\.html?$/i,
  pdf: /\.pdf$/i,
  video: /\.(mp4|m4v|webm|ogv|mov)$/i,
  audio: /\.(mp3|m4a|og[ga]|wav|flac)$/i,
};

export type Kind = keyof typeof KINDS;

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

/** Undefined for what opens in a new tab: an outside link, or a file of any other kind. */
export function kindOf(href: string): Kind | undefined {
  const path = href.startsWith(MATERIAL) ? parseLink(href).path : "";
  return (Object.keys(KINDS) as Kind[]).find((kind) => KINDS[kind].test(path));
}

/** The link at which the reading pane opens a topic. */
export const firstReadable = (occurrences: Occurrence[]): string | undefined =>
  occurrences.find(({ href }) => href && kindOf(href))?.href;

/** A failure is a `SourceError`. */
export async function fetchFile(address: URL | string): Promise<Blob> {
  const response = await fetch(address).catch(() => null);
  const file = response?.ok ? await response.blob().catch(() => null) : null;
  if (file) return file;
  const refusal = await response?.json().catch(() => null);
  if (refusal?.code) throw new SourceError(refusal.error, refusal.code);
  throw new SourceError("The file cannot be loaded. Check your connection and try again.", "unreachable");
}
