/** The room that a label or a line takes, which may be tilted. */

import { apart, type Point } from "../camera";
import type { Label } from "../marks";

const GAP_ALONG = 4.5;
const GAP_ACROSS = 3;

export class Box {
  private readonly cosine: number;
  private readonly sine: number;
  /** How far it reaches sideways and upwards from its centre, with its share of a gap. */
  private readonly reachX: number;
  private readonly reachY: number;

  constructor(
    private readonly x: number,
    private readonly y: number,
    private readonly width: number,
    private readonly height: number,
    tilt = 0,
  ) {
    this.cosine = Math.cos(tilt);
    this.sine = Math.sin(tilt);
    const long = Math.max(0, width) / 2 + GAP_ALONG;
    const short = Math.max(0, height) / 2 + GAP_ACROSS;
    this.reachX = long * Math.abs(this.cosine) + short * Math.abs(this.sine);
    this.reachY = long * Math.abs(this.sine) + short * Math.abs(this.cosine);
  }

  static of({ x, y, width, height, tilt }: Pick<Label, "x" | "y" | "width" | "height" | "tilt">): Box {
    return new Box(x, y, width, height, tilt);
  }

  /** A line, short of its ends and so thin that only a label that it runs through overlaps it. */
  static line(from: Point, to: Point): Box {
    const dx = to.x - from.x;
    const dy = to.y - from.y;
    const length = apart(from, to) - 2 * GAP_ALONG;
    return new Box(from.x + dx / 2, from.y + dy / 2, length, -GAP_ACROSS, Math.atan2(dy, dx));
  }

  /** Whether it leaves a gap to each of some others. */
  avoids(others: readonly Box[]): boolean {
    for (let at = others.length - 1; at >= 0; at--) {
      const other = others[at];
      if (Math.abs(other.y - this.y) > other.reachY + this.reachY) continue;
      if (Math.abs(other.x - this.x) > other.reachX + this.reachX) continue;
      if (!this.hasBeyond(other) && !other.hasBeyond(this)) return false;
    }
    return true;
  }

  /** Whether one of its sides has all of the other box beyond it. */
  private hasBeyond({ x, y, width, height, cosine, sine }: Box): boolean {
    const dx = x - this.x;
    const dy = y - this.y;
    const along = Math.abs(cosine * this.cosine + sine * this.sine);
    const across = Math.abs(sine * this.cosine - cosine * this.sine);
    return (
      Math.abs(dx * this.cosine + dy * this.sine) >
        (this.width + width * along + height * across) / 2 + GAP_ALONG ||
      Math.abs(dy * this.cosine - dx * this.sine) >
        (this.height + width * across + height * along) / 2 + GAP_ACROSS
    );
  }
}
