/** A picture's labels, each admitted only if it keeps clear of the others. */

import type { Label } from "./marks";

const GAP = 1.5;

/** Whether one of the first label's sides has all of the second beyond it. */
function clearOf(a: Label, b: Label): boolean {
  const [cosine, sine] = [Math.cos(a.tilt), Math.sin(a.tilt)];
  const [dx, dy] = [b.x - a.x, b.y - a.y];
  const [along, across] = [Math.abs(Math.cos(b.tilt - a.tilt)), Math.abs(Math.sin(b.tilt - a.tilt))];
  return (
    Math.abs(dx * cosine + dy * sine) > (a.width + b.width * along + b.height * across) / 2 + 3 * GAP ||
    Math.abs(dy * cosine - dx * sine) > (a.height + b.width * across + b.height * along) / 2 + 2 * GAP
  );
}

export function overlap(a: Label, b: Label): boolean {
  const reach = (a.width + a.height + b.width + b.height) / 2;
  if (Math.abs(a.x - b.x) > reach || Math.abs(a.y - b.y) > reach) return false;
  return !clearOf(a, b) && !clearOf(b, a);
}

export class Sheet {
  readonly labels: Label[] = [];
  /** Those that float over the disc. The others lie within segments, and need no test against each other. */
  private readonly floating: Label[] = [];

  /** Add the first of some alternatives that has room. */
  float(alternatives: Iterable<Label>): Label | null {
    for (const label of alternatives) {
      if (this.labels.some((other) => overlap(label, other))) continue;
      this.labels.push(label);
      this.floating.push(label);
      return label;
    }
    return null;
  }

  inscribe(label: Label): boolean {
    const room = !this.floating.some((other) => overlap(label, other));
    if (room) this.labels.push(label);
    return room;
  }
}
