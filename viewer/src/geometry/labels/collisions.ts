/** A picture's labels, each admitted only if it keeps clear of the others. */

import type { Label } from "../marks";
import type { Box } from "./box";
import type { Candidate } from "./candidates";

export class PlacedLabels {
  readonly labels: Label[] = [];
  /** The labels that float over the disc, and those that lie within segments and so never meet each other. */
  private readonly floating: Box[] = [];
  private readonly onSegments: Box[] = [];
  /** Main names that run on over their descendants. They keep to their wedges, and so never meet either. */
  private readonly long: Box[] = [];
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
    const { floating, reserved } = this;
    let chosen: Candidate | undefined;
    for (const candidate of candidates) {
      const { box, leader } = candidate;
      if (!this.hasRoomFor(box)) continue;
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

  hasRoomFor(box: Box): boolean {
    const { floating, onSegments, long, blocked } = this;
    return box.avoids(floating) && box.avoids(onSegments) && box.avoids(long) && box.avoids(blocked);
  }

  /** Add a label that has no other place, whatever is reserved. */
  fix({ label, box, leader }: Candidate): boolean {
    if (!this.hasRoomFor(box)) return false;
    if (leader) this.reserved.push(leader.box);
    this.labels.push(label);
    this.floating.push(box);
    return true;
  }

  /** Main names are added before others. */
  addOnSegment({ label, box }: Candidate, kind: "main" | "long" | "other"): boolean {
    if (!box.avoids(this.floating) || !box.avoids(this.blocked)) return false;
    if (kind === "other" && !box.avoids(this.long)) return false;
    this.labels.push(label);
    (kind === "long" ? this.long : this.onSegments).push(box);
    return true;
  }
}
