/** Puts the picture of a state together, working out anew only what has changed. */

import { Kept } from "../caches";
import type { Theme } from "../data/types";
import { type Arc, bundle, drawArcs } from "../disc/arcs";
import type { Camera } from "../disc/camera";
import { INKS } from "../disc/colours";
import type { Disc } from "../disc/disc";
import { Emphasis } from "../disc/emphasis";
import { type Inscription, inscriptions } from "../disc/inscriptions";
import { placeLabels } from "../disc/labels";
import { at, type Marks, type Stroke } from "../disc/marks";
import type { Store } from "../state/store";
import type { Layer } from "../ui/layer";
import { rehearse } from "./rehearsal";

const NO_HITS = {};

/** An arrow in the middle of an opened branch, where a click leads out. */
function wayOut(disc: Disc, camera: Camera, theme: Theme): Stroke {
  const { x, y } = camera.project(0, 0, disc.scene.rings[0].top - 0.015);
  const size = Math.max(4, camera.focal / 220);
  const path = `M${at({ x, y: y + size })}v${-2 * size}m${-size} ${size}l${size} ${-size}l${size} ${size}`;
  return { path, colour: INKS[theme].faint, width: 1.8 };
}

export class Composer {
  private readonly emphases = new Kept<Emphasis>();
  private readonly arcs = new Kept<Arc[]>();
  private readonly inscriptions = new Kept<Map<number, Inscription>>();
  private readonly pictures = new Kept<Marks>();

  private readonly rehearsals = new Kept<void>();
  private endRehearsal = (): void => {};

  constructor(
    private readonly store: Store,
    private readonly layer: Layer,
  ) {}

  emphasis(disc: Disc, theme: Theme): Emphasis {
    const { view, hovered, pointed, folded, search, locked } = this.store;
    const counts = search.found?.counts ?? NO_HITS;
    const { tracing } = this.layer;
    const causes = [
      disc,
      theme,
      hovered,
      view.topics,
      locked.length,
      view.off,
      pointed,
      folded,
      counts,
      tracing,
    ];
    return this.emphases.from(causes, () => {
      const off = new Set(view.off.map((id) => disc.scene.types.findIndex((type) => type.id === id)));
      return new Emphasis(disc, { hovered, locked, off, folded, pointed, counts, tracing, theme });
    });
  }

  marks(emphasis: Emphasis, camera: Camera): Marks {
    return this.pictures.from([emphasis, camera, this.layer.version], () => {
      const { disc, focus } = emphasis;
      const arcs = drawArcs(
        emphasis,
        this.arcs.from([emphasis], () => bundle(emphasis)),
        camera,
      );
      const names = this.inscriptions.from([disc, camera], () => inscriptions(disc, camera));
      this.rehearsals.from([disc], () => {
        this.endRehearsal();
        this.endRehearsal = rehearse(emphasis, names, camera);
      });
      const route = this.layer.route(emphasis, camera);
      const { strokes, labels } = placeLabels(emphasis, names, arcs, route, camera);
      if (disc.scene.root !== null) strokes.push(wayOut(disc, camera, focus.theme));
      return {
        strokes: [...this.layer.strokes(emphasis, camera), ...arcs.strokes, ...strokes, ...route.strokes],
        labels: [...labels, ...route.labels],
      };
    });
  }
}
