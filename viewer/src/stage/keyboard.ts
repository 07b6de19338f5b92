/** The disc by keyboard. The cursor is the hovered topic, and the disc turns to keep it in front. */

import { FRONT, middle, TAU, wrap } from "../geometry/angles";
import type { Disc } from "../geometry/disc";
import type { Store } from "../state/store";

const TURN_STEP = TAU / 36;

export class Keys {
  private cursor: string | null = null;

  constructor(private readonly store: Store) {}

  /** Whether the key was one of the disc's. */
  press({ key, shiftKey }: KeyboardEvent): boolean {
    const { store } = this;
    const { disc } = store;
    if (!disc?.count) return false;
    const here = this.cursor === store.hovered ? disc.indexOf(this.cursor) : -1;
    const topic = store.panelTopic;
    switch (key) {
      case "ArrowLeft":
      case "ArrowRight": {
        // At the front, clockwise is to the left.
        const step = key === "ArrowLeft" ? 1 : -1;
        if (here < 0 || shiftKey) store.turnTo(store.view.turn + step * TURN_STEP);
        else this.move(disc, disc.neighbour(here, step));
        return true;
      }
      case "ArrowDown":
        this.move(disc, this.outwards(disc, here));
        return true;
      case "ArrowUp":
        this.move(disc, disc.segments[here]?.parent ?? -1);
        return true;
      case "Home":
        store.turnHome();
        return true;
      case "Backspace":
        if (store.view.root !== null) store.goOut();
        return true;
      case "Enter":
      case " ":
        if (topic === null) return false;
        if (key === "Enter" && (store.placeOf(topic)?.size ?? 1) > 1) store.open(topic);
        else if (shiftKey) store.togglePin(topic);
        else if (store.hovered !== null) store.toggle(topic);
        return true;
      default:
        return false;
    }
  }

  leave(): void {
    if (this.cursor === this.store.hovered) this.store.hover(null);
    this.cursor = null;
  }

  /** The first child; with no cursor yet, the latest selected topic or else what lies in front. */
  private outwards(disc: Disc, here: number): number {
    if (here >= 0) return disc.children[here][0] ?? here;
    const locked = disc.indexOf(this.store.view.topics.at(-1) ?? null);
    return locked >= 0 ? locked : disc.at(0, wrap(FRONT - this.store.view.turn));
  }

  private move(disc: Disc, index: number): void {
    this.cursor = disc.segments[index]?.id ?? null;
    this.store.hover(this.cursor);
    if (index >= 0 && disc.rings[disc.segments[index].ring].length > 1) {
      this.store.face(middle(disc.segments[index]));
    }
  }
}
