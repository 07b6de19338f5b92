/** Pointers on the disc: hover, click, double click, drag, and a finger that holds and slides. */

import type { Drag } from "../features/feature";
import { between, clamp, middle } from "../geometry/angles";
import { apart, type Camera, type Point } from "../geometry/camera";
import type { Store } from "../state/store";
import { type ClientPoint, Zoom } from "./zoom";

const MOUSE_SLOP = 4;
const FINGER_SLOP = 9;
const HOLD_MS = 320;
const DOUBLE_MS = 400;
const COAST_MS = 160;
/** Near the axis, a small move of the pointer would spin the disc wildly. */
const LEAST_LEVER = 0.4;

/** What gestures need of the stage. */
interface Surface {
  readonly element: HTMLElement;
  readonly camera: Camera;
  pick(point: Point): string | null;
  pickNear(point: Point): string | null;
  labelAt(point: Point): string | null;
  leadsOut(point: Point): boolean;
  /** What a feature makes of a drag that begins at a point, if anything. */
  dragFrom(point: Point): Drag | undefined;
  drag(turned: number): void;
  letGo(coast: number): void;
}

interface Press {
  pointer: number;
  start: Point;
  last: Point;
  lastMs: number;
  /** Radians per millisecond. */
  speed: number;
  kind: "press" | "drag" | "slide";
  /** The drag is a feature's, and does not turn the disc. */
  taken?: Drag;
  hold?: ReturnType<typeof setTimeout>;
}

export class Gestures {
  /** Where the mouse rests, if it is over the stage. */
  private resting: Point | null = null;
  private aimed = false;
  private press: Press | null = null;
  private lastTap: { id: string | null; point: Point; ms: number; shifts: boolean } | null = null;

  constructor(
    private readonly stage: Surface,
    private readonly store: Store,
    signal: AbortSignal,
  ) {
    const { element } = stage;
    const pick = (at: ClientPoint): string | null => stage.pick(this.pointOf(at));
    new Zoom(store, { pick, cancel: () => this.release() }).listen(element, signal);
    element.addEventListener("pointerdown", (event) => this.down(event));
    element.addEventListener("pointermove", (event) => this.move(event));
    element.addEventListener("pointerup", (event) => this.up(event));
    element.addEventListener("pointercancel", () => this.release());
    element.addEventListener("pointerleave", (event) => {
      if (event.pointerType === "touch" || !this.resting) return;
      this.resting = null;
      store.hover(null);
    });
    // While a finger slides from topic to topic, it must neither scroll the page nor call up a menu.
    const own = (event: Event): void => {
      if (this.press?.kind === "slide") event.preventDefault();
    };
    element.addEventListener("touchmove", own, { passive: false });
    element.addEventListener("contextmenu", own);
  }

  /** The disc is about to move. What it brings under a mouse that lies still, nobody has pointed at. */
  moving(): void {
    this.aimed = false;
  }

  /** The disc has come to rest. */
  settled(): void {
    if (this.aimed && this.resting && !this.press) this.hover(this.resting);
  }

  private pointOf(event: ClientPoint): Point {
    const box = this.stage.element.getBoundingClientRect();
    // The page may show the viewer scaled.
    const scale = this.stage.camera.width / box.width;
    return { x: (event.clientX - box.left) * scale, y: (event.clientY - box.top) * scale };
  }

  private hover(point: Point): void {
    const id = this.stage.pick(point);
    this.stage.element.classList.toggle("pointing", id !== null || this.stage.leadsOut(point));
    this.store.hover(id);
  }

  private down(event: PointerEvent): void {
    if (event.button !== 0 || !event.isPrimary) return;
    const point = this.pointOf(event);
    const press: Press = {
      pointer: event.pointerId,
      start: point,
      last: point,
      lastMs: event.timeStamp,
      speed: 0,
      kind: "press",
    };
    this.press = press;
    this.stage.element.setPointerCapture(event.pointerId);
    if (event.pointerType !== "touch") return;
    press.hold = setTimeout(() => {
      press.kind = "slide";
      this.hover(press.last);
    }, HOLD_MS);
  }

  private move(event: PointerEvent): void {
    const { press, stage } = this;
    const point = this.pointOf(event);
    if (event.pointerType !== "touch") this.resting = point;
    this.aimed = true;
    if (press && press.pointer !== event.pointerId) return;
    if (!press || press.kind === "slide") {
      if (press || this.resting) this.hover(point);
      return;
    }
    if (press.kind === "press") {
      const slop = event.pointerType === "touch" ? FINGER_SLOP : MOUSE_SLOP;
      if (apart(point, press.start) < slop) return;
      clearTimeout(press.hold);
      press.kind = "drag";
      press.taken = stage.dragFrom(press.start);
      stage.element.classList.add("dragging");
      this.store.hover(null);
    }
    if (press.taken) {
      press.taken.move(point);
      this.hover(point);
      return;
    }
    const [from, to] = [press.last, point].map(({ x, y }) => stage.camera.unproject(x, y, 0));
    const turned =
      between(from.angle, to.angle) * Math.min(1, Math.min(from.radius, to.radius) / LEAST_LEVER);
    press.speed = (press.speed + turned / Math.max(8, event.timeStamp - press.lastMs)) / 2;
    press.last = point;
    press.lastMs = event.timeStamp;
    stage.drag(turned);
  }

  private up(event: PointerEvent): void {
    const { press, store } = this;
    if (press?.pointer !== event.pointerId) return;
    const touch = event.pointerType === "touch";
    const slidTo = press.kind === "slide" ? store.hovered : null;
    // Only a finger flicks: a mouse is expected to leave the disc exactly where it was let go.
    const flicked = touch && event.timeStamp - press.lastMs < 60;
    this.release(flicked ? clamp(press.speed * COAST_MS, -1.5, 1.5) : 0, store.hovered);
    if (slidTo && store.disc?.indexOf(slidTo) === -1) store.visit(slidTo);
    else if (slidTo && store.view.topics.at(-1) !== slidTo) store.toggle(slidTo);
    if (press.kind === "press") this.tap(press.start, event);
  }

  private release(coast = 0, droppedOn: string | null = null): void {
    const { press, stage, store } = this;
    this.press = null;
    clearTimeout(press?.hold);
    stage.element.classList.remove("dragging");
    if (press?.kind === "slide" || press?.taken) store.hover(null);
    press?.taken?.end(droppedOn);
    if (press?.kind === "drag") stage.letGo(coast);
  }

  private tap(point: Point, event: PointerEvent): void {
    const { stage, store, lastTap } = this;
    const ms = event.timeStamp;
    const again = lastTap && apart(point, lastTap.point) < 2 * FINGER_SLOP && ms - lastTap.ms < DOUBLE_MS;
    const touch = event.pointerType === "touch";
    const picked = touch ? stage.pickNear(point) : stage.pick(point);
    // The first click may have moved what was meant, or put a label in its way.
    const stays = again && (lastTap.shifts || stage.labelAt(point) !== null);
    const id =
      stays && apart(point, lastTap.point) < (touch ? FINGER_SLOP : MOUSE_SLOP) ? lastTap.id : picked;
    const double = again && lastTap.id === id;
    const shifts = stage.labelAt(point) !== null || this.needsFront(id);
    this.lastTap = double ? null : { id, point, ms, shifts };
    if (id === null) {
      if (!double && stage.leadsOut(point)) store.goOut();
      return;
    }
    const pins = event.shiftKey || event.ctrlKey || event.metaKey;
    // A label may name a topic that is folded away, or lies in another branch.
    if (store.disc?.indexOf(id) === -1) store.visit(id, pins);
    else if (pins) store.togglePin(id);
    else if (!double) this.select(id);
    else if ((store.placeOf(id)?.size ?? 1) > 1) this.open(id);
  }

  private select(id: string): void {
    const { store } = this;
    store.toggle(id);
    const segment = store.disc?.segments[store.disc.indexOf(id)];
    if (segment && store.view.topics.includes(id) && this.needsFront(id)) store.face(middle(segment));
  }

  /** A small picture has room for the names of a branch's children only in front of the disc. */
  private needsFront(id: string | null): boolean {
    const { disc } = this.store;
    return (
      this.stage.camera.small && id !== disc?.scene.root && Boolean(disc?.children[disc.indexOf(id)]?.length)
    );
  }

  private open(id: string): void {
    const { store } = this;
    // The second click takes back what the first one selected.
    if (!store.view.pins.includes(id)) store.deselect(id, "same");
    if (id === store.view.root) store.goOut();
    else store.open(id, "same");
  }
}
