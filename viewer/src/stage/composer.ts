/** Puts the picture of a state together, working out anew only what has changed. */

import { Kept, keepLatest, kept } from "../caches";
import type { Theme } from "../data/types";
import { type Arc, bundle, drawArcs } from "../geometry/arcs";
import type { Camera } from "../geometry/camera";
import { PALETTES } from "../geometry/colours";
import type { Disc } from "../geometry/disc";
import { HighlightShapes } from "../geometry/highlight-shapes";
import { Highlights } from "../geometry/highlights";
import { LabelCandidates } from "../geometry/labels/candidates";
import { placeLabels } from "../geometry/labels/placement";
import { at, type Marks, type Stroke } from "../geometry/marks";
import type { Store } from "../state/store";
import type { Layer } from "../ui/layer";
import { MOST_REHEARSED, rehearse } from "./rehearsal";

const NO_HITS = {};
const MOST_HOVERS = MOST_REHEARSED + 100;

/** What stands out while a segment is hovered, or none is, with all else as it is. */
type Hovers = (hovered: string | null) => Highlights;

/** An arrow in the middle of an opened branch, where a click leads out. */
function wayOut(disc: Disc, camera: Camera, theme: Theme): Stroke {
  const { x, y } = camera.project(0, 0, disc.scene.rings[0].top - 0.015);
  const size = Math.max(4, camera.focal / 220);
  const path = `M${at({ x, y: y + size })}v${-2 * size}m${-size} ${size}l${size} ${-size}l${size} ${size}`;
  return { path, colour: PALETTES[theme].faint, width: 1.8 };
}

export class Composer {
  private readonly solids = new Kept<HighlightShapes>();
  private readonly settings = new Kept<Hovers>();
  private readonly arcs = new WeakMap<Highlights, Arc[]>();
  private readonly letterings = new Kept<LabelCandidates>();
  private readonly pictures = new Kept<WeakMap<Highlights, Marks>>();
  private readonly rehearsals = new Kept<void>();
  private endRehearsal = (): void => {};

  constructor(
    private readonly store: Store,
    private readonly layer: Layer,
  ) {}

  marks(emphasis: Highlights, camera: Camera): Marks {
    const { layer } = this;
    const { disc, theme, shapes: solids } = emphasis;
    const pictures = this.pictures.from([camera, layer.version], () => new WeakMap());
    return kept(pictures, emphasis, () => {
      const arcs = drawArcs(
        emphasis,
        kept(this.arcs, emphasis, () => bundle(emphasis)),
        camera,
      );
      const lettering = this.letterings.from(
        [solids, camera],
        () => new LabelCandidates(disc, camera, theme),
      );
      const route = layer.route(emphasis, camera);
      const { strokes, labels } = placeLabels(emphasis, lettering, arcs, route);
      if (disc.scene.root !== null) strokes.push(wayOut(disc, camera, theme));
      return {
        strokes: [...layer.strokes(emphasis, camera), ...strokes, ...arcs.strokes, ...route.strokes],
        labels: [...labels, ...route.labels],
      };
    });
  }

  /** The disc is at rest, and may be pointed at next. */
  prepare(disc: Disc, hovers: Hovers, camera: Camera): void {
    // While a type is pointed at, the pointer is elsewhere, and leaving it changes every picture.
    if (this.store.pointed) {
      this.abandon();
      return;
    }
    this.rehearsals.from([hovers, camera, this.layer.version], () => {
      this.endRehearsal();
      this.endRehearsal = rehearse(disc, (id) => {
        const emphasis = hovers(id);
        return { emphasis, marks: this.marks(emphasis, camera) };
      });
    });
  }

  /** What is being prepared will not be needed. */
  abandon(): void {
    this.rehearsals.from([null], this.endRehearsal);
  }

  hovers(disc: Disc, theme: Theme): Hovers {
    const { view, pointed, folded, search, locked } = this.store;
    const counts = search.found?.counts ?? NO_HITS;
    const { tracing } = this.layer;
    const solids = this.solids.from([disc, theme, view.off], () => {
      const off = view.off.map((id) => disc.scene.types.findIndex((type) => type.id === id));
      return new HighlightShapes(disc, theme, new Set(off));
    });
    return this.settings.from([solids, view.topics, locked.length, pointed, folded, counts, tracing], () => {
      const known = new Map<string | null, Highlights>();
      return (hovered) => {
        const emphasis =
          known.get(hovered) ?? new Highlights(solids, { hovered, locked, folded, pointed, counts, tracing });
        keepLatest(known, hovered, emphasis, MOST_HOVERS);
        return emphasis;
      };
    });
  }
}
