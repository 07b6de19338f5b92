/** What a frame shows for the store's state. Each piece is worked out anew only when its inputs change. */

import { Memo } from "../caches";
import type { Theme } from "../data/types";
import type { Features } from "../features/features";
import { type Arc, bundle, drawArcs } from "../geometry/arcs";
import type { Camera } from "../geometry/camera";
import { PALETTES } from "../geometry/colours";
import type { Disc } from "../geometry/disc";
import { HighlightShapes } from "../geometry/highlight-shapes";
import { Highlights } from "../geometry/highlights";
import { LabelCandidates } from "../geometry/labels/candidates";
import { Labeller } from "../geometry/labels/placement";
import { at, type Marks, type Stroke } from "../geometry/marks";
import type { Store } from "../state/store";

/** An arrow in the middle of an opened branch, where a click leads out. */
function exitArrow(disc: Disc, camera: Camera, theme: Theme): Stroke {
  const { x, y } = camera.project(0, 0, disc.scene.rings[0].top - 0.015);
  const size = Math.max(4, camera.focal / 220);
  const path = `M${at({ x, y: y + size })}v${-2 * size}m${-size} ${size}l${size} ${-size}l${size} ${size}`;
  return { path, colour: PALETTES[theme].faint, width: 1.8 };
}

export class FrameContents {
  private readonly allHighlights = new Memo<Highlights>();
  private readonly shapes = new Memo<HighlightShapes>();
  private readonly arcs = new Memo<Arc[]>();
  private readonly candidates = new Memo<LabelCandidates>();
  private readonly allMarks = new Memo<Marks>();

  constructor(
    private readonly store: Store,
    private readonly features: Features,
  ) {}

  highlights(disc: Disc, theme: Theme): Highlights {
    const { view, hovered, pointed, folded, hits: counts, locked } = this.store;
    const { tracing } = this.features;
    const inputs = [
      disc,
      theme,
      view.off,
      hovered,
      view.topics,
      locked.length,
      pointed,
      folded,
      counts,
      tracing,
    ];
    return this.allHighlights.from(inputs, () => {
      const off = new Set(view.off.map((id) => disc.scene.types.findIndex((type) => type.id === id)));
      const shapes = this.shapes.from([disc, theme, view.off], () => new HighlightShapes(disc, theme, off));
      return new Highlights(disc, theme, { hovered, locked, off, folded, pointed, counts, tracing }, shapes);
    });
  }

  marks(highlights: Highlights, camera: Camera): Marks {
    const { features } = this;
    const { disc, theme } = highlights;
    return this.allMarks.from([highlights, camera, features.version], () => {
      const bundled = this.arcs.from([highlights], () => bundle(highlights));
      const arcs = drawArcs(highlights, bundled, camera);
      const candidates = this.candidates.from(
        [disc, theme, camera],
        () => new LabelCandidates(disc, camera, theme),
      );
      const route = features.route(highlights, camera);
      const { strokes, labels } = new Labeller(highlights, candidates).place(arcs, route);
      if (disc.scene.root !== null) strokes.push(exitArrow(disc, camera, theme));
      const under = features.each((feature) => feature.strokes?.(highlights, camera) ?? []).flat();
      return {
        strokes: [...under, ...strokes, ...arcs.strokes, ...route.strokes],
        labels: [...labels, ...route.labels],
      };
    });
  }
}
