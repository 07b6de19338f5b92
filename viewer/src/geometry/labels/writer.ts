/** The ways to write a name: on its segment, beside it, or at the rim. No name is written twice. */

import { middle } from "../angles";
import { apart, type DiscPoint, type Point } from "../camera";
import { type Highlight, Rank, THICKNESS } from "../highlight-shapes";
import type { Highlights } from "../highlights";
import { at, type Font, type Marks, type Target } from "../marks";
import { Box } from "./box";
import { type Callout, type Candidate, type LabelCandidates, nearest } from "./candidates";
import { PlacedLabels } from "./collisions";
import type { Floating } from "./floating";
import { Rim, type RimName } from "./rim";
import type { SegmentLabel } from "./segment-labels";

const FEW = 32;
const FEW_HITS = 6;
/** How many of its places a callout tries. */
export const NEAR_PLACES = 9;
export const ALL_PLACES = Number.POSITIVE_INFINITY;

export interface Labels extends Marks {
  floating: Floating[];
  /** Without the labels that only a hover brings, which could not be reached without ending it. */
  targets: Target[];
}

export interface Circumstances {
  /** The labels without the hover. They stay where they are, so that a pointer can reach them. */
  unhovered?: Labels;
  /** Names are set out at the rim only once the disc has stopped. */
  moving?: boolean;
}

const tipOf = (highlight: Highlight): DiscPoint => ({
  angle: middle(highlight),
  radius: highlight.outer,
  height: highlight.free ? highlight.top - THICKNESS / 2 : highlight.top,
});

export class LabelWriter {
  /** Whether the pointer can reveal the names that are left out. In an exported picture it cannot. */
  protected readonly interactive: boolean = true;
  /** The segments among the highlighted ones that are named in full. */
  protected readonly named = new Set<number>();
  /** How many callouts had to leave their best place. */
  protected displaced = 0;
  protected readonly placed = new PlacedLabels();
  /** The segments that need no further label. */
  protected readonly done = new Set<number>();
  protected readonly floating: Floating[] = [];
  protected readonly targets: Target[] = [];
  private readonly tips: Point[] = [];

  constructor(
    protected readonly highlights: Highlights,
    protected readonly candidates: LabelCandidates,
    protected readonly circumstances: Circumstances = {},
  ) {}

  protected nameOf(index: number): string {
    return this.highlights.disc.segments[index].name;
  }

  /** The label on a highlighted segment, if that says all that its callout would. */
  private wholeLabelOn(highlight: Highlight): SegmentLabel | null {
    const fitted = this.candidates.labelOn(highlight);
    const { name } = this.highlights.disc.segments[highlight.index];
    return fitted?.whole && this.nameOf(highlight.index) === name ? fitted : null;
  }

  private fontOf({ index, rank }: Highlight): Font {
    const rare = rank === Rank.Found && this.highlights.found <= FEW_HITS;
    const font = this.candidates.fonts[rank >= Rank.Hovered ? "large" : rare ? "strong" : "plain"];
    return this.highlights.disc.segments[index].found ? { ...font, italic: true } : font;
  }

  /** Name highlighted segments on themselves or else at the rim, where the first are preferred. */
  protected nameAtRim(highlights: Highlight[], worth: number): void {
    const names = highlights
      .filter((highlight) => !this.nameOn(highlight))
      .map((highlight, at, all) => ({
        id: this.highlights.disc.segments[highlight.index].id,
        name: this.nameOf(highlight.index),
        tip: tipOf(highlight),
        font: { ...this.fontOf(highlight), size: this.candidates.fonts.plain.size },
        colour: this.candidates.calloutColour(highlight),
        worth: worth * (1 - at / all.length / 2),
      }));
    this.setAtRim(names);
  }

  protected setAtRim(names: (RimName & Pick<Floating, "dot"> & { id: string })[]): void {
    const { unhovered, moving } = this.circumstances;
    if (!names.length || unhovered || moving) return;
    const { disc, bySegment } = this.highlights;
    const protruding = [...bySegment.values()].filter(({ outer }) => outer > disc.rim).map(tipOf);
    const places = new Rim(this.candidates, this.placed, disc.rim, protruding).arrange(names);
    for (const [at, { id, dot }] of names.entries()) {
      const candidate = places[at];
      if (candidate && this.placed.fix(candidate))
        this.record({ topic: id, candidate, isName: true, leader: candidate.path, grounded: true, dot });
    }
  }

  /** Show a label where it was without the hover. One that `yields` stays away from any other of its topic. */
  protected keep(floating: Floating, yields = false): void {
    if (yields && this.named.has(this.highlights.disc.indexOf(floating.topic))) return;
    if (yields ? this.placed.float([floating.candidate], false) : this.placed.fix(floating.candidate))
      this.record(floating, true);
  }

  protected record(floating: Floating, isTarget = !this.circumstances.unhovered): void {
    const { topic, candidate, isName } = floating;
    const { disc } = this.highlights;
    const index = disc.indexOf(topic);
    this.floating.push(floating);
    if (isTarget) this.targets.push({ topic, label: candidate.label });
    if (!isName || index < 0) return;
    this.named.add(index);
    // It stands for the segment's name, so the segment needs none, unless they say different things.
    if (this.nameOf(index) === disc.segments[index].name) this.done.add(index);
  }

  protected addOnSegment(index: number, fitted: SegmentLabel): boolean {
    if (!this.done.has(index) && this.write(index, fitted)) this.done.add(index);
    return this.done.has(index);
  }

  protected write(index: number, fitted: SegmentLabel): boolean {
    const { bySegment, links, disc, focus } = this.highlights;
    const { id, main } = disc.segments[index];
    // Only arcs can get between a segment and its name.
    const candidate = this.candidates.onSegment(
      index,
      fitted,
      bySegment.get(index),
      links.size > 0,
      focus.colouring,
    );
    if (!this.placed.addOnSegment(candidate, fitted.long ? "long" : main ? "main" : "other")) return false;
    if (fitted.long) this.targets.push({ topic: id, label: candidate.label });
    return true;
  }

  /** Whether a highlighted segment is named, now that its name is on it if all of that fits there. */
  protected nameOn(highlight: Highlight): boolean {
    const { index } = highlight;
    const whole = !this.named.has(index) && this.wholeLabelOn(highlight);
    if (whole && this.addOnSegment(index, whole)) this.named.add(index);
    return this.named.has(index);
  }

  /** Name a highlighted segment: on it if all of the name fits there, else beside it. */
  protected name(highlight: Highlight): void {
    const { index, rank, free } = highlight;
    const { candidates, highlights } = this;
    if (this.nameOn(highlight)) return;
    const thorough = !this.interactive || rank >= Rank.Hovered || highlights.bySegment.size < FEW;
    const tries = thorough ? ALL_PLACES : rank === Rank.Child ? 1 : NEAR_PLACES;
    const callout = candidates.calloutOf(highlight, this.nameOf(index), this.fontOf(highlight));
    this.callOut(highlights.disc.segments[index].id, callout, tries, free ? "at rim" : "within");
  }

  /** Put a callout in one of its first so many places. It is a segment's name, or else a remark. */
  protected callOut(topic: string, callout: Callout, tries: number, name?: "at rim" | "within"): void {
    const { tip, font, candidates } = callout;
    // Without a leader, a name at the rim is taken to belong to the tip that is nearest to it.
    const isPlain = ({ label, leader }: Candidate): boolean => {
      if (font.weight >= 700 || leader || name === "within") return true;
      const gap = (point: Point): number => apart(point, nearest(label, point));
      const least = gap(tip) - 1.5;
      return this.tips.every((other) => gap(other) >= least);
    };
    const [best] = candidates(1);
    const candidate = this.placed.float(candidates(tries), font.weight >= 600, isPlain);
    if (!candidate) return;
    if (candidate !== best) this.displaced++;
    const leader = candidate.leader && `M${at(tip)}L${at(candidate.leader.end)}`;
    this.record({ topic, candidate, isName: name !== undefined, leader });
  }

  /** Keep floating labels off the part of a segment that protrudes. */
  protected reserve(highlight: Highlight): void {
    const [from, tip] = [this.highlights.disc.band(highlight.index).outer, highlight.outer].map((radius) =>
      this.candidates.camera.project(middle(highlight), radius, highlight.top - THICKNESS / 2),
    );
    this.placed.reserve(Box.line(from, tip));
    this.tips.push(tip);
  }
}
