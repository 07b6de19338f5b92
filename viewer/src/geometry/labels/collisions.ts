/** A picture's labels, each admitted only if it keeps clear of the others. */

import type { Label } from "../marks";
import type { Box } from "./box";
import type { Placing } from "./candidates";

export class Sheet {
  readonly labels: Label[] = [];
  /** The labels that float over the disc, and those that lie within segments and so never meet each other. */
  private readonly floating: Box[] = [];
  private readonly inscribed: Box[] = [];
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
   * Add the first of a label's placings that has room, for its leader too if it has one, and that `suits`.
   * A label that insists may, as a last resort, cover what is reserved and lead through others.
   */
  float(
    placingAt: (choice: number) => Placing | undefined,
    insists: boolean,
    suits?: (placing: Placing) => boolean,
  ): Placing | undefined {
    const { floating, inscribed, reserved, blocked } = this;
    let chosen: Placing | undefined;
    for (let choice = 0, placing = placingAt(0); placing; placing = placingAt(++choice)) {
      const { box, leader } = placing;
      if (!box.avoids(floating) || !box.avoids(inscribed) || !box.avoids(blocked)) continue;
      const ideal = box.avoids(reserved) && (!leader || leader.box.avoids(floating));
      if ((!ideal && (chosen || !insists)) || suits?.(placing) === false) continue;
      chosen = placing;
      if (ideal) break;
    }
    if (!chosen) return;
    if (chosen.leader) reserved.push(chosen.leader.box);
    this.labels.push(chosen.label);
    floating.push(chosen.box);
    return chosen;
  }

  inscribe({ label, box }: Placing): boolean {
    if (!box.avoids(this.floating) || !box.avoids(this.blocked)) return false;
    this.labels.push(label);
    this.inscribed.push(box);
    return true;
  }
}
