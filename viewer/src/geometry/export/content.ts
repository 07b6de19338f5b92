/** What an exported picture or model shows, worked out from what `idisc.export.pictures` sends. */

import type { Place, Scene, Theme } from "../../data/types";
import { FRONT } from "../angles";
import { type Arc, bundle } from "../arcs";
import { Disc } from "../disc";
import { translatedScene } from "../group-names";
import { Highlights } from "../highlights";

/** A topic's place in the hierarchy, and its name. */
export type Named = [order: number, name: string];

export interface ExportRequest {
  scene: Scene;
  theme: Theme;
  /** Radians. Null turns the last selected topic to the front. */
  turn: number | null;
  title: string;
  /** Whether the title is the map's own. */
  ownTitle: boolean;
  selected: Place[];
  /** The other players in the selected topics' associations. */
  partners: Named[];
  search: { text: string; total: number; counts: Record<string, number>; hits: Named[] };
}

export interface Content {
  highlights: Highlights;
  arcs: Arc[];
  turn: number;
}

export function contentOf({ scene, theme, turn, selected, search }: ExportRequest): Content {
  const disc = new Disc(translatedScene(scene));
  const highlights = new Highlights(disc, theme, {
    off: new Set(),
    hovered: null,
    locked: selected,
    folded: new Set(),
    pointed: null,
    counts: search.counts,
    tracing: false,
  });
  const last = selected.at(-1);
  const facing = last ? disc.angleOf(last.order) : null;
  return {
    highlights,
    arcs: bundle(highlights),
    turn: turn ?? (facing === null ? disc.home : FRONT - facing),
  };
}
