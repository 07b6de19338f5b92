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
import type { Labels } from "../geometry/labels/writer";
import { at, type Marks, type Stroke } from "../geometry/marks";
import type { Store } from "../state/store";

/** An arrow in the middle of an opened branch, where a click leads out. */
function exitArrow(disc: Disc, camera: Camera, theme: Theme): Stroke {
  const { x, y } = camera.project(0, 0, disc.scene.rings[0].top - 0.015);
  const size = Math.max(4, camera.focal / 220);
  const path = `M${at({ x, y: y + size })}v${-2 * size}m${-size} ${size}l${size} ${-size}l${size} ${size}`;
  return { path, colour: PALETTES[theme].faint, width: 1.8 };
}

export type Shown = Marks & Pick<Labels, "targets">;

/** What is kept for the disc with its hover, and again for the disc without. */
class Memos {
  readonly highlights = new Memo<Highlights>();
  readonly arcs = new Memo<Arc[]>();
  readonly marks = new Memo<Labels>();
}

export class FrameContents {
  private readonly hovered = new Memos();
  private readonly unhovered = new Memos();
  private readonly shapes = new Memo<HighlightShapes>();
  private readonly candidates = new Memo<LabelCandidates>();

  constructor(
    private readonly store: Store,
    private readonly features: Features,
  ) {}

  highlights(disc: Disc, theme: Theme, hovered = this.store.hovered): Highlights {
    const { view, pointed, folded, hits: counts, locked } = this.store;
    const { tracing } = this.features;
    const colouring = this.features.colouring(disc, theme);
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
      colouring,
    ];
    return this.memos(hovered).highlights.from(inputs, () => {
      const off = new Set(view.off.map((id) => disc.scene.types.findIndex((type) => type.id === id)));
      const shapes = this.shapes.from(
        [disc, theme, view.off, colouring],
        () => new HighlightShapes(disc, theme, off, colouring),
      );
      return new Highlights(
        disc,
        theme,
        { hovered, locked, off, folded, pointed, counts, tracing, colouring },
        shapes,
      );
    });
  }

  marks(highlights: Highlights, camera: Camera, moving: boolean): Labels {
    const { features } = this;
    const { disc, theme, focus } = highlights;
    const memos = this.memos(focus.hovered);
    return memos.marks.from([highlights, camera, moving, features.version], () => {
      const unhovered =
        focus.hovered === null ? undefined : this.marks(this.highlights(disc, theme, null), camera, moving);
      const bundled = memos.arcs.from([highlights], () => bundle(highlights));
      const arcs = drawArcs(highlights, bundled, camera);
      const candidates = this.candidates.from(
        [disc, theme, camera],
        () => new LabelCandidates(disc, camera, theme),
      );
      const route = features.route(highlights, camera);
      const names = new Labeller(highlights, candidates, { unhovered, moving }).place(arcs, route);
      const exit = disc.scene.root === null ? [] : [exitArrow(disc, camera, theme)];
      const under = features.each((feature) => feature.strokes?.(highlights, camera) ?? []).flat();
      return {
        ...names,
        strokes: [...under, ...names.strokes, ...exit, ...arcs.strokes, ...route.strokes],
        labels: [...names.labels, ...route.labels],
      };
    });
  }

  private memos(hovered: string | null): Memos {
    return hovered === null ? this.unhovered : this.hovered;
  }
}
