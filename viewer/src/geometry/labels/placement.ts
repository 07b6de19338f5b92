/** Which names are shown, and where. When room is short, what a person attends to comes first. */

import { clamp, middle } from "../angles";
import type { Arcs } from "../arcs";
import { apart, type Camera, type Point } from "../camera";
import { type Highlight, Rank, THICKNESS } from "../highlight-shapes";
import type { Highlights } from "../highlights";
import { at, type Font, type Marks, type Route } from "../marks";
import { Box } from "./box";
import { type Callout, type Candidate, type LabelCandidates, nearest } from "./candidates";
import { PlacedLabels } from "./collisions";
import type { SegmentLabel } from "./segment-labels";
import { figure } from "./wrapping";

const MOST_CALLOUTS = 64;
const MOST_CHILD_CALLOUTS = 28;
const FEW = 32;
const FEW_HITS = 6;
const LEAST_HEADED_SPAN = 0.22;
/** How many of its places a callout tries. */
const NEAR_PLACES = 9;
const ALL_PLACES = Number.POSITIVE_INFINITY;

/** The corner in which the style sheet puts the small picture of the whole map. */
function overviewBox({ width, height }: Camera): Box {
  const size = clamp(width / 10, 52, 104);
  return new Box(10 + size / 2, height - 4 - size / 2, size, size);
}

export class Labeller {
  /** Whether the pointer can reveal the names that are left out. In an exported picture it cannot. */
  protected readonly interactive: boolean = true;
  protected readonly placed = new PlacedLabels();
  /** The segments that need no further label, and those among the highlighted ones that are named in full. */
  protected readonly done = new Set<number>();
  protected readonly named = new Set<number>();
  /** How many callouts had to leave their best place. */
  protected displaced = 0;
  protected leaders = "";
  private readonly tips: Point[] = [];

  constructor(
    protected readonly highlights: Highlights,
    protected readonly candidates: LabelCandidates,
  ) {}

  place(arcs: Arcs, route: Route): Marks {
    const { placed, candidates } = this;
    const { palette, fonts, segmentLabels } = candidates;
    const { bySegment, pins, hits, disc } = this.highlights;
    const ranked = [...bySegment.values()].sort((a, b) => b.rank - a.rank || b.associations - a.associations);
    const within = (least: Rank, most: Rank) => ranked.filter(({ rank }) => least <= rank && rank <= most);

    for (const label of route.labels) {
      placed.reserve(Box.of(label));
      // A step's number stands at the end of its segment, closer to the name on it than labels otherwise do.
      placed.block(new Box(label.x, label.y, label.width / 2, label.height / 2));
    }
    if (this.interactive && disc.scene.root !== null) placed.block(overviewBox(candidates.camera));
    for (const highlight of ranked.slice(0, MOST_CALLOUTS)) {
      if (highlight.free) this.reserve(highlight);
    }
    this.placeFirst(ranked);
    for (const highlight of within(Rank.Hovered, Rank.Locked)) this.name(highlight);
    for (const pin of pins) {
      const font = { ...fonts.bold, italic: Boolean(pin.found) };
      this.callOut(candidates.callout(pin.name, pin, font, palette.locked), ALL_PLACES);
    }
    for (const [index, count] of [...hits].sort((a, b) => b[1] - a[1])) {
      const { outer, top } = bySegment.get(index) ?? disc.band(index);
      const position = { angle: middle(disc.segments[index]), radius: outer + 0.035, height: top };
      this.callOut(
        candidates.callout(this.hitsText(index, count), position, fonts.bold, palette.text),
        NEAR_PLACES,
      );
    }
    for (const [exit, position] of arcs.exits) {
      const text = `to ${disc.scene.exits[exit].name}`;
      this.callOut(candidates.callout(text, position, fonts.away, palette.text), ALL_PLACES);
    }
    // A highlighted wedge is named by itself.
    const sharedNames = candidates.sharedNames.filter(
      ({ members }) => !members.some((index) => bySegment.has(index)),
    );
    for (const { members } of sharedNames) for (const index of members) this.done.add(index);
    // The large names stay, so that a person keeps their bearings while sweeping over the disc.
    segmentLabels.forEach((fitted, index) => {
      if (fitted.whole && fitted.tilt === 0) this.addOnSegment(index, fitted);
    });
    for (const { index, text } of route.named) {
      const own = segmentLabels.get(index);
      if (bySegment.has(index) || (own?.whole && this.addOnSegment(index, own))) continue;
      const { outer, top } = disc.band(index);
      const position = { angle: middle(disc.segments[index]), radius: outer + 0.02, height: top };
      this.callOut(candidates.callout(text, position, fonts.plain, palette.text), NEAR_PLACES);
    }
    for (const highlight of within(Rank.Partner, Rank.Found).slice(0, MOST_CALLOUTS)) this.name(highlight);
    for (const { points, count, colour } of arcs.badges) {
      const places = points.map((point) => candidates.floating(figure(count), point, fonts.bold, colour));
      placed.float(places, true);
    }
    const isFound = ({ index }: Highlight): number => +Boolean(disc.segments[index].found);
    const children = within(Rank.Child, Rank.Child)
      .filter(({ free, index }) => free || disc.holdsOnlyFound(index))
      .sort((a, b) => isFound(a) - isFound(b));
    // The most important ones, then a sample of the rest.
    const stride = Math.ceil(children.length / MOST_CHILD_CALLOUTS);
    children.forEach((highlight, at) => {
      if (at < 8 || at % stride === 0) this.name(highlight);
    });
    if (!this.interactive || (candidates.small && !bySegment.size)) {
      for (const index of disc.branches) this.head(index);
    }
    segmentLabels.forEach((fitted, index) => {
      this.addOnSegment(index, fitted);
    });
    let edges = "";
    for (const shared of sharedNames) {
      if (this.write(shared.members[0], shared.fitted)) edges += shared.edges;
    }
    const seams = { path: edges, colour: palette.background, width: 1.2, opacity: 0.9 };
    const leaders = { path: this.leaders, colour: palette.faint, width: 1, opacity: 0.6 };
    return { strokes: [seams, leaders], labels: placed.labels };
  }

  /** Add labels before all others. `ranked` has the highlights, the most important first. */
  protected placeFirst(_ranked: Highlight[]): void {}

  protected nameOf(index: number): string {
    return this.highlights.disc.segments[index].name;
  }

  /** What is written beside a folded wedge that holds search hits. */
  protected hitsText(_index: number, count: number): string {
    return `${figure(count)} found`;
  }

  /** The label on a highlighted segment, if that says all that its callout would. */
  protected wholeLabelOn(highlight: Highlight): SegmentLabel | null {
    const fitted = this.candidates.labelOn(highlight);
    const { name } = this.highlights.disc.segments[highlight.index];
    return fitted?.whole && this.nameOf(highlight.index) === name ? fitted : null;
  }

  protected fontOf({ index, rank }: Highlight): Font {
    const rare = rank === Rank.Found && this.highlights.found <= FEW_HITS;
    const font = this.candidates.fonts[rank >= Rank.Hovered ? "large" : rare ? "strong" : "plain"];
    return this.highlights.disc.segments[index].found ? { ...font, italic: true } : font;
  }

  /** A callout stands for a segment's name, so the segment needs none, unless they say different things. */
  protected calledOut(index: number): void {
    this.named.add(index);
    if (this.nameOf(index) === this.highlights.disc.segments[index].name) this.done.add(index);
  }

  private addOnSegment(index: number, fitted: SegmentLabel): boolean {
    if (!this.done.has(index) && this.write(index, fitted)) this.done.add(index);
    return this.done.has(index);
  }

  private write(index: number, fitted: SegmentLabel): boolean {
    const { bySegment, links } = this.highlights;
    // Only arcs can get between a segment and its name.
    return this.placed.addOnSegment(
      this.candidates.onSegment(index, fitted, bySegment.get(index), links.size > 0),
    );
  }

  /** A main branch that cannot hold its name gets it written across its descendants. */
  private head(index: number): void {
    const { disc } = this.highlights;
    const segment = disc.segments[index];
    const named = this.candidates.segmentLabels.get(index)?.whole;
    const least = LEAST_HEADED_SPAN * (segment.kind === "topic" ? 1 : 2);
    if (named || this.done.has(index) || !disc.children[index].length || segment.end - segment.start < least)
      return;
    if (this.placed.float(this.candidates.headings(index), false)) this.done.add(index);
  }

  /** Name a highlighted segment: on it if all of the name fits there, else beside it. */
  protected name(highlight: Highlight): void {
    const { index, rank } = highlight;
    const { candidates, highlights } = this;
    if (this.named.has(index)) return;
    const whole = this.wholeLabelOn(highlight);
    if (whole && this.addOnSegment(index, whole)) {
      this.named.add(index);
      return;
    }
    const thorough = !this.interactive || rank >= Rank.Hovered || highlights.bySegment.size < FEW;
    const tries = thorough ? ALL_PLACES : rank === Rank.Child ? 1 : NEAR_PLACES;
    const callout = candidates.calloutOf(highlight, this.nameOf(index), this.fontOf(highlight));
    const fitted = candidates.labelOn(highlight);
    if (this.callOut(callout, tries, highlight.free)) this.calledOut(index);
    else if (fitted) this.addOnSegment(index, fitted);
  }

  /** Put a callout in one of its first so many places. */
  private callOut({ tip, font, candidates }: Callout, tries: number, atRim = true): boolean {
    // Without a leader, a name at the rim is taken to belong to the tip that is nearest to it.
    const isPlain = ({ label, leader }: Candidate): boolean => {
      if (font.weight >= 700 || leader || !atRim) return true;
      const gap = (point: Point): number => apart(point, nearest(label, point));
      const least = gap(tip) - 1.5;
      return this.tips.every((other) => gap(other) >= least);
    };
    const insists = font.weight >= 600;
    const [best] = candidates(1);
    const chosen = this.placed.float(candidates(tries), insists, isPlain);
    if (chosen && chosen !== best) this.displaced++;
    if (chosen?.leader) this.leaders += `M${at(tip)}L${at(chosen.leader.end)}`;
    return chosen !== undefined;
  }

  /** Keep floating labels off the part of a segment that protrudes. */
  private reserve(highlight: Highlight): void {
    const [from, tip] = [this.highlights.disc.band(highlight.index).outer, highlight.outer].map((radius) =>
      this.candidates.camera.project(middle(highlight), radius, highlight.top - THICKNESS / 2),
    );
    this.placed.reserve(Box.line(from, tip));
    this.tips.push(tip);
  }
}
