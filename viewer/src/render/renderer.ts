/** The seam between the viewer and whatever turns solids into pixels. */

import type { Scene, Theme } from "../data/types";
import type { Camera } from "../geometry/camera";
import type { Colouring } from "../geometry/colours";
import type { Prism } from "../geometry/prism";

export interface Frame {
  camera: Camera;
  theme: Theme;
  /** The disc at rest. Null in a transition, when the prisms are all there is. */
  scene: Scene | null;
  /** Of the scene. The same object for as long as it does not change. */
  colouring?: Colouring;
  /** The same array for as long as they do not change. */
  prisms: readonly Prism[];
  /** Whether the next frame follows at once, so that this one may be rough. */
  moving: boolean;
}

export interface Renderer {
  /** What shows the frames. The stage stretches it over itself. */
  readonly surface: HTMLElement;
  /** Start on a frame that `draw` will be given in the same task, so that both work at once. */
  begin?(frame: Frame): void;
  /** Calls `shown` when the frame is on screen, or never if a newer one overtakes it. */
  draw(frame: Frame, shown: () => void): void;
  /** The frame as a picture with `scale` pixels to each of the camera's. Use it before the next task. */
  picture(frame: Frame, scale: number): Promise<CanvasImageSource>;
  close(): void;
}

/** Makes a renderer, or throws if it cannot work here. The renderer calls `lost` if it stops for good. */
export type RendererMaker = (lost: (reason: string) => void) => Renderer;
