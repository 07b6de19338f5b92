/** The wheel and a pinch. There is no free camera: in opens the branch under the pointer, and out leaves it. */

import { apart, type Point } from "../geometry/camera";
import type { Store } from "../state/store";

/** In pixels. A touchpad's pinch comes as a wheel with Ctrl, in far smaller steps. */
const WHEEL_STEP = 40;
const PINCH_WHEEL_STEP = 12;
const LINE_PIXELS = 20;
/** A wheel that rests this long begins a new gesture. One gesture is one step, however long a touchpad coasts. */
const PAUSE_MS = 220;
const PINCH_RATIO = 1.3;

export type ClientPoint = Pick<MouseEvent, "clientX" | "clientY">;

/** What zooming needs of the gestures. */
interface Pointer {
  pick(at: ClientPoint): string | null;
  /** A second finger has made the first one's press something else. */
  cancel(): void;
}

const pointOf = ({ clientX, clientY }: Touch): Point => ({ x: clientX, y: clientY });

export class Zoom {
  private clicked = false;
  private wheel = { sum: 0, lastMs: Number.NEGATIVE_INFINITY, spent: false };
  private pinch: { distance: number; topic: string | null; spent: boolean } | null = null;

  constructor(
    private readonly store: Store,
    private readonly pointer: Pointer,
  ) {}

  listen(element: HTMLElement, signal: AbortSignal): void {
    const active = { passive: false };
    element.addEventListener("wheel", (event) => this.turned(event), active);
    element.addEventListener("touchstart", (event) => this.touched(event), active);
    element.addEventListener("touchmove", (event) => this.pinched(event), active);
    element.addEventListener("pointerup", () => this.engage(true));
    // A click on the page around the viewer gives the wheel back.
    const outside = (event: Event): void => {
      if (!event.composedPath().includes(element.getRootNode())) this.engage(false);
    };
    document.addEventListener("pointerdown", outside, { signal });
    window.addEventListener("blur", () => this.engage(false), { signal });
  }

  private engage(clicked: boolean): void {
    this.clicked = clicked;
  }

  private turned(event: WheelEvent): void {
    // In somebody else's page, the wheel is that page's until the disc has been clicked.
    const isGuest = window.top !== window || (event.currentTarget as Element).closest(".embedded") !== null;
    if ((isGuest && !this.clicked) || Math.abs(event.deltaX) > Math.abs(event.deltaY)) return;
    const { wheel } = this;
    if (event.timeStamp - wheel.lastMs > PAUSE_MS) Object.assign(wheel, { sum: 0, spent: false });
    wheel.lastMs = event.timeStamp;
    const step = wheel.spent ? null : this.step(event.deltaY < 0, this.pointer.pick(event));
    // With nothing to open or leave, the page may scroll.
    if (step || wheel.spent) event.preventDefault();
    if (!step) return;
    wheel.sum += event.deltaY * (event.deltaMode ? LINE_PIXELS : 1);
    if (Math.abs(wheel.sum) < (event.ctrlKey ? PINCH_WHEEL_STEP : WHEEL_STEP)) return;
    wheel.spent = true;
    step();
  }

  private touched({ targetTouches }: TouchEvent): void {
    this.pinch = null;
    // Whoever has magnified the page needs the pinch to get back.
    if (targetTouches.length !== 2 || (window.visualViewport?.scale ?? 1) > 1.01) return;
    const [one, other] = [...targetTouches].map(pointOf);
    const topic = this.pointer.pick({ clientX: (one.x + other.x) / 2, clientY: (one.y + other.y) / 2 });
    this.pinch = { distance: apart(one, other), topic, spent: false };
    this.pointer.cancel();
  }

  private pinched(event: TouchEvent): void {
    const { pinch } = this;
    if (!pinch || event.targetTouches.length !== 2) return;
    if (event.cancelable) event.preventDefault();
    const [one, other] = [...event.targetTouches].map(pointOf);
    const ratio = apart(one, other) / pinch.distance;
    if (pinch.spent || Math.max(ratio, 1 / ratio) < PINCH_RATIO) return;
    pinch.spent = true;
    this.step(ratio > 1, pinch.topic)?.();
  }

  /** What zooming would do. A topic without children stands for its parent. */
  private step(inwards: boolean, topic: string | null): (() => void) | null {
    const { store } = this;
    const { disc, view } = store;
    if (!inwards) return view.root === null ? null : () => store.goOut();
    const place =
      topic === null
        ? undefined
        : (store.placeOf(topic) ?? disc?.scene.connected.find(({ id }) => id === topic));
    const under = place && disc?.segments[disc.holder(place.order)];
    const branch = under?.size === 1 ? disc?.segments[under.parent] : under;
    return branch && branch.id !== view.root ? () => store.open(branch.id) : null;
  }
}
