/** Which names are shown, and where. When room is short, what a person attends to comes first. */

import { clamp, middle } from "./angles";
import type { Arcs } from "./arcs";
import type { Camera, Point, Spot } from "./camera";
import { INKS, type Inks } from "./colours";
import { type Emphasis, type Raised, Rank } from "./emphasis";
import type { Inscription } from "./inscriptions";
import { at, type Font, type Label, type Marks } from "./marks";
import { Sheet } from "./sheet";
import { figure, shortened, widthOf } from "./text";

const MOST_CALLOUTS = 48;
const MOST_CHILD_CALLOUTS = 28;
const EDGE = 4;
/** Lines by which a callout may move from its place: far for the topics in focus, a little for the others. */
const SHIFTS = [0, 1, -1, 2, -2, 3, -3, 4, -4];

class Labeller {
  private readonly sheet = new Sheet();
  private readonly inks: Inks;
  private readonly size: number;
  private readonly done = new Set<number>();
  private leaders = "";

  constructor(
    private readonly emphasis: Emphasis,
    private readonly inscriptions: ReadonlyMap<number, Inscription>,
    private readonly camera: Camera,
  ) {
    this.inks = INKS[emphasis.focus.theme];
    this.size = camera.width < 520 ? 11 : 12;
  }

  place(arcs: Arcs): Marks {
    const { raised, pins, hits, disc } = this.emphasis;
    const ranked = [...raised].sort(([, a], [, b]) => b.rank - a.rank || b.associations - a.associations);
    const within = (least: Rank, most: Rank) =>
      ranked.filter(([, { rank }]) => least <= rank && rank <= most);

    for (const [index, solid] of within(Rank.Hovered, Rank.Locked)) this.name(index, solid);
    for (const pin of pins) this.callOut(pin.name, pin, this.font(700), this.inks.locked, SHIFTS.length);
    for (const [index, count] of [...hits].sort((a, b) => b[1] - a[1])) {
      const { outer, top } = raised.get(index) ?? disc.band(index);
      const spot = { angle: middle(disc.segments[index]), radius: outer + 0.035, height: top };
      this.callOut(`${figure(count)} found`, spot, this.font(700), this.inks.text, 3);
    }
    for (const [exit, spot] of arcs.exits) {
      const font = { ...this.font(600), italic: true };
      this.callOut(`to ${disc.scene.exits[exit].name}`, spot, font, this.inks.text, 5);
    }
    // The large names stay, so that a person keeps their bearings while sweeping over the disc.
    for (const [index, inscription] of this.inscriptions) {
      if (inscription.whole && inscription.tilt === 0) this.inscribe(index, inscription);
    }
    const partners = within(Rank.Partner, Rank.Found).slice(0, MOST_CALLOUTS);
    for (const [index, solid] of partners) this.name(index, solid);
    for (const { points, count, colour } of arcs.badges) {
      this.sheet.float(points.map((point) => this.label(figure(count), point, this.font(700), colour)));
    }
    const children = within(Rank.Child, Rank.Child).filter(([, solid]) => solid.free);
    const stride = Math.ceil(children.length / 120);
    for (const [index, solid] of children.filter((_, at) => at < MOST_CHILD_CALLOUTS && at % stride === 0)) {
      this.name(index, solid);
    }
    for (const [index, inscription] of this.inscriptions) this.inscribe(index, inscription);
    const leaders = { path: this.leaders, colour: this.inks.faint, width: 1, dash: "1 2" };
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

  /** Name a raised segment: on it if all of the name fits there, else beside it. */
  private name(index: number, solid: Raised): void {
    const inscription = this.inscriptions.get(index);
    if (inscription?.whole && this.inscribe(index, inscription)) return;
    const { disc } = this.emphasis;
    const inFocus = solid.rank >= Rank.Hovered;
    const font = inFocus ? this.font(700, 2) : this.font(500);
    const colour = solid.rank === Rank.Locked ? this.inks.locked : this.inks.text;
    const shifts = inFocus ? SHIFTS.length : solid.rank === Rank.Child ? 1 : 3;
    const tip = { angle: middle(solid), radius: solid.outer, height: solid.top };
    const placed = this.callOut(disc.segments[index].name, tip, font, colour, shifts);
    if (placed && !solid.free) this.done.add(index);
  }

  /** Put a text just outside a spot, or some lines above or below with a leader. */
  private callOut(name: string, spot: Spot, font: Font, colour: string, shifts: number): boolean {
    const tip = this.camera.show(spot);
    const further = this.camera.show({ ...spot, radius: spot.radius + 0.05 });
    const direction = Math.atan2(further.y - tip.y, further.x - tip.x);
    const [dx, dy] = [Math.cos(direction), Math.sin(direction)];
    const room = Math.min(this.camera.width * 0.62, font.weight >= 700 ? 340 : 200);
    const text = shortened(name, font, room);
    const width = widthOf(text, font);
    const side = clamp(5 * dx, -1, 1);
    const x = tip.x + 6 * dx + (side * width) / 2;
    // Where the picture's edge pushes the text back over its segment, it makes way up or down.
    const pushed = Math.abs(x - this.camera.width / 2) + width / 2 + EDGE > this.camera.width / 2 + 6;
    const y =
      tip.y +
      (pushed ? Math.sign(dy || 1) : clamp(2 * dy * (1.2 - Math.abs(side) * 0.7), -1, 1)) *
        (font.size / 2 + 6);
    const step = (font.size + 3.5) * (dy < 0 ? -1 : 1);
    const alternatives = SHIFTS.slice(0, shifts).map((shift) =>
      this.label(text, { x, y: y + shift * step }, font, colour),
    );
    const label = this.sheet.float(alternatives);
    if (label && label !== alternatives[0]) {
      const end = {
        x: clamp(tip.x, label.x - width / 2 - 2, label.x + width / 2 + 2),
        y: clamp(tip.y, label.y - font.size / 3, label.y + font.size / 3),
      };
      this.leaders += `M${at(tip)}L${at(end)}`;
    }
    return label !== null;
  }
}

export function placeLabels(
  emphasis: Emphasis,
  inscriptions: ReadonlyMap<number, Inscription>,
  arcs: Arcs,
  camera: Camera,
): Marks {
  return new Labeller(emphasis, inscriptions, camera).place(arcs);
}
