/** An export's files, as the reading pane gets them. */

import { SourceError } from "../data/errors";
import { fetchFile, parseLink } from "../data/material";
import type { Material } from "../delivery/delivery";
import { linker } from "./links";
import type { Parts } from "./parts";
import type { Index } from "./tables";

export function exportedMaterial(index: Index, parts: Parts): Material {
  // A page on a disk may read no file but by running it as a script, and a sandboxed frame not even a picture.
  const packed = index.files ?? (location.protocol === "file:" ? (index.copies ?? []) : null);
  const numbers = new Map(packed?.map(([path], number) => [path, number]));
  return {
    isPacked: (href) => numbers.has(parseLink(href).path),
    async file(href) {
      if (!packed) return fetchFile(linker(index)(href));
      const number = numbers.get(parseLink(href).path);
      if (number === undefined)
        throw new SourceError("This file can only be opened in a new tab.", "no-such-file");
      return parts.blob(`file-${number}`, packed[number][1]);
    },
    frame: async (kind) =>
      index.data
        ? { src: `${index.data}frame-${kind}.html` }
        : { srcdoc: await (await parts.blob(`frame-${kind}`)).text() },
  };
}
