/** The renderer that draws in the browser, with only those parts of vtk.js that it needs. */

import "@kitware/vtk.js/Rendering/OpenGL/Actor";
import "@kitware/vtk.js/Rendering/OpenGL/Camera";
import "@kitware/vtk.js/Rendering/OpenGL/Renderer";
import vtkActor from "@kitware/vtk.js/Rendering/Core/Actor";
import vtkRenderer from "@kitware/vtk.js/Rendering/Core/Renderer";
import vtkRenderWindow from "@kitware/vtk.js/Rendering/Core/RenderWindow";
import vtkOpenGLRenderWindow from "@kitware/vtk.js/Rendering/OpenGL/RenderWindow";
import { Memo } from "../caches";
import { FRONT } from "../geometry/angles";
import { type Camera, DISTANCE } from "../geometry/camera";
import { channels, PALETTES } from "../geometry/colours";
import { Context } from "./context";
import { type TriangleMapper, triangleMapper } from "./mapper";
import { type Triangles, unpack } from "./mesh";
import { build } from "./prisms";
import type { Frame, Renderer } from "./renderer";

const RESTORE_WAIT_MS = 2500;
const MOST_PIXELS = 9e6;

function solid(renderer: vtkRenderer): TriangleMapper {
  const mapper = triangleMapper();
  const actor = vtkActor.newInstance({ forceOpaque: true });
  actor.setMapper(mapper);
  renderer.addActor(actor);
  return mapper;
}

export class WebGLRenderer implements Renderer {
  readonly surface = document.createElement("canvas");
  // Made first, so that vtk.js gets this one and not one with its own settings.
  private readonly context = new Context(this.surface);
  private readonly window = vtkRenderWindow.newInstance();
  private view: vtkOpenGLRenderWindow;
  private readonly renderer = vtkRenderer.newInstance();
  private readonly disc = solid(this.renderer);
  private readonly tiles = solid(this.renderer);
  private readonly highlights = solid(this.renderer);
  private readonly meshes = new Memo<Triangles>();
  private readonly patterns = new Memo<Triangles>();
  private readonly solids = new Memo<Triangles>();
  private readonly passes = new Memo<void>();
  private last: Frame | null = null;
  private begun: Frame | null = null;
  private giveUp = 0;
  private closed = false;

  constructor(lost: (reason: string) => void) {
    this.window.addRenderer(this.renderer);
    this.view = this.newView();
    this.surface.addEventListener("webglcontextlost", (event) => {
      if (this.closed) return;
      event.preventDefault();
      this.giveUp = window.setTimeout(() => lost("The browser has withdrawn WebGL."), RESTORE_WAIT_MS);
    });
    this.surface.addEventListener("webglcontextrestored", () => {
      clearTimeout(this.giveUp);
      // Everything that the old view held on the GPU is gone.
      this.window.removeView(this.view);
      this.view = this.newView();
      if (this.last) this.draw(this.last, () => {});
    });
  }

  begin(frame: Frame): void {
    this.render(frame, window.devicePixelRatio);
    this.context.gl.flush();
    this.begun = frame;
  }

  draw(frame: Frame, shown: () => void): void {
    const isDrawn = frame === this.begun;
    this.begun = null;
    this.last = frame;
    // Both reach the screen together. Software GL starts on its work at once, and would slow the caller's.
    shown();
    if (!isDrawn) this.render(frame, window.devicePixelRatio);
  }

  async picture(frame: Frame, scale: number): Promise<CanvasImageSource> {
    this.render(frame, scale);
    const copy = createImageBitmap(this.surface);
    this.draw(frame, () => {});
    return copy;
  }

  close(): void {
    this.closed = true;
    clearTimeout(this.giveUp);
    // A page has only a few contexts to give out.
    this.context.gl.getExtension("WEBGL_lose_context")?.loseContext();
  }

  private newView(): vtkOpenGLRenderWindow {
    const view = vtkOpenGLRenderWindow.newInstance();
    view.setCanvas(this.surface);
    this.window.addView(view);
    return view;
  }

  private render(frame: Frame, wantedScale: number): void {
    const { disc, tiles, highlights, view, context } = this;
    const { gl } = context;
    if (gl.isContextLost()) return;
    const { camera, scene, theme, prisms, colouring } = frame;
    const pattern = colouring?.tiles;
    disc.setTriangles(
      scene?.segments.length
        ? this.meshes.from([scene, theme, colouring], () => unpack(scene, theme, colouring))
        : null,
    );
    tiles.setTriangles(pattern ? this.patterns.from([pattern], () => build(pattern)) : null);
    highlights.setTriangles(prisms.length ? this.solids.from([prisms], () => build(prisms)) : null);
    // Where only the solids have changed, as in a hover, all that a pass would set up is still in place.
    let draw = (): void => {
      gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
      disc.getPainter()?.();
      tiles.getPainter()?.();
      highlights.getPainter()?.();
    };
    this.passes.from([view, camera, theme, wantedScale], () => {
      const [red, green, blue] = channels(PALETTES[theme].background);
      this.renderer.setBackground(red / 255, green / 255, blue / 255, 1);
      const scale = Math.min(wantedScale, Math.sqrt(MOST_PIXELS / (camera.width * camera.height)));
      view.setSize(Math.round(camera.width * scale), Math.round(camera.height * scale));
      this.aim(camera);
      draw = this.window.render;
    });
    context.frame(frame.moving, draw);
  }

  /** The disc stands still and the eye goes round it, so that turning uploads nothing. */
  private aim({ elevation, turn, focal, height, y }: Camera): void {
    const eye = this.renderer.getActiveCamera();
    const level = DISTANCE * Math.cos(elevation);
    const direction = FRONT - turn;
    eye.setPosition(level * Math.sin(direction), level * Math.cos(direction), DISTANCE * Math.sin(elevation));
    eye.setViewUp(0, 0, 1);
    eye.setViewAngle((360 / Math.PI) * Math.atan(height / 2 / focal));
    eye.setWindowCenter(0, (2 * y) / height - 1);
    eye.setClippingRange(DISTANCE - 1.3, DISTANCE + 1.3);
  }
}
