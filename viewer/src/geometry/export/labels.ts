/** The labels of an exported picture. It cannot be pointed at, so it names what the viewer leaves to the pointer. */

import { kept } from "../../caches";
import { middle } from "../angles";
import type { Arcs } from "../arcs";
import type { Camera } from "../camera";
import type { Disc } from "../disc";
import { type Highlight, Rank, THICKNESS } from "../highlight-shapes";
import type { Highlights } from "../highlights";
import { Box } from "../labels/box";
import { EDGE, LabelCandidates, WIDEST_CALLOUT } from "../labels/candidates";
import { Labeller } from "../labels/placement";
import { figure, shortened, widthOf } from "../labels/wrapping";
import { at, type Marks } from "../marks";
import type { ExportRequest, Named } from "./content";
import { fan, type Side } from "./fan";

const MOST_NAMED_IN_WEDGE = 2;
const LINE_GAP = 4.5;
/** Of the picture's height. */
const MOST_FANNED_SHARE = 0.8;
const LEAST_FANNED_ROOM = 70;

/** The names of the partners and of the search hits that lie within each folded wedge. */
type Hidden = Record<"partners" | "hits", Map<number, string[]>>;

function byFoldedWedge(disc: Disc, topics: Named[]): Map<number, string[]> {
  const names = new Map<number, string[]>();
  for (const [order, name] of new Map(topics)) {
    const index = disc.holder(order);
    if (disc.segments[index]?.folded) kept(names, index, (): string[] => []).push(name);
  }
  return names;
}

class PictureLabeller extends Labeller {
  protected override readonly interactive = false;
  private readonly crowdedOut = new Set<number>();

  /** `sides` are those on which the names fan out. */
  constructor(
    highlights: Highlights,
    candidates: LabelCandidates,
    private readonly hidden: Hidden,
    private readonly sides: Side[],
  ) {
    super(highlights, candidates);
  }

  /** How bad the placed labels are. A missing name weighs more than one that is out of its best place. */
  get faults(): number {
    return 3 * (this.highlights.bySegment.size - this.named.size) + this.displaced;
  }

  /** A folded wedge that stands for partners goes by their names. */
  protected override nameOf(index: number): string {
    const names = this.hidden.partners.get(index);
    if (!names || this.highlights.bySegment.get(index)?.rank !== Rank.Partner) return super.nameOf(index);
    return names.length > MOST_NAMED_IN_WEDGE
      ? `${names[0]} and ${figure(names.length - 1)} more`
      : names.join(" and ");
  }

  protected override hitsText(index: number, count: number): string {
    const names = this.hidden.hits.get(index);
    return names?.length === count && count <= MOST_NAMED_IN_WEDGE
      ? names.join(", ")
      : super.hitsText(index, count);
  }

  protected override name(highlight: Highlight): void {
    if (highlight.rank !== Rank.Child || !this.crowdedOut.has(highlight.index)) super.name(highlight);
  }

  protected override placeFirst(ranked: Highlight[]): void {
    for (const side of this.sides) this.fanOut(ranked, side);
  }

  private fanOut(ranked: Highlight[], side: Side): void {
    const { candidates, placed } = this;
    const { camera } = candidates;
    const line = candidates.fonts.plain.size + LINE_GAP;
    const members = ranked
      .filter((each) => each.free && !this.wholeLabelOn(each))
      .filter((each) => Math.sin(middle(each) + camera.turn) >= -1e-6 === side > 0)
      .slice(0, Math.floor((MOST_FANNED_SHARE * (camera.bottom - camera.top)) / line));
    const tips = members.map((each) => ({
      angle: middle(each),
      radius: each.outer,
      height: each.top - THICKNESS / 2,
    }));
    const ends = fan(tips, side, this.highlights.disc.rim, camera, line);
    for (const { index } of members.slice(ends.length)) this.crowdedOut.add(index);
    for (const [position, end] of ends.entries()) {
      const highlight = members[position];
      const [name, font] = [this.nameOf(highlight.index), this.fontOf(highlight)];
      const room = Math.min(WIDEST_CALLOUT, (side > 0 ? camera.width - end.x : end.x) - EDGE);
      if (room < Math.min(LEAST_FANNED_ROOM, widthOf(name, font))) continue;
      const text = shortened(name, font, room);
      const centre = { x: end.x + (side * widthOf(text, font)) / 2, y: end.y };
      const only = [candidates.floating(text, centre, font, candidates.calloutColour(highlight))];
      if (!placed.float(only, true)) continue;
      const start = camera.show(tips[position]);
      this.calledOut(highlight.index);
      this.leaders += `M${at(start)}L${at({ x: end.x - 3 * side, y: end.y })}`;
      placed.reserve(Box.line(start, end));
    }
  }
}

/** The viewer's labels, fanned out on each side where that names more or moves fewer. */
export function pictureLabels(
  request: ExportRequest,
  highlights: Highlights,
  arcs: Arcs,
  camera: Camera,
): Marks {
  const { disc, theme } = highlights;
  const candidates = new LabelCandidates(disc, camera, theme);
  const hidden = {
    partners: byFoldedWedge(disc, request.partners),
    hits: byFoldedWedge(disc, request.search.hits),
  };
  const attempt = (sides: Side[]) => {
    const labeller = new PictureLabeller(highlights, candidates, hidden, sides);
    const marks = labeller.place(arcs, { strokes: [], labels: [], named: [] });
    return { sides, marks, faults: labeller.faults };
  };
  let best = attempt([]);
  for (const side of [-1, 1] as const) {
    const fanned = best.faults ? attempt([...best.sides, side]) : best;
    if (fanned.faults < best.faults) best = fanned;
  }
  return best.marks;
}
