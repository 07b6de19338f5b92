/** A flat picture for export: all but the painting of the disc's prisms. */

import { drawArcs } from "../arcs";
import { Camera } from "../camera";
import { baseline, HALO_WIDTH, type Label, written } from "../marks";
import { Caption } from "./caption";
import { contentOf, type ExportRequest } from "./content";
import { pictureLabels } from "./labels";

/** With all that is needed to write it. */
export const typeset = (label: Label) => ({
  ...label,
  lines: written(label),
  baselines: label.lines.map((_, line) => baseline(label, line)),
  haloWidth: HALO_WIDTH,
});

export function layOutPicture(request: ExportRequest, width: number, height: number) {
  const content = contentOf(request);
  const { highlights, arcs, turn } = content;
  const caption = new Caption(request, content, width, height);
  const camera = new Camera(width, height, turn, { top: caption.top, bottom: caption.bottom });
  const drawn = drawArcs(highlights, arcs, camera);
  const names = pictureLabels(request, highlights, drawn, camera);
  // Each arc is an object of its own, for those who edit the picture.
  const lines = drawn.strokes.flatMap((stroke) =>
    stroke.path.split(/(?=M)/).map((path) => ({ ...stroke, path })),
  );
  return {
    camera,
    prisms: highlights.prisms,
    arcs: arcs.length,
    strokes: [...names.strokes, ...lines, ...caption.strokes],
    labels: [...caption.labels, ...names.labels].map(typeset),
  };
}
