/** A picture's labels, each admitted only if it keeps clear of the others. */

import type { Point } from "./camera";
import type { Label } from "./marks";

const GAP_ALONG = 4.5;
const GAP_ACROSS = 3;

type Box = Pick<Label, "x" | "y" | "tilt" | "width" | "height">;

/** Whether one of the first box's sides has all of the second beyond it. */
function clearOf(a: Box, b: Box): boolean {
  const [cosine, sine] = [Math.cos(a.tilt), Math.sin(a.tilt)];
  const [dx, dy] = [b.x - a.x, b.y - a.y];
  const [along, across] = [Math.abs(Math.cos(b.tilt - a.tilt)), Math.abs(Math.sin(b.tilt - a.tilt))];
  return (
    Math.abs(dx * cosine + dy * sine) > (a.width + b.width * along + b.height * across) / 2 + GAP_ALONG ||
    Math.abs(dy * cosine - dx * sine) > (a.height + b.width * across + b.height * along) / 2 + GAP_ACROSS
  );
}

export function overlap(a: Box, b: Box): boolean {
  const reach = (a.width + a.height + b.width + b.height) / 2;
  if (Math.abs(a.x - b.x) > reach || Math.abs(a.y - b.y) > reach) return false;
  return !clearOf(a, b) && !clearOf(b, a);
}

/** A line as a box, short of its ends and so thin that only a label that it runs through overlaps it. */
export const lineBox = (from: Point, to: Point): Box => ({
  x: (from.x + to.x) / 2,
  y: (from.y + to.y) / 2,
  tilt: Math.atan2(to.y - from.y, to.x - from.x),
  width: Math.hypot(to.x - from.x, to.y - from.y) - 2 * GAP_ALONG,
  height: -GAP_ACROSS,
});

const clearOfAll = (boxes: Box[], label: Box): boolean => !boxes.some((box) => overlap(label, box));

export class Sheet {
  readonly labels: Label[] = [];
  /** Those that float over the disc. The others lie within segments, and need no test against each other. */
  private readonly floating: Label[] = [];
  private readonly reserved: Box[] = [];
  private readonly blocked: Box[] = [];

  /** Keep floating labels off a box if they can be. */
  reserve(box: Box): void {
    this.reserved.push(box);
  }

  /** Keep every label off a box. */
  block(box: Box): void {
    this.blocked.push(box);
  }

  /**
   * Add the first of some alternatives that has room, for its leader too if it has one. A label that
   * insists may, as a last resort, cover what is reserved and lead through others.
   */
  float(alternatives: Label[], insists = false, leaderOf?: (label: Label) => Box | null): Label | null {
    const free = (label: Label): boolean => clearOfAll(this.labels, label) && clearOfAll(this.blocked, label);
    const ideal = (label: Label): boolean => {
      if (!clearOfAll(this.reserved, label) || !free(label)) return false;
      const leader = leaderOf?.(label);
      return !leader || clearOfAll(this.floating, leader);
    };
    const label = alternatives.find(ideal) ?? (insists ? alternatives.find(free) : undefined);
    if (!label) return null;
    const leader = leaderOf?.(label);
    if (leader) this.reserve(leader);
    this.labels.push(label);
    this.floating.push(label);
    return label;
  }

  inscribe(label: Label): boolean {
    const room = clearOfAll(this.floating, label) && clearOfAll(this.blocked, label);
    if (room) this.labels.push(label);
    return room;
  }
}
