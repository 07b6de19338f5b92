/** A scene, indexed for the questions that the viewer asks on every pointer move. */

import type { Band, Link, Place, Scene, Segment } from "../data/types";
import { middle, mix } from "./angles";
import type { Camera, DiscPoint, Point } from "./camera";
import { channels } from "./colours";

/** Half the gap between two rings, and then enough to cover a ring's wall too. */
const PICK_TOLERANCES = [0.009, 0.03];

/** So many of the best-connected topics stand out from the others. */
export const LEADING = 5;
const RECURRING = 5;

const HOME_TURN = (5 * Math.PI) / 6;

export const contains = (place: Pick<Place, "order" | "size">, order: number): boolean =>
  place.order <= order && order < place.order + place.size;

/** The segments at a link's ends. An exit is negative. */
export const endsOf = (link: Link): number[] => link.filter((_, at) => at >= 2 && at % 2 === 0);

/** The position of the last item that passes a test which the later items fail, or -1. */
function lastWhere(length: number, passes: (position: number) => boolean): number {
  let [low, high] = [0, length];
  while (low < high) {
    const half = (low + high) >> 1;
    if (passes(half)) low = half + 1;
    else high = half;
  }
  return low - 1;
}

/** Segments are named by their index in the scene; -1 is none. */
export class Disc {
  readonly segments: Segment[];
  /** How many segments are no aprons. They come first. */
  readonly count: number;
  readonly roots: number[] = [];
  readonly children: number[][];
  /** Each ring's segments, clockwise, aprons too. */
  readonly rings: number[][];
  readonly links: Link[][];
  readonly branches: number[];
  /** The segments that are always named. */
  readonly mains: number[] = [];
  private readonly indices = new Map<string, number>();
  private readonly uses = new Map<string, number>();

  constructor(readonly scene: Scene) {
    this.segments = scene.segments;
    this.children = this.segments.map(() => []);
    this.links = this.segments.map(() => []);
    this.rings = scene.rings.map(() => []);
    this.segments.forEach((segment, index) => {
      this.rings[segment.ring].push(index);
      if (segment.kind === "apron") return;
      this.indices.set(segment.id, index);
      this.uses.set(segment.name, (this.uses.get(segment.name) ?? 0) + 1);
      if (segment.main) this.mains.push(index);
      (this.children[segment.parent] ?? this.roots).push(index);
    });
    this.count = this.indices.size;
    for (const ring of this.rings) ring.sort((a, b) => this.segments[a].start - this.segments[b].start);
    this.branches = this.mainBranches();
    for (const link of scene.links) {
      for (let at = 2; at < link.length; at += 2) {
        const own = this.links[link[at]];
        if (own && own.at(-1) !== link) own.push(link);
      }
    }
  }

  /** The turn to start with. A course reads like a clock; elsewhere what matters most comes first, in front. */
  get home(): number {
    return this.scene.map.course ? 0 : HOME_TURN;
  }

  /** The segments that say most about the map: the first ones outwards that are more than a heading. */
  private mainBranches(): number[] {
    const isGrey = (index: number): boolean => this.isGrey(index);
    let branches = this.roots;
    for (;;) {
      const heading = branches.find((index) => {
        const children = this.children[index];
        return children.length && (branches.length === 1 || (isGrey(index) && !children.every(isGrey)));
      });
      if (heading === undefined) return branches;
      branches = branches.flatMap((index) => (index === heading ? this.children[index] : index));
    }
  }

  /** Grey is for headings and for the map's vocabulary, as against its content. */
  isGrey(index: number): boolean {
    const colour = channels(this.scene.tints[this.segments[index].tint].light[1]);
    return Math.max(...colour) - Math.min(...colour) < 20;
  }

  /** The outer edge of the last ring that goes all the way round. */
  get rim(): number {
    return this.scene.rings.findLast(({ sparse }) => !sparse)?.outer ?? 0;
  }

  indexOf(id: string | null): number {
    return this.indices.get(id ?? "") ?? -1;
  }

  /** The segment that is a node of the hierarchy, or is folded over it. */
  holder(order: number): number {
    const index = lastWhere(this.count, (at) => this.segments[at].order <= order);
    return index >= 0 && contains(this.segments[index], order) ? index : -1;
  }

  /** The innermost first, with those above an opened branch. */
  ancestors(index: number): Place[] {
    const result: Place[] = [];
    for (let at = this.segments[index].parent; at >= 0; at = this.segments[at].parent) {
      result.unshift(this.segments[at]);
    }
    return [...this.scene.trail.slice(0, -1), ...result];
  }

  band(index: number): Band {
    return this.scene.rings[this.segments[index].ring];
  }

  centre(index: number): DiscPoint {
    const { inner, outer, top } = this.band(index);
    return { angle: middle(this.segments[index]), radius: (inner + outer) / 2, height: top };
  }

  /** The direction of a node: its segment's, or its place within the wedge that is folded over it. */
  angleOf(order: number): number | null {
    const holder: Segment | undefined = this.segments[this.holder(order)];
    if (!holder) return null;
    if (holder.order === order) return middle(holder);
    return mix(holder.start, holder.end, (order - holder.order) / holder.size);
  }

  at(ring: number, angle: number): number {
    const row = this.rings[ring] ?? [];
    return row[lastWhere(row.length, (position) => this.segments[row[position]].start <= angle)] ?? -1;
  }

  /** The next segment round the ring, clockwise for a step of 1. */
  neighbour(index: number, step: 1 | -1): number {
    const row = this.rings[this.segments[index].ring].filter((other) => other < this.count);
    return row[(row.indexOf(index) + step + row.length) % row.length];
  }

  /** Whether it holds concepts that were found in its text, and nothing else. */
  holdsOnlyFound(index: number): boolean {
    const children = this.children[index] ?? [];
    return children.length > 0 && children.every((child) => this.segments[child].found);
  }

  isLeading(id: string): boolean {
    return this.scene.connected.some((each, at) => at < LEADING && each.id === id);
  }

  /** Whether so many segments have a name, such as "Exercises", that it tells nothing about any. */
  recurs(name: string): boolean {
    return (this.uses.get(name) ?? 0) >= RECURRING;
  }

  /** Whether it is a main segment with main children, as a book's part has chapters. */
  isPart(index: number): boolean {
    return this.children[index].some((child) => this.segments[child].main);
  }

  /** Whether nothing stands in the way of its growing outwards. */
  isFree(index: number): boolean {
    const segment = this.segments[index];
    const beyond = this.at(segment.ring + 1, middle(segment));
    return !this.children[index].length && (beyond < 0 || beyond >= this.count);
  }

  /** The segment at rest under a point. */
  pick(camera: Camera, point: Point): number {
    for (const tolerance of PICK_TOLERANCES) {
      for (const [ring, band] of this.scene.rings.entries()) {
        const { angle, radius } = camera.unproject(point.x, point.y, band.top);
        if (radius < band.inner - tolerance || radius > band.outer + tolerance) continue;
        const index = this.at(ring, angle);
        return index < this.count ? index : -1;
      }
    }
    return -1;
  }
}
