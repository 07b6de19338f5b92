/** Which names are shown, and where. When room is short, what a person attends to comes first. */

import { figure } from "../../localisation/translator";
import { clamp, middle } from "../angles";
import type { Arcs } from "../arcs";
import { apart, type Camera, type DiscPoint, type Point } from "../camera";
import { type Highlight, Rank, THICKNESS } from "../highlight-shapes";
import type { Highlights } from "../highlights";
import { at, type Font, type Marks, type Route, type Target } from "../marks";
import { t } from "../messages";
import { restingNames } from "./best-connected";
import { Box } from "./box";
import { type Callout, type Candidate, type LabelCandidates, nearest } from "./candidates";
import { PlacedLabels } from "./collisions";
import { type Floating, fade, strokesOf } from "./floating";
import { Rim, type RimName } from "./rim";
import type { SegmentLabel } from "./segment-labels";

const MOST_CALLOUTS = 64;
const MOST_CHILD_CALLOUTS = 28;
const FEW = 32;
const FEW_HITS = 6;
const LEAST_HEADED_SPAN = 0.5;
/** What a name at the rim is worth, in pixels of leader. */
const WORTH = { selected: 5000, main: 2000, child: 1000, partner: 380 };
/** How many of its places a callout tries. */
const NEAR_PLACES = 9;
const ALL_PLACES = Number.POSITIVE_INFINITY;

/** The corner in which the style sheet puts the small picture of the whole map. */
function overviewBox({ width, height }: Camera): Box {
  const size = clamp(width / 10, 52, 104);
  return new Box(10 + size / 2, height - 4 - size / 2, size, size);
}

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

export class Labeller {
  /** Whether the pointer can reveal the names that are left out. In an exported picture it cannot. */
  protected readonly interactive: boolean = true;
  /** The segments among the highlighted ones that are named in full. */
  protected readonly named = new Set<number>();
  /** How many callouts had to leave their best place. */
  protected displaced = 0;
  private readonly placed = new PlacedLabels();
  /** The segments that need no further label. */
  private readonly done = new Set<number>();
  private readonly floating: Floating[] = [];
  private readonly targets: Target[] = [];
  private readonly tips: Point[] = [];

  constructor(
    protected readonly highlights: Highlights,
    protected readonly candidates: LabelCandidates,
    private readonly circumstances: Circumstances = {},
  ) {}

  place(arcs: Arcs, route: Route): Labels {
    const { placed, candidates } = this;
    const { palette, fonts, segmentLabels } = candidates;
    const { bySegment, pins, hits, disc, focus } = this.highlights;
    const { unhovered } = this.circumstances;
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
    if (unhovered) this.nameHovered(unhovered);
    this.nameMains();
    for (const each of unhovered?.floating ?? [])
      if (!each.dot && each.topic !== focus.hovered) this.keep(each);
    this.placeFirst(ranked);
    for (const highlight of within(Rank.Locked, Rank.Locked)) this.name(highlight);
    this.nameAtRim(within(Rank.Locked, Rank.Locked), WORTH.selected);
    if (!unhovered) this.placeRemarks(route);
    for (const [exit, position] of arcs.exits) {
      const { id, name } = disc.scene.exits[exit];
      if (this.floating.some(({ topic }) => topic === id)) continue;
      this.callOut(
        id,
        candidates.callout(t("towards", { name }), position, fonts.away, palette.text),
        ALL_PLACES,
      );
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
    this.nameAtRim(this.childrenOfSelected(), WORTH.child);
    const partners = within(Rank.Partner, Rank.Found).slice(0, MOST_CALLOUTS);
    for (const highlight of partners) this.name(highlight);
    this.nameAtRim(partners, WORTH.partner);
    for (const { points, count, colour } of arcs.badges) {
      const places = points.map((point) => candidates.floating(figure(count), point, fonts.bold, colour));
      placed.float(places, true);
    }
    if (unhovered) this.nameSomeChildren(disc.indexOf(focus.hovered));
    for (const each of unhovered?.floating ?? []) {
      if (each.dot && each.topic !== focus.hovered) this.keep(fade(each, palette), true);
    }
    if (!bySegment.size && !pins.length && !hits.size && !route.labels.length) this.nameBestConnected();
    segmentLabels.forEach((fitted, index) => {
      this.addOnSegment(index, fitted);
    });
    let edges = "";
    for (const shared of sharedNames) {
      if (this.write(shared.members[0], shared.fitted)) edges += shared.edges;
    }
    const seams = { path: edges, colour: palette.background, width: 1.2, opacity: 0.9 };
    const { floating, targets } = this;
    const strokes = [seams, ...strokesOf(floating, palette, fonts.plain.size)];
    return { strokes, labels: placed.labels, floating, targets };
  }

  /** Add labels before all but the main ones. `ranked` has the highlights, the most important first. */
  protected placeFirst(_ranked: Highlight[]): void {}

  protected nameOf(index: number): string {
    return this.highlights.disc.segments[index].name;
  }

  /** What is written beside a folded wedge that holds search hits. */
  protected hitsText(_index: number, count: number): string {
    return t("found", { count });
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

  /** The hovered name stays where it is, if it is shown already. Else it may cover a main one, as a last resort. */
  private nameHovered({ floating }: Labels): void {
    const { disc, bySegment, focus } = this.highlights;
    for (const each of floating) if (each.topic === focus.hovered) this.keep(each);
    const highlight = bySegment.get(disc.indexOf(focus.hovered));
    if (!highlight) return;
    for (const index of disc.mains) {
      const fitted = this.candidates.segmentLabels.get(index);
      if (fitted) this.placed.reserve(this.candidates.onSegment(index, fitted, undefined, false).box);
    }
    this.name(highlight);
  }

  /** Each in full if there is any way: on its segment, across it, or at the rim. */
  private nameMains(): void {
    const { disc } = this.highlights;
    const { segmentLabels, fonts, palette, small } = this.candidates;
    const unnamed = () => disc.mains.filter((index) => !this.done.has(index) && disc.segments[index].name);
    const addOwn = (index: number, whole: boolean): void => {
      const fitted = segmentLabels.get(index);
      if (fitted?.whole === whole) this.addOnSegment(index, fitted);
    };
    for (const index of disc.mains) addOwn(index, true);
    // A small picture has little room around the disc, and needs it for the best connected.
    for (const index of unnamed()) if (small && !disc.isPart(index)) addOwn(index, false);
    if (this.circumstances.unhovered) return;
    for (const index of unnamed().filter((index) => disc.isPart(index))) {
      const { id, start, end } = disc.segments[index];
      if (end - start < LEAST_HEADED_SPAN || disc.isGrey(index)) continue;
      const candidate = this.candidates.headings(index).find((each) => this.placed.fix(each));
      if (candidate) this.record({ topic: id, candidate, isName: true });
    }
    const names = unnamed().flatMap((index) => {
      const { id, name } = disc.segments[index];
      const tip = { ...disc.centre(index), radius: disc.band(index).outer - 0.01 };
      const wanted = !small && !disc.isGrey(index);
      return wanted ? { id, name, tip, font: fonts.plain, colour: palette.text, worth: WORTH.main } : [];
    });
    this.setAtRim(names);
  }

  /** What is written beside selected topics that are not drawn, wedges with hits, and the steps of a route. */
  private placeRemarks(route: Route): void {
    const { candidates } = this;
    const { palette, fonts } = candidates;
    const { bySegment, pins, hits, disc } = this.highlights;
    const beside = (index: number, gap: number): DiscPoint => {
      const { outer, top } = bySegment.get(index) ?? disc.band(index);
      return { angle: middle(disc.segments[index]), radius: outer + gap, height: top };
    };
    for (const pin of pins) {
      const font = { ...fonts.bold, italic: Boolean(pin.found) };
      this.callOut(pin.id, candidates.callout(pin.name, pin, font, palette.locked), ALL_PLACES);
    }
    for (const [index, count] of [...hits].sort((a, b) => b[1] - a[1])) {
      const callout = candidates.callout(
        this.hitsText(index, count),
        beside(index, 0.035),
        fonts.bold,
        palette.text,
      );
      this.callOut(disc.segments[index].id, callout, NEAR_PLACES);
    }
    const steps = route.named.flatMap(({ index, text }) => {
      const own = candidates.segmentLabels.get(index);
      if (bySegment.has(index) || (own?.whole && this.addOnSegment(index, own))) return [];
      const { id } = disc.segments[index];
      return {
        id,
        name: text,
        tip: beside(index, 0),
        font: fonts.plain,
        colour: palette.text,
        worth: WORTH.child,
      };
    });
    this.setAtRim(steps);
  }

  /** The most important first: what the author wrote, and of that what holds and joins most. */
  private childrenOf(parents: number[]): Highlight[] {
    const { disc, bySegment } = this.highlights;
    const importance = (index: number): number => {
      const { found, associations, topics } = disc.segments[index];
      return found ? -1 / (1 + associations) : associations + topics;
    };
    return parents
      .flatMap((parent) => disc.children[parent] ?? [])
      .sort((a, b) => importance(b) - importance(a))
      .flatMap((index) => bySegment.get(index) ?? []);
  }

  private childrenOfSelected(): Highlight[] {
    const { disc, focus } = this.highlights;
    if (this.circumstances.unhovered) return [];
    return this.childrenOf(focus.locked.map(({ id }) => disc.indexOf(id))).slice(0, MOST_CALLOUTS);
  }

  /** A hover has no time to set names out at the rim. Those of the selected topics' children are kept. */
  private nameSomeChildren(hovered: number): void {
    const { disc, focus } = this.highlights;
    for (const child of this.childrenOf(focus.locked.map(({ id }) => disc.indexOf(id)))) this.nameOn(child);
    const children = this.childrenOf([hovered]).filter(
      ({ free, index }) => free || disc.holdsOnlyFound(index),
    );
    const stride = Math.ceil(children.length / MOST_CHILD_CALLOUTS);
    children.forEach((highlight, at) => {
      if (at < 8 || at % stride === 0) this.name(highlight);
    });
  }

  private nameBestConnected(): void {
    if (this.circumstances.unhovered) return;
    this.setAtRim(restingNames(this.highlights.disc, this.candidates));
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

  private setAtRim(names: (RimName & Pick<Floating, "dot"> & { id: string })[]): void {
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
  private keep(floating: Floating, yields = false): void {
    if (yields && this.named.has(this.highlights.disc.indexOf(floating.topic))) return;
    if (yields ? this.placed.float([floating.candidate], false) : this.placed.fix(floating.candidate))
      this.record(floating, true);
  }

  private record(floating: Floating, isTarget = !this.circumstances.unhovered): void {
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

  private addOnSegment(index: number, fitted: SegmentLabel): boolean {
    if (!this.done.has(index) && this.write(index, fitted)) this.done.add(index);
    return this.done.has(index);
  }

  private write(index: number, fitted: SegmentLabel): boolean {
    const { bySegment, links, disc } = this.highlights;
    const { id, main } = disc.segments[index];
    // Only arcs can get between a segment and its name.
    const candidate = this.candidates.onSegment(index, fitted, bySegment.get(index), links.size > 0);
    if (!this.placed.addOnSegment(candidate, fitted.long ? "long" : main ? "main" : "other")) return false;
    if (fitted.long) this.targets.push({ topic: id, label: candidate.label });
    return true;
  }

  /** Whether a highlighted segment is named, now that its name is on it if all of that fits there. */
  private nameOn(highlight: Highlight): boolean {
    const { index } = highlight;
    const whole = !this.named.has(index) && this.wholeLabelOn(highlight);
    if (whole && this.addOnSegment(index, whole)) this.named.add(index);
    return this.named.has(index);
  }

  /** Name a highlighted segment: on it if all of the name fits there, else beside it. */
  private name(highlight: Highlight): void {
    const { index, rank, free } = highlight;
    const { candidates, highlights } = this;
    if (this.nameOn(highlight)) return;
    const thorough = !this.interactive || rank >= Rank.Hovered || highlights.bySegment.size < FEW;
    const tries = thorough ? ALL_PLACES : rank === Rank.Child ? 1 : NEAR_PLACES;
    const callout = candidates.calloutOf(highlight, this.nameOf(index), this.fontOf(highlight));
    this.callOut(highlights.disc.segments[index].id, callout, tries, free ? "at rim" : "within");
  }

  /** Put a callout in one of its first so many places. It is a segment's name, or else a remark. */
  private callOut(topic: string, callout: Callout, tries: number, name?: "at rim" | "within"): void {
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
  private reserve(highlight: Highlight): void {
    const [from, tip] = [this.highlights.disc.band(highlight.index).outer, highlight.outer].map((radius) =>
      this.candidates.camera.project(middle(highlight), radius, highlight.top - THICKNESS / 2),
    );
    this.placed.reserve(Box.line(from, tip));
    this.tips.push(tip);
  }
}
