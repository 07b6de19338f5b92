/** What stands out from the disc at rest, and how far. It does not depend on the disc's turn. */

import type { Link, Place, Theme } from "../data/types";
import { middle, mix } from "./angles";
import type { DiscPoint } from "./camera";
import { type Colouring, PALETTES } from "./colours";
import { contains, type Disc } from "./disc";
import { type Highlight, HighlightShapes, Rank, SEAM, THICKNESS } from "./highlight-shapes";
import type { Prism } from "./prism";

const FOUND_EDGE = 0.028;
const PIN_HALF_WIDTH = 0.005;

/** An association type, or one role in it, that a person points at in the legend or the panel. */
export interface Pointed {
  type: number;
  role: number | null;
}

export interface Focus {
  hovered: string | null;
  locked: readonly Place[];
  /** The indices of the association types that are switched off. */
  off: ReadonlySet<number>;
  /** "type/role" of the groups that are folded in the panel: they count, but have no arcs. */
  folded: ReadonlySet<string>;
  pointed: Pointed | null;
  /** Search hits by segment id. */
  counts: Readonly<Record<string, number>>;
  /** Whether a route is drawn, to which the arcs of locked topics give way. */
  tracing: boolean;
  colouring?: Colouring;
}

/** A name to be shown beside something that is no segment of its own. */
export type Pin = DiscPoint & Pick<Place, "id" | "name" | "found">;

export class Highlights {
  readonly bySegment = new Map<number, Highlight>();
  /** Search hits within folded wedges. */
  readonly hits = new Map<number, number>();
  /** How many segments are hits or hold some. */
  readonly found: number;
  /** The links to draw, each with the segment from which it is seen. */
  readonly links = new Map<Link, number>();
  /** The hovered and locked segments. */
  readonly sources: number[];
  readonly pins: Pin[] = [];
  readonly prisms: Prism[];

  constructor(
    readonly disc: Disc,
    readonly theme: Theme,
    readonly focus: Focus,
    shapes = new HighlightShapes(disc, theme, focus.off, focus.colouring),
  ) {
    const locked = focus.locked.map((place) => disc.indexOf(place.id));
    const hovered = disc.indexOf(focus.hovered);
    this.sources = [...new Set([hovered, ...locked])].filter((index) => index >= 0);

    const ranks = new Map<number, Rank>();
    if (!focus.pointed) {
      for (const child of this.sources.flatMap((source) => disc.children[source]))
        ranks.set(child, Rank.Child);
    }
    // Arcs would add colours that a feature's legend does not explain.
    if (!focus.colouring || focus.pointed) this.gatherLinks();
    for (const link of this.links.keys()) {
      for (let at = 2; at < link.length; at += 2) ranks.set(link[at], Rank.Partner);
    }
    const found = Object.keys(focus.counts);
    this.found = found.length;
    for (const id of found) {
      const index = disc.indexOf(id);
      if (disc.segments[index]?.folded) this.hits.set(index, focus.counts[id]);
      else ranks.set(index, Rank.Found);
    }
    ranks.set(hovered, Rank.Hovered);
    for (const index of locked) ranks.set(index, Rank.Locked);

    ranks.forEach((rank, index) => {
      if (index >= 0) this.bySegment.set(index, shapes.of(index, rank));
    });
    this.prisms = [...this.bySegment.values()];
    for (const index of this.hits.keys()) this.markFound(index);
    for (const place of focus.locked) {
      if (disc.indexOf(place.id) < 0) this.pin(place);
    }
  }

  /** Where a segment's arcs start and end. */
  anchor(index: number): DiscPoint {
    const { inner, outer, top } = this.disc.band(index);
    const highlight = this.bySegment.get(index);
    // Towards the inner edge, clear of the name.
    const radius = mix(inner, outer, 0.14);
    return { angle: middle(this.disc.segments[index]), radius, height: highlight?.top ?? top };
  }

  private gatherLinks(): void {
    const { folded, pointed, tracing, hovered, off } = this.focus;
    const wanted = (link: Link): boolean => !off.has(link[0]) && (!pointed || link[0] === pointed.type);
    const shows = (type: number, role: number): boolean =>
      pointed ? (pointed.role ?? role) === role : !folded.size || !folded.has(`${type}/${role}`);
    for (const source of this.sources) {
      if (tracing && !pointed && source !== this.disc.indexOf(hovered)) continue;
      for (const link of this.disc.links[source]) {
        if (!wanted(link) || this.links.has(link)) continue;
        for (let at = 2; at < link.length; at += 2) {
          if (link[at] === source && shows(link[0], link[at + 1])) this.links.set(link, source);
        }
      }
    }
    if (pointed?.role === null && !this.links.size) {
      for (const link of this.disc.scene.links.filter(wanted)) this.links.set(link, link[2]);
    }
  }

  private markFound(index: number): void {
    const { start, end } = this.disc.segments[index];
    const { outer, top } = this.bySegment.get(index) ?? this.disc.band(index);
    const seam = Math.min(SEAM / 2 / outer, (end - start) / 8);
    this.prisms.push({
      start: start + seam,
      end: end - seam,
      inner: outer,
      outer: outer + FOUND_EDGE,
      bottom: this.disc.band(index).top - THICKNESS,
      top,
      colour: PALETTES[this.theme].found,
    });
  }

  /** Show a locked topic that is not drawn: on the wedge that holds it, or on the handle if none does. */
  private pin(place: Place): void {
    const { disc } = this;
    const holder = disc.holder(place.order);
    const band = holder < 0 ? disc.scene.handle : disc.band(holder);
    const patch = disc.scene.overview.findLast((other) => contains(other, place.order));
    const angle =
      disc.angleOf(place.order) ??
      (patch ? mix(patch.start, patch.end, (place.order - patch.order + 0.5) / patch.size) : null);
    if (angle === null) return;
    const outer = band.outer + (holder < 0 ? 0.006 : 0.06);
    const top = band.top + 0.02;
    this.prisms.push({
      start: angle - PIN_HALF_WIDTH / outer,
      end: angle + PIN_HALF_WIDTH / outer,
      inner: band.outer - 0.045,
      outer,
      bottom: Math.max(0, band.top - THICKNESS),
      top,
      colour: PALETTES[this.theme].locked,
    });
    this.pins.push({ angle, radius: outer, height: top, id: place.id, name: place.name, found: place.found });
  }
}
