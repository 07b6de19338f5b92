/** The disc on screen. It follows the store, easing where that jumps, and draws only when something changed. */

import { Memo } from "../caches";
import type { Theme } from "../data/types";
import type { Drag } from "../features/feature";
import type { Features } from "../features/features";
import { mix } from "../geometry/angles";
import { Camera, type Point } from "../geometry/camera";
import type { Disc } from "../geometry/disc";
import type { Highlights } from "../geometry/highlights";
import { Picker } from "../geometry/picking";
import type { Prism } from "../geometry/prism";
import { differsVisibly, morph } from "../geometry/transition";
import type { Frame, Renderer, RendererMaker } from "../render/renderer";
import type { Store } from "../state/store";
import { FrameContents, type Shown } from "./frame-contents";
import { Gestures } from "./gestures";
import { Keys } from "./keyboard";
import { Overlay } from "./overlay";
import { paint } from "./saved-picture";

const MORPH_MS = 520;
const TURN_MS = 340;
const PICTURE_WIDTH = 2400;
const NO_MARKS: Shown = { strokes: [], labels: [], targets: [] };

interface Motion {
  /** Set by its first frame, so that a slow start skips nothing. */
  startMs?: number;
  from: number;
  prisms?: (share: number) => Prism[];
}

export class Stage {
  readonly element = document.createElement("div");
  readonly keys: Keys;
  readonly gestures: Gestures;
  camera = new Camera(1, 1, 0);

  private readonly state: { theme: Theme; failure: string | null };
  private readonly overlay = new Overlay();
  private readonly contents: FrameContents;
  private readonly cameras = new Memo<Camera>();
  private readonly drawings = new Memo<void>();
  private readonly observer: ResizeObserver;
  private readonly reducedMotion = matchMedia("(prefers-reduced-motion: reduce)");
  private readonly stop = new AbortController();
  private renderer: Renderer | null = null;
  private size = { width: 0, height: 0 };
  private disc: Disc | null = null;
  private turn = 0;
  private goal = 0;
  private motion: Motion | null = null;
  private dragging = false;
  /** The marks of the latest frame, and whether that is on screen and at rest. */
  private wanted = NO_MARKS;
  private still = false;
  /** The labels on screen that can be pointed at. */
  private targets = NO_MARKS.targets;
  private begun = false;
  private request = 0;
  private waiting: (() => void)[] = [];

  constructor(
    private readonly store: Store,
    private readonly features: Features,
    private readonly makers: RendererMaker[],
    /** The first picture is on screen, or there will be none. */
    private readonly shown: () => void,
  ) {
    this.contents = new FrameContents(store, features);
    this.gestures = new Gestures(this, store, this.stop.signal);
    this.keys = new Keys(store);
    this.element.className = "disc";
    this.element.append(this.overlay.element);
    this.observer = new ResizeObserver(([{ contentRect }]) => {
      this.size = { width: Math.round(contentRect.width), height: Math.round(contentRect.height) };
      // At once, or the old picture would be seen stretched.
      if (!this.motion) this.frame(performance.now());
    });
    this.observer.observe(this.element);
    const dark = matchMedia("(prefers-color-scheme: dark)");
    this.state = store.observe({ theme: dark.matches ? "dark" : "light", failure: null });
    const follow = (): void => {
      this.state.theme = dark.matches ? "dark" : "light";
    };
    dark.addEventListener("change", follow, { signal: this.stop.signal });
    this.nextRenderer("");
  }

  get theme(): Theme {
    return this.state.theme;
  }

  /** Why the disc cannot be drawn here. */
  get failure(): string | null {
    return this.state.failure;
  }

  /** Catch up with the store. */
  update(): void {
    const { disc, view } = this.store;
    this.redraw();
    if (disc === this.disc && view.turn === this.goal) return;
    const eases = this.disc !== null && !this.reducedMotion.matches && this.renderer !== null;
    this.gestures.moving();
    if (disc !== this.disc) {
      const moved = eases && this.disc?.count && disc?.count && differsVisibly(this.disc, disc);
      const prisms =
        moved && this.disc
          ? morph(this.disc, disc, this.theme, (each) => this.features.colouring(each, this.theme))
          : undefined;
      this.motion = prisms ? { from: this.turn, prisms } : null;
    }
    if (view.turn !== this.goal && eases && !this.motion?.prisms) this.motion = { from: this.turn };
    this.disc = disc;
    this.goal = view.turn;
  }

  dragFrom(point: Point): Drag | undefined {
    const id = this.pick(point);
    return id === null ? undefined : this.features.each((feature) => feature.drag?.(id)).find(Boolean);
  }

  drag(turned: number): void {
    if (this.motion?.prisms) return;
    this.motion = null;
    this.dragging = true;
    this.turn += turned;
    this.redraw();
  }

  letGo(coast: number): void {
    if (!this.dragging) return;
    this.dragging = false;
    this.goal = this.turn;
    this.store.turnTo(this.turn + (this.reducedMotion.matches ? 0 : coast));
  }

  /** Settles when the disc shows the store's state and has stopped moving. */
  rest(): Promise<void> {
    if (document.hidden || !this.renderer) return Promise.resolve();
    this.update();
    return new Promise((resolve) => this.waiting.push(resolve));
  }

  /** The id of the topic whose label or segment is under a point. */
  pick(point: Point): string | null {
    return this.picker()?.exact(point) ?? null;
  }

  pickNear(point: Point): string | null {
    return this.picker()?.near(point) ?? null;
  }

  labelAt(point: Point): string | null {
    return this.picker()?.label(point) ?? null;
  }

  leadsOut(point: Point): boolean {
    const hole = this.disc?.scene.root ? this.disc.scene.rings[0] : null;
    return hole !== null && this.camera.unproject(point.x, point.y, hole.top).radius < hole.inner;
  }

  /** Where in the viewport a topic, or the wedge that holds it, can be pointed at once the disc is at rest. */
  locate(id: string): Point | null {
    const { disc, view } = this.store;
    const order = this.store.placeOf(id)?.order ?? -1;
    const angle = disc?.angleOf(order) ?? null;
    if (!disc || angle === null || !this.renderer) return null;
    const holder = disc.holder(order);
    const turn = this.dragging ? this.turn : view.turn;
    const camera =
      turn === this.camera.turn &&
      this.size.width === this.camera.width &&
      this.size.height === this.camera.height
        ? this.camera
        : new Camera(this.size.width, this.size.height, turn);
    const picker = new Picker(this.highlights(disc), camera, camera === this.camera ? this.targets : []);
    const box = this.element.getBoundingClientRect();
    const scale = box.width / camera.width;
    const points = picker
      .along(holder, angle)
      .map(({ x, y }) => ({ x: box.left + x * scale, y: box.top + y * scale }));
    // A slot may be thinner than a pixel, or lie under a label. Along its length there is mostly a free pixel.
    const whole = points
      .map(({ x, y }) => ({ x: Math.round(x), y: Math.round(y) }))
      .find(({ x, y }) => {
        const point = { x: (x - box.left) / scale, y: (y - box.top) / scale };
        return picker.exact(point) === disc.segments[holder].id;
      });
    return whole ?? points[0];
  }

  /** The present view as a PNG, sharp enough for a slide. */
  async picture(): Promise<Blob> {
    const { disc, renderer, camera } = this;
    if (!disc || !renderer) throw new Error("There is no disc to take a picture of.");
    const highlights = this.highlights(disc);
    const scale = PICTURE_WIDTH / Math.max(camera.width, camera.height);
    const canvas = new OffscreenCanvas(Math.round(camera.width * scale), Math.round(camera.height * scale));
    const context = canvas.getContext("2d") as OffscreenCanvasRenderingContext2D;
    context.drawImage(
      await renderer.picture(this.frameOf(highlights), scale),
      0,
      0,
      canvas.width,
      canvas.height,
    );
    context.scale(scale, scale);
    paint(context, this.contents.marks(highlights, camera, false));
    const captioned = this.features.each((feature) => feature.captioned?.(canvas, this.theme)).find(Boolean);
    return (captioned ?? canvas).convertToBlob();
  }

  close(): void {
    this.stop.abort();
    this.observer.disconnect();
    cancelAnimationFrame(this.request);
    this.renderer?.close();
    this.renderer = null;
    this.rested();
  }

  private highlights(disc: Disc): Highlights {
    return this.contents.highlights(disc, this.theme);
  }

  private picker(): Picker | null {
    const { disc } = this;
    return disc && !this.motion?.prisms ? new Picker(this.highlights(disc), this.camera, this.targets) : null;
  }

  private show(marks: Shown): void {
    this.overlay.show(marks);
    this.targets = marks.targets;
  }

  private frameOf({ disc, prisms, focus }: Highlights): Frame {
    const moving = this.dragging || this.motion !== null;
    return {
      camera: this.camera,
      theme: this.theme,
      scene: disc.scene,
      colouring: focus.colouring,
      prisms,
      moving,
    };
  }

  private nextRenderer(reason: string): void {
    this.renderer?.close();
    this.renderer?.surface.remove();
    this.renderer = null;
    const maker = this.makers.shift();
    if (!maker) {
      this.state.failure = reason;
      this.show(NO_MARKS);
      this.rested();
      return;
    }
    try {
      this.renderer = maker((why) => {
        this.nextRenderer(`${reason} ${why}`.trim());
        this.redraw();
      });
      this.element.prepend(this.renderer.surface);
    } catch (error) {
      this.nextRenderer(`${reason} ${(error as Error).message}`.trim());
    }
  }

  private redraw(): void {
    this.request ||= requestAnimationFrame((nowMs) => {
      this.request = 0;
      this.frame(nowMs);
    });
  }

  private rested(): void {
    for (const resolve of this.waiting.splice(0)) resolve();
  }

  /** Move on to the present moment. Gives the prisms of a transition that is under way. */
  private advance(nowMs: number): Prism[] | undefined {
    const { motion } = this;
    if (!this.dragging) this.turn = this.goal;
    if (!motion) return;
    motion.startMs ??= nowMs - 12;
    const time = (nowMs - motion.startMs) / (motion.prisms ? MORPH_MS : TURN_MS);
    if (time >= 1) {
      this.motion = null;
      queueMicrotask(() => this.gestures.settled());
      return;
    }
    const share = motion.prisms ? (1 - Math.cos(Math.PI * time)) / 2 : 1 - (1 - time) ** 3;
    this.turn = mix(motion.from, this.goal, share);
    this.redraw();
    return motion.prisms?.(share);
  }

  private frame(nowMs: number): void {
    const { disc, renderer, theme, size } = this;
    if (disc && !renderer) this.shown();
    if (!disc || !renderer || size.width < 2 || size.height < 2) {
      this.rested();
      return;
    }
    const prisms = this.advance(nowMs);
    const camera = this.cameras.from([size, this.turn], () => new Camera(size.width, size.height, this.turn));
    this.camera = camera;
    if (prisms) {
      this.drawings.from([prisms], () => {
        renderer.draw({ camera, theme, scene: null, prisms, moving: true }, () => this.show(NO_MARKS));
      });
      return;
    }
    const highlights = this.highlights(disc);
    const frame = this.frameOf(highlights);
    // The first frame takes long on both sides: shaders are compiled there, and all names are measured here.
    if (!this.begun) renderer.begin?.(frame);
    const marks = this.contents.marks(highlights, camera, frame.moving);
    this.wanted = marks;
    this.drawings.from([marks, renderer, frame.moving], () => {
      this.still = false;
      renderer.draw(frame, () => {
        this.show(marks);
        if (!this.begun) queueMicrotask(() => this.shown());
        this.begun = true;
        this.still = !frame.moving && marks === this.wanted;
        if (this.still) this.rested();
      });
    });
    if (this.still) this.rested();
  }
}
