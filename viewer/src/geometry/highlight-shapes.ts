/** A segment as it stands out from the disc: how far, how high and in which colour. */

import { kept } from "../caches";
import type { Theme } from "../data/types";
import { middle, mix } from "./angles";
import { blend, type Colouring, PALETTES } from "./colours";
import type { Disc } from "./disc";
import type { Prism } from "./prism";

export const THICKNESS = 0.03;
export const SEAM = 0.0032;
const LEAST_REACH = 0.012;
const MOST_REACH = 0.125;
/** The number of associations at which a topic protrudes half as far as it can. */
const HALF_REACH_COUNT = 7;
const MOST_LIFT = 0.03;

/** Why a segment stands out. A later reason overrules an earlier one. */
export enum Rank {
  Child,
  Partner,
  Found,
  Hovered,
  Locked,
}

export interface Highlight extends Prism {
  /** The segment's. */
  index: number;
  rank: Rank;
  /** Whether it grows outwards; else it is lifted. */
  free: boolean;
  associations: number;
}

/** Keeps each shape, since search hits and locked topics stand out alike in hover after hover. */
export class HighlightShapes {
  private readonly shapes = new Map<number, Highlight>();

  /** `off` has the indices of the association types that are switched off. */
  constructor(
    private readonly disc: Disc,
    private readonly theme: Theme,
    private readonly off: ReadonlySet<number>,
    private readonly colouring?: Colouring,
  ) {}

  of(index: number, rank: Rank): Highlight {
    const { disc, theme, off } = this;
    return kept(this.shapes, rank * disc.count + index, () => {
      const shape = raise(disc, theme, off, index, rank);
      // A feature's colour says something, so a segment keeps it unless it is found or selected.
      const given = this.colouring?.colours[index];
      return given && rank !== Rank.Found && rank !== Rank.Locked ? { ...shape, colour: given } : shape;
    });
  }
}

function raise(disc: Disc, theme: Theme, off: ReadonlySet<number>, index: number, rank: Rank): Highlight {
  const segment = disc.segments[index];
  const { inner, outer, top } = disc.band(index);
  let associations = 0;
  for (const link of disc.links[index]) associations += off.has(link[0]) ? 0 : link[1];
  // A folded wedge protrudes as its average topic would.
  const each = segment.folded ? associations / (1 + segment.topics) : associations;
  const share = each / (each + HALF_REACH_COUNT);
  const free = disc.isFree(index);

  const [rest, active] = disc.scene.tints[segment.tint][theme];
  const palette = PALETTES[theme];
  const half = (segment.end - segment.start) / 2;
  const seam = 6 * SEAM < half * (inner + outer) && half < Math.PI ? SEAM / (inner + outer) : 0;
  const colours: Record<Rank, () => string> = {
    // Slots too thin for seams alternate, or they would be one blot.
    [Rank.Child]: () => (seam ? active : blend(rest, active, index % 2 ? 0.5 : 0.78)),
    [Rank.Partner]: () => active,
    [Rank.Found]: () => palette.found,
    [Rank.Hovered]: () => blend(active, palette.text, 0.22),
    [Rank.Locked]: () => palette.locked,
  };
  const leastHalf = (rank >= Rank.Hovered ? 0.0045 : rank === Rank.Child ? 0 : 0.003) / outer;
  // A hair wider than the segment at rest, whose walls would otherwise show through.
  const wide = Math.max(half - seam + (seam ? 0.0004 : 0), leastHalf);
  return {
    start: middle(segment) - wide,
    end: middle(segment) + wide,
    inner: inner - 0.001,
    outer: outer + (free ? mix(LEAST_REACH, MOST_REACH, share) : 0.001),
    bottom: top - THICKNESS,
    top: top + 0.002 + 0.0015 * rank + (free ? 0 : MOST_LIFT * share * 0.5),
    colour: colours[rank](),
    index,
    rank,
    free,
    associations,
  };
}
