/** What a frame shows for the store's state. Each piece is worked out anew only when its inputs change. */

import { Memo } from "../caches";
import type { Theme } from "../data/types";
import type { Features } from "../features/features";
import { type Arc, bundle, drawArcs } from "../geometry/arcs";
import type { Camera } from "../geometry/camera";
import { INKS } from "../geometry/colours";
import type { Disc } from "../geometry/disc";
import { Emphasis } from "../geometry/highlights";
import { Lettering } from "../geometry/labels/candidates";
import { placeLabels } from "../geometry/labels/placement";
import { at, type Marks, type Stroke } from "../geometry/marks";
import { Solids } from "../geometry/solids";
import type { Store } from "../state/store";

const NO_HITS = {};

/** An arrow in the middle of an opened branch, where a click leads out. */
function exitArrow(disc: Disc, camera: Camera, theme: Theme): Stroke {
  const { x, y } = camera.project(0, 0, disc.scene.rings[0].top - 0.015);
  const size = Math.max(4, camera.focal / 220);
  const path = `M${at({ x, y: y + size })}v${-2 * size}m${-size} ${size}l${size} ${-size}l${size} ${size}`;
  return { path, colour: INKS[theme].faint, width: 1.8 };
}

export class FrameContents {
  private readonly solids = new Memo<Solids>();
  private readonly emphases = new Memo<Emphasis>();
  private readonly arcs = new Memo<Arc[]>();
  private readonly letterings = new Memo<Lettering>();
  private readonly allMarks = new Memo<Marks>();

  constructor(
    private readonly store: Store,
    private readonly features: Features,
  ) {}

  emphasis(disc: Disc, theme: Theme): Emphasis {
    const { view, hovered, pointed, folded, search, locked } = this.store;
    const counts = search.found?.counts ?? NO_HITS;
    const { tracing } = this.features;
    const solids = this.solids.from([disc, theme, view.off], () => {
      const off = view.off.map((id) => disc.scene.types.findIndex((type) => type.id === id));
      return new Solids(disc, theme, new Set(off));
    });
    return this.emphases.from(
      [solids, hovered, view.topics, locked.length, pointed, folded, counts, tracing],
      () => new Emphasis(solids, { hovered, locked, folded, pointed, counts, tracing }),
    );
  }

  marks(emphasis: Emphasis, camera: Camera): Marks {
    const { features } = this;
    const { disc, theme, solids } = emphasis;
    return this.allMarks.from([emphasis, camera, features.version], () => {
      const bundled = this.arcs.from([emphasis], () => bundle(emphasis));
      const arcs = drawArcs(emphasis, bundled, camera);
      const lettering = this.letterings.from([solids, camera], () => new Lettering(disc, camera, theme));
      const route = features.route(emphasis, camera);
      const { strokes, labels } = placeLabels(emphasis, lettering, arcs, route);
      if (disc.scene.root !== null) strokes.push(exitArrow(disc, camera, theme));
      const under = features.each((feature) => feature.strokes?.(emphasis, camera) ?? []).flat();
      return {
        strokes: [...under, ...strokes, ...arcs.strokes, ...route.strokes],
        labels: [...labels, ...route.labels],
      };
    });
  }
}
