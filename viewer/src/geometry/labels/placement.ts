/** Which names are shown, and where. When room is short, what a person attends to comes first. */

import { figure } from "../../localisation/translator";
import { clamp, middle } from "../angles";
import type { Arcs } from "../arcs";
import type { Camera, DiscPoint } from "../camera";
import { type Highlight, Rank } from "../highlight-shapes";
import type { Route } from "../marks";
import { t } from "../messages";
import { restingNames } from "./best-connected";
import { Box } from "./box";
import { fade, strokesOf } from "./floating";
import { ALL_PLACES, type Labels, LabelWriter, NEAR_PLACES } from "./writer";

const MOST_CALLOUTS = 64;
const MOST_CHILD_CALLOUTS = 28;
const LEAST_HEADED_SPAN = 0.5;
/** What a name at the rim is worth, in pixels of leader. */
const WORTH = { selected: 5000, main: 2000, child: 1000, partner: 380 };
/** The corner in which the style sheet puts the small picture of the whole map. */
function overviewBox({ width, height }: Camera): Box {
  const size = clamp(width / 10, 52, 104);
  return new Box(10 + size / 2, height - 4 - size / 2, size, size);
}

export class Labeller extends LabelWriter {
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
    // A range's letters say less than any topic's name, so as a mere partner it gets no label of its own.
    const isMinor = ({ index, rank }: Highlight): boolean =>
      this.interactive && rank === Rank.Partner && disc.segments[index].kind === "range";
    // Any other highlighted wedge is named by itself.
    const sharedNames = candidates.sharedNames.filter(({ members }) =>
      members.flatMap((index) => bySegment.get(index) ?? []).every(isMinor),
    );
    for (const { members } of sharedNames) for (const index of members) this.done.add(index);
    // The large names stay, so that a person keeps their bearings while sweeping over the disc.
    segmentLabels.forEach((fitted, index) => {
      if (fitted.whole && fitted.tilt === 0) this.addOnSegment(index, fitted);
    });
    this.nameAtRim(this.childrenOfSelected(), WORTH.child);
    const partners = within(Rank.Partner, Rank.Found)
      .filter((each) => !isMinor(each))
      .slice(0, MOST_CALLOUTS);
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
    const isAtRest = !bySegment.size && !pins.length && !hits.size && !route.labels.length;
    if (isAtRest && !focus.colouring) this.nameBestConnected();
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

  /** What is written beside a folded wedge that holds search hits. */
  protected hitsText(_index: number, count: number): string {
    return t("found", { count });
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
}
