/** One disc turning into another, so that the eye can follow each segment. */

import type { Segment, Theme } from "../data/types";
import { clamp, middle, mix, TAU } from "./angles";
import { blend, type Colouring, restColour } from "./colours";
import type { Disc } from "./disc";
import { THICKNESS } from "./highlight-shapes";
import type { Prism } from "./prism";

interface Span {
  start: number;
  end: number;
}

type ColouringOf = (disc: Disc) => Colouring | undefined;

const WHOLE: Span = { start: 0, end: TAU };
/** In radians or radii: a few pixels. */
const LEAST_MOVEMENT = 0.015;

/** Where the branch that `opened` shows lies on a wider disc, or null if it is not on it. */
export function spanWithin(wider: Disc, opened: Disc): Span | null {
  if (opened.scene.root === null || opened.scene.map.arrangement !== wider.scene.map.arrangement) return null;
  const root = opened.segments[0];
  const holder: Segment | undefined = wider.segments[wider.holder(root.order)];
  if (!holder) return null;
  const edge = (order: number): number => mix(holder.start, holder.end, (order - holder.order) / holder.size);
  return { start: edge(root.order), end: edge(root.order + root.size) };
}

/** By how much to turn the new disc so that the branch opens, or closes, around the place where it is. */
export function turnBetween(from: Disc, to: Disc): number {
  const opening = spanWithin(from, to);
  const closing = spanWithin(to, from);
  return opening ? middle(opening) - Math.PI : closing ? Math.PI - middle(closing) : 0;
}

/** Whether the eye needs a transition, during which no name is shown. A note saved in a large course needs none. */
export function differsVisibly(from: Disc, to: Disc): boolean {
  const edges = (disc: Disc, index: number): number[] => {
    const { start, end } = disc.segments[index];
    return [start, end, disc.band(index).inner, disc.band(index).outer];
  };
  const hasMoved = (here: Disc, there: Disc): boolean =>
    here.segments.slice(0, here.count).some(({ id, start, end }, index) => {
      const twin = there.indexOf(id);
      if (twin < 0) return end - start > LEAST_MOVEMENT;
      const others = edges(there, twin);
      return edges(here, index).some((edge, at) => Math.abs(edge - others[at]) > LEAST_MOVEMENT);
    });
  return hasMoved(from, to) || hasMoved(to, from);
}

function atRest(disc: Disc, index: number, theme: Theme, colouring?: Colouring): Prism {
  const { start, end, kind } = disc.segments[index];
  const { inner, top, ...band } = disc.band(index);
  const outer = band.sparse && kind === "apron" ? inner : band.outer;
  const seam = end - start > 0.03 && end - start < TAU ? 0.0016 / outer : 0;
  const colour = restColour(disc.scene, index, theme, colouring);
  const bottom = top - THICKNESS;
  return {
    start: start + seam,
    end: end - seam,
    inner,
    outer,
    bottom,
    top: kind === "apron" ? bottom : top,
    colour,
  };
}

/** For each segment of `here`: itself, and what it is on `there`, or what it shrinks to if it is not on it. */
function fates(
  here: Disc,
  there: Disc,
  theme: Theme,
  colouringOf?: ColouringOf,
): [Prism, Prism, shared: boolean][] {
  const [ours, theirs] = [colouringOf?.(here), colouringOf?.(there)];
  const opening = spanWithin(here, there);
  const [from, to] = [opening ?? WHOLE, (opening ? null : spanWithin(there, here)) ?? WHOLE];
  const carry = (angle: number): number =>
    mix(to.start, to.end, clamp((angle - from.start) / (from.end - from.start), 0, 1));
  return here.segments.map((segment, index) => {
    const prism = atRest(here, index, theme, ours);
    const twin = there.indexOf(segment.id);
    if (twin >= 0) return [prism, atRest(there, twin, theme, theirs), true];
    const [start, end] = [carry(prism.start), carry(prism.end)];
    if (start === end) return [prism, { ...prism, start, end }, false];
    // An ancestor sinks into the middle; a descendant slides under the wedge that is folded over it.
    const holder = there.holder(segment.order);
    const isAncestor = opening && holder < 0 && segment.kind !== "apron";
    const outer = holder < 0 ? prism.outer : there.band(holder).outer;
    const edge = isAncestor ? there.scene.rings[0].inner : outer;
    return [prism, { ...prism, start, end, inner: edge, outer: edge }, false];
  });
}

/** The prisms at a share of the way, the handle's among them. */
export function morph(
  from: Disc,
  to: Disc,
  theme: Theme,
  colouringOf?: ColouringOf,
): (share: number) => Prism[] {
  const pairs = [
    ...fates(from, to, theme, colouringOf),
    ...fates(to, from, theme, colouringOf)
      .filter(([, , shared]) => !shared)
      .map(([after, before]) => [before, after] as const),
  ];
  const handle = { ...WHOLE, ...to.scene.handle, bottom: 0, colour: to.scene.tints[0][theme][0] };
  return (share) => [
    handle,
    ...pairs.map(([before, after]) => ({
      start: mix(before.start, after.start, share),
      end: mix(before.end, after.end, share),
      inner: mix(before.inner, after.inner, share),
      outer: mix(before.outer, after.outer, share),
      bottom: mix(before.bottom, after.bottom, share),
      top: mix(before.top, after.top, share),
      colour: blend(before.colour, after.colour, share),
    })),
  ];
}
