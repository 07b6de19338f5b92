/** The labels of an exported picture. It cannot be pointed at, so it names what the viewer leaves to the pointer. */

import { kept } from "../../caches";
import type { Arcs } from "../arcs";
import type { Camera } from "../camera";
import type { Disc } from "../disc";
import { type Highlight, Rank } from "../highlight-shapes";
import type { Highlights } from "../highlights";
import { LabelCandidates } from "../labels/candidates";
import { Labeller } from "../labels/placement";
import type { Marks } from "../marks";
import { t } from "../messages";
import type { ExportRequest, Named } from "./content";

const MOST_NAMED_IN_WEDGE = 2;
const MOST_AT_RIM = 120;
/** In pixels of leader. */
const WORTH_AT_RIM = 600;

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

  /** With `inRows`, names are set out around the disc rather than each beside its segment. */
  constructor(
    highlights: Highlights,
    candidates: LabelCandidates,
    private readonly hidden: Hidden,
    private readonly inRows: boolean,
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
    const [one, other] = names;
    if (names.length > MOST_NAMED_IN_WEDGE) return t("oneAndMore", { name: one, count: names.length - 1 });
    return other ? t("both", { one, other }) : one;
  }

  protected override hitsText(index: number, count: number): string {
    const names = this.hidden.hits.get(index);
    return names?.length === count && count <= MOST_NAMED_IN_WEDGE
      ? names.join(", ")
      : super.hitsText(index, count);
  }

  protected override placeFirst(ranked: Highlight[]): void {
    if (this.inRows) this.nameAtRim(ranked.filter(({ free }) => free).slice(0, MOST_AT_RIM), WORTH_AT_RIM);
  }
}

/** The viewer's labels, in rows around the disc where that names more or moves fewer. */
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
  const attempt = (inRows: boolean) => {
    const labeller = new PictureLabeller(highlights, candidates, hidden, inRows);
    const marks = labeller.place(arcs, { strokes: [], labels: [], named: [] });
    return { marks, faults: labeller.faults };
  };
  const plain = attempt(false);
  const inRows = plain.faults ? attempt(true) : plain;
  return (inRows.faults < plain.faults ? inRows : plain).marks;
}
