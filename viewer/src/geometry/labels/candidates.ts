/** How each name would look from one camera, and where it could stand, whatever the others do. */

import { kept } from "../../caches";
import type { Theme } from "../../data/types";
import { clamp, FRONT, middle, mix, TAU } from "../angles";
import type { Camera, DiscPoint, Point } from "../camera";
import { type Colouring, PALETTES, type Palette, restColour, textOn } from "../colours";
import type { Disc } from "../disc";
import { type Highlight, Rank, THICKNESS } from "../highlight-shapes";
import { at, type Font, type Label, LINE_HEIGHT } from "../marks";
import { Box } from "./box";
import { fitLabel, type SegmentLabel, segmentLabels } from "./segment-labels";
import { type WedgeGroup, wedgeGroups } from "./shared-names";
import { cutTo, shortened, widthOf, wrapped } from "./wrapping";

export const EDGE = 4;
/** The room for a callout, in pixels: for the name of a selected topic, and for any other. */
export const WIDEST_CALLOUT = 340;
const WIDEST_PLAIN_CALLOUT = 240;
/** The menus above the disc reach this far into its picture. */
export const TOP_EDGE = 13;
/** Where a callout may go, the best first: by half widths sideways, and by lines away from the disc. */
const PLACES = [0, 1, -1, 2, 3, -2, 4].flatMap((lines) => [0, 2, -2].map((across) => ({ across, lines })));
/** Towards the disc there is room only at its sides. */
const OUTER_PLACES = PLACES.filter(({ lines }) => lines >= 0);

/** A label at one of the places that it could take. */
export interface Candidate {
  label: Label;
  box: Box;
  /** The line back to what it names, where it stands too far off to do without. */
  leader?: { end: Point; box: Box };
}

/** A text just outside a position or, with a leader, further off. */
export interface Callout {
  tip: Point;
  font: Font;
  /** The first so many, the best first. */
  candidates(most: number): Iterable<Candidate>;
}

/** One name for several thin wedges. */
export interface SharedName {
  members: number[];
  fitted: SegmentLabel;
  /** Path data for the lines at its two sides, which show how far it applies. */
  edges: string;
}

const withBox = (label: Label): Candidate => ({ label, box: Box.of(label) });

export const nearest = (label: Label, { x, y }: Point): Point => ({
  x: clamp(x, label.x - label.width / 2 - 2, label.x + label.width / 2 + 2),
  y: clamp(y, label.y - label.height / 2, label.y + label.height / 2),
});

export class LabelCandidates {
  readonly palette: Palette;
  readonly small: boolean;
  readonly fonts: Record<"plain" | "strong" | "away" | "bold" | "large", Font>;
  /** The names on the segments at rest. */
  readonly segmentLabels: ReadonlyMap<number, SegmentLabel>;
  readonly sharedNames: SharedName[];
  /** Most labels, and with a search lit all those of its hits, are the same from one hover to the next. */
  private readonly callouts = new Map<string, Callout>();
  private readonly childLabels = new WeakMap<Highlight, [SegmentLabel | null]>();
  private readonly written = new WeakMap<SegmentLabel, Map<string, Candidate>>();

  constructor(
    private readonly disc: Disc,
    readonly camera: Camera,
    readonly theme: Theme,
    /** Whether names must keep to their own segments, as on a model. */
    confined = false,
  ) {
    this.palette = PALETTES[theme];
    this.small = camera.small;
    const size = this.small ? 11 : 12;
    this.fonts = {
      plain: { size, weight: 500, italic: false },
      strong: { size, weight: 600, italic: false },
      away: { size, weight: 600, italic: true },
      bold: { size, weight: 700, italic: false },
      large: { size: size + 2, weight: 700, italic: false },
    };
    this.segmentLabels = segmentLabels(disc, camera, !confined);
    this.sharedNames = wedgeGroups(disc, camera).flatMap((group) => this.sharedNameOf(group) ?? []);
  }

  /** As much of its name as a highlighted segment holds. */
  labelOn(highlight: Highlight): SegmentLabel | null {
    const resting = this.segmentLabels.get(highlight.index) ?? null;
    if (highlight.rank !== Rank.Child || resting?.whole || resting?.long) return resting;
    // Children stand too close for a callout each, but have grown longer.
    const fit = (): [SegmentLabel | null] => [
      fitLabel(this.disc, this.disc.segments[highlight.index], this.camera, highlight.outer),
    ];
    return kept(this.childLabels, highlight, fit)[0];
  }

  /** A segment label in its colour, lifted with its segment. `crossed` is whether arcs may run under it. */
  onSegment(
    index: number,
    fitted: SegmentLabel,
    highlight: Highlight | undefined,
    crossed: boolean,
    colouring?: Colouring,
  ): Candidate {
    const { disc, camera, palette } = this;
    // Over a pattern, a name has the page's own colours.
    const plain = colouring?.tiles && palette.background;
    const ground = highlight?.colour ?? plain ?? restColour(disc.scene, index, this.theme, colouring);
    const haloed = crossed || Boolean(plain);
    const given = colouring && ground;
    const looks = kept(this.written, fitted, () => new Map<string, Candidate>());
    return kept(looks, `${haloed}/${highlight?.rank}/${highlight?.top}/${given}`, () => {
      if (fitted.long) {
        // It crosses rings of several colours, so it has the page's own, whatever the highlight's is.
        const halo = given ?? (highlight ? palette.background : this.haloOver(index));
        return withBox({ ...fitted, colour: given ? textOn(halo) : palette.text, halo });
      }
      const centre = disc.centre(index);
      const lift =
        camera.show(centre).y - camera.show({ ...centre, height: highlight?.top ?? centre.height }).y;
      const raised = highlight?.rank === Rank.Found ? palette.foundText : palette.inverse;
      const colour = given ? textOn(ground) : highlight ? raised : palette.text;
      return withBox({ ...fitted, y: fitted.y - lift, colour, halo: haloed ? ground : undefined });
    });
  }

  /** The colour of what lies beyond a segment. */
  private haloOver(index: number): string {
    const { scene, segments } = this.disc;
    const beyond = this.disc.at(segments[index].ring + 1, middle(segments[index]));
    return restColour(scene, beyond < 0 ? index : beyond, this.theme);
  }

  /** A line of text over the disc, kept within the picture. */
  floating(
    text: string,
    { x, y }: Point,
    font: Font,
    colour: string,
    width = widthOf(text, font),
  ): Candidate {
    return withBox({
      x: clamp(x, EDGE + width / 2, this.camera.width - EDGE - width / 2),
      y: clamp(y, this.camera.top + TOP_EDGE + font.size / 2, this.camera.bottom - EDGE - font.size / 2),
      lines: [text],
      font,
      tilt: 0,
      width,
      height: font.size,
      colour,
      halo: this.palette.background,
    });
  }

  /** A name that is written level across its segment, and whatever lies around that. */
  headings(index: number): Candidate[] {
    const { disc, camera } = this;
    const segment = disc.segments[index];
    const { inner, outer, top } = disc.band(index);
    const font = {
      size: this.small ? 10 : 12,
      weight: this.small ? 500 : 600,
      italic: segment.kind !== "topic",
    };
    const room = camera.width / 4.5;
    const short = widthOf(segment.name, font) < Math.min(room * 0.6, 120);
    const even = wrapped(segment.name, short ? 1 : 2);
    const fits = even.every((line) => widthOf(line, font) <= room * 0.92);
    const lines = fits ? even : cutTo(segment.name, 2, font, room * 0.92);
    const span = segment.end - segment.start;
    const points =
      span > TAU - 1e-6
        ? [camera.project(FRONT - camera.turn, inner, top), camera.project(0, 0, top)]
        : [0.5, 0, 1, -0.4].flatMap((share) =>
            [0, 0.2, -0.2].map((aside) =>
              camera.project(middle(segment) + aside * span, mix(inner, outer, share), top),
            ),
          );
    return points.map((point) =>
      withBox({
        ...this.floating("", point, font, this.palette.text).label,
        lines,
        width: Math.max(...lines.map((line) => widthOf(line, font))),
        height: font.size * (1 + LINE_HEIGHT * (lines.length - 1)),
        halo: this.haloOver(index),
      }),
    );
  }

  /** The name beside a highlighted segment's end. */
  calloutOf(highlight: Highlight, name: string, font: Font): Callout {
    const tip = { angle: middle(highlight), radius: highlight.outer, height: highlight.top };
    return this.callout(name, tip, font, this.calloutColour(highlight));
  }

  calloutColour({ rank }: Highlight): string {
    return rank === Rank.Locked ? this.palette.locked : this.palette.text;
  }

  callout(name: string, position: DiscPoint, font: Font, colour: string): Callout {
    const { angle, radius, height } = position;
    const key = [
      Math.round(1e5 * angle),
      Math.round(1e5 * radius),
      Math.round(1e5 * height),
      font.size,
      font.weight,
      font.italic,
      colour,
      name,
    ];
    return kept(this.callouts, key.join("/"), () => this.newCallout(name, position, font, colour));
  }

  private newCallout(name: string, position: DiscPoint, font: Font, colour: string): Callout {
    const { camera } = this;
    const tip = camera.project(position.angle, position.radius, position.height - THICKNESS / 2);
    const further = camera.project(position.angle, position.radius + 0.05, position.height - THICKNESS / 2);
    const direction = Math.atan2(further.y - tip.y, further.x - tip.x);
    const dx = Math.cos(direction);
    const dy = Math.sin(direction);
    const text = shortened(
      name,
      font,
      Math.min(camera.width * 0.62, font.weight >= 700 ? WIDEST_CALLOUT : WIDEST_PLAIN_CALLOUT),
    );
    const width = widthOf(text, font);
    const outwards = dy < 0 ? -1 : 1;
    const side = clamp(4 * dx, -1, 1);
    // At the front and back a text stands clear of the tip's end, at the sides beside it.
    const clearance = (font.size / 2 + 0.004 * camera.focal + 3) * outwards;
    const x = tip.x + 8 * dx + (side * width) / 2;
    // Where the picture's edge pushes the text back over its segment, it makes way up or down.
    const pushed = Math.abs(x - camera.width / 2) + width / 2 + EDGE > camera.width / 2 + 4;
    const y = tip.y + clearance * (pushed ? 1 : Math.min(1, 1.3 * Math.abs(dy)));
    const places = Math.abs(dy) < 0.6 ? PLACES : OUTER_PLACES;

    const make = ({ across, lines }: (typeof PLACES)[0]): Candidate => {
      const slid = clamp(side + across, -1, 1) - side;
      const point = { x: x + (slid * width) / 2, y: y + lines * outwards * (font.size + 3.5) };
      const candidate = this.floating(text, point, font, colour, width);
      if (Math.abs(candidate.label.y - y) < font.size) return candidate;
      const end = nearest(candidate.label, tip);
      return { ...candidate, leader: { end, box: Box.line(tip, end) } };
    };
    const made: Candidate[] = [];
    // Most take their first place, so the others are worked out only when they are tried.
    function* candidates(most: number): Generator<Candidate> {
      for (let at = 0; at < Math.min(most, places.length); at++) {
        made[at] ??= make(places[at]);
        yield made[at];
      }
    }
    return { tip, font, candidates };
  }

  private sharedNameOf({ members, wedges }: WedgeGroup): SharedName | null {
    const { disc, camera } = this;
    if (members.every((index) => this.segmentLabels.has(index))) return null;
    let fitted: SegmentLabel | null = null;
    for (const wedge of wedges) fitted ??= fitLabel(disc, wedge, camera);
    const [{ start, end }] = wedges;
    const { inner, outer, top } = disc.band(members[0]);
    const edge = (angle: number): string =>
      `M${at(camera.project(angle, inner, top))}L${at(camera.project(angle, outer, top))}`;
    return fitted && { members, fitted, edges: edge(start) + edge(end) };
  }
}
