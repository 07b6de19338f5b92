/** A picture's labels, each admitted only if it keeps clear of the others. */

import type { Label } from "../marks";
import type { Box } from "./box";
import type { Candidate } from "./candidates";

export class PlacedLabels {
  readonly labels: Label[] = [];
  /** The labels that float over the disc, and those that lie within segments and so never meet each other. */
  private readonly floating: Box[] = [];
  private readonly onSegments: Box[] = [];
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
   * Add the first of a label's candidates that has room, for its leader too if it has one, and that `suits`.
   * A label that insists may, as a last resort, cover what is reserved and lead through others.
   */
  float(
    candidates: Iterable<Candidate>,
    insists: boolean,
    suits?: (candidate: Candidate) => boolean,
  ): Candidate | undefined {
    const { floating, onSegments, reserved, blocked } = this;
    let chosen: Candidate | undefined;
    for (const candidate of candidates) {
      const { box, leader } = candidate;
      if (!box.avoids(floating) || !box.avoids(onSegments) || !box.avoids(blocked)) continue;
      const ideal = box.avoids(reserved) && (!leader || leader.box.avoids(floating));
      if ((!ideal && (chosen || !insists)) || suits?.(candidate) === false) continue;
      chosen = candidate;
      if (ideal) break;
    }
    if (!chosen) return;
    if (chosen.leader) reserved.push(chosen.leader.box);
    this.labels.push(chosen.label);
    floating.push(chosen.box);
    return chosen;
  }

  addOnSegment({ label, box }: Candidate): boolean {
    if (!box.avoids(this.floating) || !box.avoids(this.blocked)) return false;
    this.labels.push(label);
    this.onSegments.push(box);
    return true;
  }
}
