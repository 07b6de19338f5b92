/**
 * Works out hovers in idle time, the costliest first. Placing the arcs and names of a hub takes several times
 * as long as showing them, and longer still while the code is cold and the names are not measured yet.
 */

import type { Disc } from "../geometry/disc";
import type { Highlights } from "../geometry/highlights";
import type { Marks } from "../geometry/marks";
import { build } from "../render/prisms";
import { Overlay } from "./overlay";

export const MOST_REHEARSED = 300;
/** HighlightShapes, links and labels in all. It bounds work and memory where a search or a lock fills every picture. */
const MOST_PIECES = 50_000;
/** Enough for a hub, and less than lies between two frames of a page that never stands still. */
const LEAST_IDLE_MS = 8;
/** Not every browser cuts idle time short when the pointer moves. */
const LONGEST_SPELL_MS = 25;

/** Works out the picture in which a segment is hovered, and keeps it. */
type Compose = (id: string) => { emphasis: Highlights; marks: Marks };

function* steps(disc: Disc, compose: Compose): Generator<void> {
  const work = (index: number): number => disc.links[index].length + disc.children[index].length;
  const costliest = [...disc.segments.keys()].slice(0, disc.count).sort((a, b) => work(b) - work(a));
  // What shows a picture is run too, out of sight, or the browser would compile it during the first hovers.
  const understudy = new Overlay();
  let pieces = 0;
  for (const index of costliest.slice(0, MOST_REHEARSED)) {
    yield;
    const { emphasis, marks } = compose(disc.segments[index].id);
    understudy.show(marks);
    build(emphasis.prisms);
    pieces += emphasis.prisms.length + emphasis.links.size + marks.labels.length;
    if (pieces > MOST_PIECES) return;
  }
}

/** Returns a function that calls it off. */
export function rehearse(disc: Disc, compose: Compose): () => void {
  // Safari does not say when it is idle, and does without. So does a phone, for its battery's sake.
  if (!window.requestIdleCallback || matchMedia("(any-hover: none)").matches) return () => {};
  const rest = steps(disc, compose);
  const work = (idle: IdleDeadline): void => {
    const leftMs = Math.max(LEAST_IDLE_MS, idle.timeRemaining() - LONGEST_SPELL_MS);
    while (idle.timeRemaining() > leftMs) {
      if (rest.next().done) return;
    }
    request = requestIdleCallback(work);
  };
  let request = requestIdleCallback(work);
  return () => cancelIdleCallback(request);
}
