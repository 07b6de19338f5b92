/**
 * Works out some hovers in idle time and throws them away. The first real ones would otherwise pay for
 * measuring every name and for compiling the code, which takes several times as long as the work itself.
 */

import { bundle, drawArcs } from "../disc/arcs";
import type { Camera } from "../disc/camera";
import { Emphasis } from "../disc/emphasis";
import type { Inscription } from "../disc/inscriptions";
import { placeLabels } from "../disc/labels";
import { build } from "../render/prisms";

const MOST_REHEARSED = 80;
const NO_ROUTE = { strokes: [], labels: [], named: [] };

/** Returns a function that calls it off. */
export function rehearse(
  { disc, focus }: Emphasis,
  names: ReadonlyMap<number, Inscription>,
  camera: Camera,
): () => void {
  // Safari does not say when it is idle, and does without.
  if (!window.requestIdleCallback) return () => {};
  const work = (index: number): number => disc.links[index].length + disc.children[index].length;
  const waiting = [...disc.segments.keys()]
    .slice(0, disc.count)
    .sort((a, b) => work(b) - work(a))
    .slice(0, MOST_REHEARSED);
  const step = (idle: IdleDeadline): void => {
    while (waiting.length && idle.timeRemaining() > 40) {
      const emphasis = new Emphasis(disc, { ...focus, hovered: disc.segments[waiting.pop() ?? 0].id });
      placeLabels(emphasis, names, drawArcs(emphasis, bundle(emphasis), camera), NO_ROUTE, camera);
      build(emphasis.prisms);
    }
    if (waiting.length) request = requestIdleCallback(step);
  };
  let request = requestIdleCallback(step);
  return () => cancelIdleCallback(request);
}
