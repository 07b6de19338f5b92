/** Which names are shown, and where. When room is short, what a person attends to comes first. */

import { clamp, middle, mix } from "./angles";
import type { Arcs } from "./arcs";
import { apart, type Camera, type Point, type Spot } from "./camera";
import { INKS, type Inks } from "./colours";
import { type Emphasis, type Raised, Rank, THICKNESS } from "./emphasis";
import { type Inscription, inscribe } from "./inscriptions";
import { at, type Font, type Label, LINE_HEIGHT, type Marks, type Route } from "./marks";
import { lineBox, Sheet } from "./sheet";
import { cutTo, figure, shortened, widthOf } from "./text";

const MOST_CALLOUTS = 48;
const MOST_CHILD_CALLOUTS = 28;
const FEW = 32;
const FEW_HITS = 6;
const EDGE = 4;
const SMALL = 560;
const LEAST_HEADED_SPAN = 0.22;
/** Where a callout may go, the best first: by half widths sideways, and by lines away from the disc. */
const PLACES = [0, 1, -1, 2, 3, -2, 4].flatMap((lines) => [0, 2, -2].map((across) => [across, lines]));
const NEAR_PLACES = 9;

/** The corner in which the style sheet puts the small picture of the whole map. */
function overviewBox({ width, height }: Camera) {
  const size = clamp(width / 10, 52, 104);
  return { x: 10 + size / 2, y: height - 4 - size / 2, width: size, height: size, tilt: 0 };
}

const nearest = (label: Label, { x, y }: Point): Point => ({
  x: clamp(x, label.x - label.width / 2 - 2, label.x + label.width / 2 + 2),
  y: clamp(y, label.y - label.height / 2, label.y + label.height / 2),
});

class Labeller {
  private readonly sheet = new Sheet();
  private readonly inks: Inks;
  private readonly size: number;
  private readonly done = new Set<number>();
  private readonly tips: Point[] = [];
  private readonly fewHits: boolean;
  private leaders = "";

  constructor(
    private readonly emphasis: Emphasis,
    private readonly inscriptions: ReadonlyMap<number, Inscription>,
    private readonly camera: Camera,
  ) {
    this.inks = INKS[emphasis.focus.theme];
    this.fewHits = Object.keys(emphasis.focus.counts).length <= FEW_HITS;
    this.size = camera.width < SMALL ? 11 : 12;
  }

  place(arcs: Arcs, route: Route): Marks {
    const { raised, pins, hits, disc } = this.emphasis;
    const ranked = [...raised].sort(([, a], [, b]) => b.rank - a.rank || b.associations - a.associations);
    const within = (least: Rank, most: Rank) =>
      ranked.filter(([, { rank }]) => least <= rank && rank <= most);

    for (const label of route.labels) this.sheet.block(label);
    if (disc.scene.root !== null) this.sheet.block(overviewBox(this.camera));
    for (const [index, solid] of ranked.slice(0, MOST_CALLOUTS)) {
      if (solid.free) this.reserve(index, solid);
    }
    for (const [index, solid] of within(Rank.Hovered, Rank.Locked)) this.name(index, solid);
    for (const pin of pins) this.callOut(pin.name, pin, this.font(700), this.inks.locked, PLACES.length);
    for (const [index, count] of [...hits].sort((a, b) => b[1] - a[1])) {
      const { outer, top } = raised.get(index) ?? disc.band(index);
      const spot = { angle: middle(disc.segments[index]), radius: outer + 0.035, height: top };
      this.callOut(`${figure(count)} found`, spot, this.font(700), this.inks.text, NEAR_PLACES);
    }
    for (const [exit, spot] of arcs.exits) {
      const font = { ...this.font(600), italic: true };
      this.callOut(`to ${disc.scene.exits[exit].name}`, spot, font, this.inks.text, PLACES.length);
    }
    // The large names stay, so that a person keeps their bearings while sweeping over the disc.
    for (const [index, inscription] of this.inscriptions) {
      if (inscription.whole && inscription.tilt === 0) this.inscribe(index, inscription);
    }
    for (const { index, text } of route.named) {
      if (raised.has(index) || this.inscriptions.get(index)?.whole) continue;
      const { outer, top } = disc.band(index);
      const spot = { angle: middle(disc.segments[index]), radius: outer + 0.02, height: top };
      this.callOut(text, spot, this.font(500), this.inks.text, NEAR_PLACES);
    }
    const partners = within(Rank.Partner, Rank.Found).slice(0, MOST_CALLOUTS);
    for (const [index, solid] of partners) this.name(index, solid);
    for (const { points, count, colour } of arcs.badges) {
      this.sheet.float(
        points.map((point) => this.label(figure(count), point, this.font(700), colour)),
        true,
      );
    }
    const children = within(Rank.Child, Rank.Child).filter(([, solid]) => solid.free);
    // The most important ones, then a sample of the rest.
    const stride = Math.ceil(children.length / MOST_CHILD_CALLOUTS);
    for (const [at, [index, solid]] of children.entries()) {
      if (at < 8 || at % stride === 0) this.name(index, solid);
    }
    if (this.camera.width < SMALL && !raised.size) for (const index of disc.branches) this.head(index);
    for (const [index, inscription] of this.inscriptions) this.inscribe(index, inscription);
    const leaders = { path: this.leaders, colour: this.inks.faint, width: 1, opacity: 0.6 };
    return { strokes: [leaders], labels: this.sheet.labels };
  }

  private font(weight: number, larger = 0): Font {
    return { size: this.size + larger, weight, italic: false };
  }

  private label(text: string, { x, y }: Point, font: Font, colour: string): Label {
    const width = widthOf(text, font);
    return {
      x: clamp(x, EDGE + width / 2, this.camera.width - EDGE - width / 2),
      y: clamp(y, EDGE + font.size / 2, this.camera.height - EDGE - font.size / 2),
      lines: [text],
      font,
      tilt: 0,
      width,
      height: font.size,
      colour,
      halo: this.inks.background,
    };
  }

  private inscribe(index: number, inscription: Inscription): boolean {
    if (this.done.has(index)) return true;
    const { disc, raised, focus, links } = this.emphasis;
    const solid = raised.get(index);
    const centre = disc.centre(index);
    const lift = solid
      ? this.camera.show(centre).y - this.camera.show({ ...centre, height: solid.top }).y
      : 0;
    const onSolid = solid?.rank === Rank.Found ? this.inks.foundText : this.inks.inverse;
    const ground = solid?.colour ?? disc.scene.tints[disc.segments[index].tint][focus.theme][0];
    const placed = this.sheet.inscribe({
      ...inscription,
      y: inscription.y - lift,
      colour: solid ? onSolid : this.inks.text,
      // Only arcs can get between a segment and its name.
      halo: links.size ? ground : undefined,
    });
    if (placed) this.done.add(index);
    return placed;
  }

  /** On a small disc at rest, a main branch that cannot hold its name gets it written across its descendants. */
  private head(index: number): void {
    const { disc, focus } = this.emphasis;
    const segment = disc.segments[index];
    const named = this.inscriptions.get(index)?.whole;
    const least = LEAST_HEADED_SPAN * (segment.kind === "topic" ? 1 : 2);
    if (named || !disc.children[index].length || segment.end - segment.start < least) return;
    const { outer, top } = disc.band(index);
    const font = { ...this.font(600), italic: segment.kind !== "topic" };
    const room = Math.min(this.camera.width / 4.5, 120);
    const lines = cutTo(segment.name, widthOf(segment.name, font) < room * 0.8 ? 1 : 2, font, room * 0.92);
    const alternatives = [0.42, 0.62, 0.2, 0.85].map((share) => ({
      ...this.label(
        "",
        this.camera.project(middle(segment), mix(outer, disc.rim, share), top),
        font,
        this.inks.text,
      ),
      lines,
      width: Math.max(...lines.map((line) => widthOf(line, font))),
      height: font.size * (1 + LINE_HEIGHT * (lines.length - 1)),
      halo: disc.scene.tints[disc.segments[disc.children[index][0]].tint][focus.theme][0],
    }));
    if (this.sheet.float(alternatives)) this.done.add(index);
  }

  /** Name a raised segment: on it if all of the name fits there, else beside it. */
  private name(index: number, solid: Raised): void {
    const { disc } = this.emphasis;
    let inscription = this.inscriptions.get(index);
    // Children stand too close for a callout each, but have grown longer.
    if (solid.rank === Rank.Child && !inscription?.whole) {
      inscription = inscribe(disc, index, this.camera, solid.outer) ?? undefined;
    }
    if (inscription?.whole && this.inscribe(index, inscription)) return;
    const inFocus = solid.rank >= Rank.Hovered;
    const font = inFocus
      ? this.font(700, 2)
      : this.font(solid.rank === Rank.Found && this.fewHits ? 600 : 500);
    const colour = solid.rank === Rank.Locked ? this.inks.locked : this.inks.text;
    const crowded = solid.rank === Rank.Child ? 1 : NEAR_PLACES;
    const tries = inFocus || this.emphasis.raised.size < FEW ? PLACES.length : crowded;
    const tip = { angle: middle(solid), radius: solid.outer, height: solid.top };
    const placed = this.callOut(disc.segments[index].name, tip, font, colour, tries);
    if (placed) this.done.add(index);
    else if (inscription) this.inscribe(index, inscription);
  }

  /** Put a text just outside a spot or, with a leader, in one of the first so many other places. */
  private callOut(name: string, spot: Spot, font: Font, colour: string, tries: number): boolean {
    const { camera } = this;
    const tip = camera.show({ ...spot, height: spot.height - THICKNESS / 2 });
    const further = camera.show({ ...spot, height: spot.height - THICKNESS / 2, radius: spot.radius + 0.05 });
    const direction = Math.atan2(further.y - tip.y, further.x - tip.x);
    const [dx, dy] = [Math.cos(direction), Math.sin(direction)];
    const text = shortened(name, font, Math.min(camera.width * 0.62, font.weight >= 700 ? 340 : 190));
    const width = widthOf(text, font);
    const outwards = dy < 0 ? -1 : 1;
    const side = clamp(4 * dx, -1, 1);
    // At the front and back a text stands clear of the tip's end, at the sides beside it.
    const clearance = (font.size / 2 + 0.004 * camera.focal + 3) * outwards;
    const x = tip.x + 8 * dx + (side * width) / 2;
    // Where the picture's edge pushes the text back over its segment, it makes way up or down.
    const pushed = Math.abs(x - camera.width / 2) + width / 2 + EDGE > camera.width / 2 + 4;
    const y = tip.y + clearance * (pushed ? 1 : Math.min(1, 1.3 * Math.abs(dy)));
    // Towards the disc there is room only at its sides.
    const places = PLACES.filter(([, lines]) => lines >= 0 || Math.abs(dy) < 0.6).slice(0, tries);
    const alternatives = places.map(([across, lines]) => {
      const slid = clamp(side + across, -1, 1) - side;
      const point = { x: x + (slid * width) / 2, y: y + lines * outwards * (font.size + 3.5) };
      return this.label(text, point, font, colour);
    });
    const leaderEnd = (label: Label): Point | null =>
      Math.abs(label.y - y) < font.size ? null : nearest(label, tip);
    const insists = font.weight >= 600;
    // Without a leader, a name is taken to belong to the tip that is nearest to it.
    const isPlain = (label: Label): boolean => {
      const gap = (point: Point): number => apart(point, nearest(label, point));
      const least = gap(tip) - 1.5;
      return (
        font.weight >= 700 || leaderEnd(label) !== null || this.tips.every((other) => gap(other) >= least)
      );
    };
    const label = this.sheet.float(alternatives.filter(isPlain), insists, (candidate) => {
      const end = leaderEnd(candidate);
      return end && lineBox(tip, end);
    });
    const end = label && leaderEnd(label);
    if (end) this.leaders += `M${at(tip)}L${at(end)}`;
    return label !== null;
  }

  /** Keep floating labels off the part of a segment that protrudes. */
  private reserve(index: number, solid: Raised): void {
    const [from, to] = [this.emphasis.disc.band(index).outer, solid.outer].map((radius) =>
      this.camera.project(middle(solid), radius, solid.top - THICKNESS / 2),
    );
    this.sheet.reserve(lineBox(from, to));
    this.tips.push(to);
  }
}

export function placeLabels(
  emphasis: Emphasis,
  inscriptions: ReadonlyMap<number, Inscription>,
  arcs: Arcs,
  route: Route,
  camera: Camera,
): Marks {
  return new Labeller(emphasis, inscriptions, camera).place(arcs, route);
}
