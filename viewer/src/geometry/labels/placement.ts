/** Which names are shown, and where. When room is short, what a person attends to comes first. */

import { clamp, middle } from "../angles";
import type { Arcs } from "../arcs";
import { apart, type Camera, type Point } from "../camera";
import type { Emphasis } from "../highlights";
import { at, type Marks, type Route } from "../marks";
import { type Raised, Rank } from "../solids";
import { Box } from "./box";
import { type Callout, type Lettering, nearest, type Placing } from "./candidates";
import { Sheet } from "./collisions";
import type { Inscription } from "./segment-labels";
import { figure } from "./wrapping";

const MOST_CALLOUTS = 48;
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

class Labeller {
  private readonly sheet = new Sheet();
  private readonly done = new Set<number>();
  private readonly tips: Point[] = [];
  private leaders = "";

  constructor(
    private readonly emphasis: Emphasis,
    private readonly lettering: Lettering,
  ) {}

  place(arcs: Arcs, route: Route): Marks {
    const { sheet, lettering } = this;
    const { inks, fonts, inscriptions } = lettering;
    const { raised, pins, hits, disc } = this.emphasis;
    const ranked = [...raised.values()].sort((a, b) => b.rank - a.rank || b.associations - a.associations);
    const within = (least: Rank, most: Rank) => ranked.filter(({ rank }) => least <= rank && rank <= most);

    for (const label of route.labels) {
      sheet.reserve(Box.of(label));
      // A step's number stands at the end of its segment, closer to the name on it than labels otherwise do.
      sheet.block(new Box(label.x, label.y, label.width / 2, label.height / 2));
    }
    if (disc.scene.root !== null) sheet.block(overviewBox(lettering.camera));
    for (const solid of ranked.slice(0, MOST_CALLOUTS)) {
      if (solid.free) this.reserve(solid);
    }
    for (const solid of within(Rank.Hovered, Rank.Locked)) this.name(solid);
    for (const pin of pins)
      this.callOut(lettering.callout(pin.name, pin, fonts.bold, inks.locked), ALL_PLACES);
    for (const [index, count] of [...hits].sort((a, b) => b[1] - a[1])) {
      const { outer, top } = raised.get(index) ?? disc.band(index);
      const spot = { angle: middle(disc.segments[index]), radius: outer + 0.035, height: top };
      this.callOut(lettering.callout(`${figure(count)} found`, spot, fonts.bold, inks.text), NEAR_PLACES);
    }
    for (const [exit, spot] of arcs.exits) {
      const text = `to ${disc.scene.exits[exit].name}`;
      this.callOut(lettering.callout(text, spot, fonts.away, inks.text), ALL_PLACES);
    }
    // A raised wedge is named by itself.
    const banners = lettering.banners.filter(({ members }) => !members.some((index) => raised.has(index)));
    for (const { members } of banners) for (const index of members) this.done.add(index);
    // The large names stay, so that a person keeps their bearings while sweeping over the disc.
    inscriptions.forEach((inscription, index) => {
      if (inscription.whole && inscription.tilt === 0) this.inscribe(index, inscription);
    });
    for (const { index, text } of route.named) {
      const own = inscriptions.get(index);
      if (raised.has(index) || (own?.whole && this.inscribe(index, own))) continue;
      const { outer, top } = disc.band(index);
      const spot = { angle: middle(disc.segments[index]), radius: outer + 0.02, height: top };
      this.callOut(lettering.callout(text, spot, fonts.plain, inks.text), NEAR_PLACES);
    }
    for (const solid of within(Rank.Partner, Rank.Found).slice(0, MOST_CALLOUTS)) this.name(solid);
    for (const { points, count, colour } of arcs.badges) {
      const text = figure(count);
      sheet.float(
        (choice) => points[choice] && lettering.floating(text, points[choice], fonts.bold, colour),
        true,
      );
    }
    const children = within(Rank.Child, Rank.Child).filter((solid) => solid.free);
    // The most important ones, then a sample of the rest.
    const stride = Math.ceil(children.length / MOST_CHILD_CALLOUTS);
    children.forEach((solid, at) => {
      if (at < 8 || at % stride === 0) this.name(solid);
    });
    if (lettering.small && !raised.size) for (const index of disc.branches) this.head(index);
    inscriptions.forEach((inscription, index) => {
      this.inscribe(index, inscription);
    });
    let edges = "";
    for (const banner of banners) {
      if (this.write(banner.members[0], banner.inscription)) edges += banner.edges;
    }
    const seams = { path: edges, colour: inks.background, width: 1.2, opacity: 0.9 };
    const leaders = { path: this.leaders, colour: inks.faint, width: 1, opacity: 0.6 };
    return { strokes: [seams, leaders], labels: sheet.labels };
  }

  private inscribe(index: number, inscription: Inscription): boolean {
    if (!this.done.has(index) && this.write(index, inscription)) this.done.add(index);
    return this.done.has(index);
  }

  private write(index: number, inscription: Inscription): boolean {
    const { raised, links } = this.emphasis;
    // Only arcs can get between a segment and its name.
    return this.sheet.inscribe(this.lettering.inked(index, inscription, raised.get(index), links.size > 0));
  }

  /** On a small disc at rest, a main branch that cannot hold its name gets it written across its descendants. */
  private head(index: number): void {
    const { disc } = this.emphasis;
    const segment = disc.segments[index];
    const named = this.lettering.inscriptions.get(index)?.whole;
    const least = LEAST_HEADED_SPAN * (segment.kind === "topic" ? 1 : 2);
    if (named || !disc.children[index].length || segment.end - segment.start < least) return;
    const headings = this.lettering.headings(index);
    if (this.sheet.float((choice) => headings[choice], false)) this.done.add(index);
  }

  /** Name a raised segment: on it if all of the name fits there, else beside it. */
  private name(solid: Raised): void {
    const { index, rank } = solid;
    const { lettering, emphasis } = this;
    const inscription = lettering.inscriptionOn(solid);
    if (inscription?.whole && this.inscribe(index, inscription)) return;
    const inFocus = rank >= Rank.Hovered;
    const rare = rank === Rank.Found && emphasis.found <= FEW_HITS;
    const font = lettering.fonts[inFocus ? "large" : rare ? "strong" : "plain"];
    const crowded = rank === Rank.Child ? 1 : NEAR_PLACES;
    const tries = inFocus || emphasis.raised.size < FEW ? ALL_PLACES : crowded;
    if (this.callOut(lettering.calloutOf(solid, font), tries)) this.done.add(index);
    else if (inscription) this.inscribe(index, inscription);
  }

  /** Put a callout in one of its first so many places. */
  private callOut({ tip, font, placing }: Callout, tries: number): boolean {
    // Without a leader, a name is taken to belong to the tip that is nearest to it.
    const isPlain = ({ label, leader }: Placing): boolean => {
      if (font.weight >= 700 || leader) return true;
      const gap = (point: Point): number => apart(point, nearest(label, point));
      const least = gap(tip) - 1.5;
      return this.tips.every((other) => gap(other) >= least);
    };
    const insists = font.weight >= 600;
    const chosen = this.sheet.float(
      (choice) => (choice < tries ? placing(choice) : undefined),
      insists,
      isPlain,
    );
    if (chosen?.leader) this.leaders += `M${at(tip)}L${at(chosen.leader.end)}`;
    return chosen !== undefined;
  }

  /** Keep floating labels off the part of a segment that protrudes. */
  private reserve(solid: Raised): void {
    const { box, tip } = this.lettering.protrusionOf(solid);
    this.sheet.reserve(box);
    this.tips.push(tip);
  }
}

export function placeLabels(emphasis: Emphasis, lettering: Lettering, arcs: Arcs, route: Route): Marks {
  return new Labeller(emphasis, lettering).place(arcs, route);
}
