/** An export's files, as the reading pane gets them. */

import { SourceError } from "../data/errors";
import { fetchFile, parseLink } from "../data/material";
import type { Material } from "../delivery/delivery";
import { linker } from "./links";
import type { Parts } from "./parts";
import type { Index } from "./tables";

export function exportedMaterial(index: Index, parts: Parts): Material {
  const paths = index.files?.map(([path]) => path) ?? index.copies ?? [];
  return {
    packed: Boolean(index.files),
    async file(href) {
      // A page on a disk may read no file, but for running it as a script.
      if (!index.files && location.protocol !== "file:") return fetchFile(linker(index)(href));
      const number = paths.indexOf(parseLink(href).path);
      if (number < 0) throw new SourceError("This file can only be opened in a new tab.", "not-offered");
      return parts.blob(`file-${number}`, index.files?.[number][1]);
    },
    frame: async (kind) =>
      index.data
        ? { src: `${index.data}frame-${kind}.html` }
        : { srcdoc: await (await parts.blob(`frame-${kind}`)).text() },
  };
}
