/** The one fixed perspective on the disc. Frames streamed by the server repeat it in `idisc.disc.camera`. */

import { clamp, wrap } from "./angles";

/** From the disc's centre to the eye, in radii of the handle. */
export const DISTANCE = 3.6;
const SMALL_WIDTH = 620;

/** Pixels from the picture's top left corner. */
export interface Point {
  x: number;
  y: number;
}

/** A place on or above the disc. It turns with the disc. */
export interface DiscPoint {
  angle: number;
  radius: number;
  height: number;
}

export const apart = (a: Point, b: Point): number => Math.sqrt((a.x - b.x) ** 2 + (a.y - b.y) ** 2);

/** How an exported picture departs from the viewer's framing. */
export interface Framing {
  top?: number;
  bottom?: number;
  elevation?: number;
  focal?: number;
}

export class Camera {
  /** The disc, its arcs and its labels stay between these two heights of the picture. */
  readonly top: number;
  readonly bottom: number;
  readonly elevation: number;
  readonly focal: number;
  /** Where the disc's centre appears. */
  readonly x: number;
  readonly y: number;
  private readonly sine: number;
  private readonly cosine: number;

  /** The largest view of the whole disc. A tall picture looks down more steeply, to use its height. */
  constructor(
    readonly width: number,
    readonly height: number,
    readonly turn: number,
    framing: Framing = {},
  ) {
    this.top = framing.top ?? 0;
    this.bottom = framing.bottom ?? height;
    const room = this.bottom - this.top;
    const margin = Math.min(width, room) * 0.035;
    this.elevation = framing.elevation ?? (clamp((64 * room) / width, 40, 62) * Math.PI) / 180;
    this.sine = Math.sin(this.elevation);
    this.cosine = Math.cos(this.elevation);
    const near = this.sine / (DISTANCE - this.cosine);
    const far = this.sine / (DISTANCE + this.cosine);
    const side = 1 / Math.sqrt(DISTANCE ** 2 - this.cosine ** 2);
    this.focal = framing.focal ?? Math.min((width / 2 - margin) / side, (room - 2 * margin) / (near + far));
    this.x = width / 2;
    this.y = this.top + room / 2 - (this.focal * (near - far)) / 2;
  }

  /** Whether there is little room for names beside the disc, as on a phone. */
  get small(): boolean {
    return this.width < SMALL_WIDTH;
  }

  project(angle: number, radius: number, height: number): Point {
    const across = radius * Math.sin(angle + this.turn);
    const away = radius * Math.cos(angle + this.turn);
    const scale = this.focal / (DISTANCE + away * this.cosine - height * this.sine);
    return { x: this.x + across * scale, y: this.y - (away * this.sine + height * this.cosine) * scale };
  }

  show(position: DiscPoint): Point {
    return this.project(position.angle, position.radius, position.height);
  }

  /** The position at a given height that appears at a point. */
  unproject(x: number, y: number, height: number): DiscPoint {
    const up = (this.y - y) / this.focal;
    const depth = DISTANCE - height * this.sine;
    const away = (up * depth - height * this.cosine) / (this.sine - up * this.cosine);
    const across = ((x - this.x) / this.focal) * (depth + away * this.cosine);
    const angle = wrap(Math.atan2(across, away) - this.turn);
    return { angle, radius: Math.sqrt(across * across + away * away), height };
  }
}
