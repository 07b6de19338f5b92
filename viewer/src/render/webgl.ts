/** The renderer that draws in the browser, with only those parts of vtk.js that it needs. */

import "@kitware/vtk.js/Rendering/OpenGL/Actor";
import "@kitware/vtk.js/Rendering/OpenGL/Camera";
import "@kitware/vtk.js/Rendering/OpenGL/PolyDataMapper";
import "@kitware/vtk.js/Rendering/OpenGL/Renderer";
import vtkDataArray from "@kitware/vtk.js/Common/Core/DataArray";
import vtkPolyData from "@kitware/vtk.js/Common/DataModel/PolyData";
import vtkActor from "@kitware/vtk.js/Rendering/Core/Actor";
import vtkMapper from "@kitware/vtk.js/Rendering/Core/Mapper";
import vtkRenderer from "@kitware/vtk.js/Rendering/Core/Renderer";
import vtkRenderWindow from "@kitware/vtk.js/Rendering/Core/RenderWindow";
import vtkOpenGLRenderWindow from "@kitware/vtk.js/Rendering/OpenGL/RenderWindow";
import { FRONT } from "../disc/angles";
import { type Camera, DISTANCE } from "../disc/camera";
import { channels, INKS } from "../disc/colours";
import { Context } from "./context";
import { type Triangles, unpack } from "./mesh";
import { build } from "./prisms";
import type { Frame, Renderer } from "./renderer";

const RESTORE_WAIT_MS = 2500;
const MOST_PIXELS = 9e6;

/**
 * In place of vtk.js's shaders, which write the depth and may discard a fragment, so that hidden fragments
 * cannot be skipped. vtk.js also assembles a shader anew for each new highlight, which is quicker for short ones.
 */
const SHADERS = {
  Vertex: `//VTK::System::Dec
attribute vec4 vertexMC;
attribute vec4 scalarColor;
uniform mat4 MCPCMatrix;
varying vec4 colour;
void main() { colour = scalarColor; gl_Position = MCPCMatrix * vertexMC; }`,
  Fragment: `//VTK::System::Dec
//VTK::Output::Dec
varying vec4 colour;
void main() { gl_FragData[0] = vec4(colour.rgb, 1.0); }`,
};

function solid(renderer: vtkRenderer): vtkActor {
  const actor = vtkActor.newInstance();
  const mapper = vtkMapper.newInstance();
  mapper.setColorModeToDirectScalars();
  const ShaderReplacements = Object.entries(SHADERS).map(([shaderType, replacementValue]) => ({
    shaderType,
    originalValue: "^[^]*$",
    replacementValue,
    replaceFirst: true,
    replaceAll: true,
  }));
  mapper.setViewSpecificProperties({ OpenGL: { ShaderReplacements } });
  const data = vtkPolyData.newInstance();
  data
    .getPointData()
    .setScalars(vtkDataArray.newInstance({ values: new Uint8Array(4), numberOfComponents: 4 }));
  mapper.setInputData(data);
  actor.setMapper(mapper);
  actor.setForceOpaque(true);
  actor.setVisibility(false);
  actor.getProperty().setLighting(false);
  actor.getProperty().setBackfaceCulling(true);
  renderer.addActor(actor);
  return actor;
}

function fill(actor: vtkActor, { points, cells, colours }: Triangles): void {
  const data: vtkPolyData = actor.getMapper()?.getInputData();
  data.getPoints().setData(points, 3);
  // Nothing lies outside the handle, and vtk.js would go through all the points to find that out.
  for (const axis of [0, 1, 2]) data.getPoints().setRange({ min: -1, max: 1 }, axis);
  data.getPolys().setData(cells);
  data.getPointData().getScalars().setData(colours, 4);
  data.modified();
}

export class WebGLRenderer implements Renderer {
  readonly surface = document.createElement("canvas");
  // Made first, so that vtk.js gets this one and not one with its own settings.
  private readonly context = new Context(this.surface);
  private readonly window = vtkRenderWindow.newInstance();
  private view: vtkOpenGLRenderWindow;
  private readonly renderer = vtkRenderer.newInstance();
  private readonly disc = solid(this.renderer);
  private readonly highlights = solid(this.renderer);
  private uploaded: Partial<Frame> = {};
  private last: Frame | null = null;
  private giveUp = 0;
  private closed = false;

  constructor(lost: (reason: string) => void) {
    this.view = this.newView();
    this.window.addRenderer(this.renderer);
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

  draw(frame: Frame, shown: () => void): void {
    this.last = frame;
    // Both reach the screen together. Software GL starts on its work at once, and would slow the caller's.
    shown();
    this.render(frame, window.devicePixelRatio);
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
    if (this.context.gl.isContextLost()) return;
    const { camera, scene, theme, prisms } = frame;
    if (scene && (scene !== this.uploaded.scene || theme !== this.uploaded.theme)) {
      fill(this.disc, unpack(scene, theme));
      Object.assign(this.uploaded, { scene, theme });
    }
    if (prisms.length && prisms !== this.uploaded.prisms) {
      fill(this.highlights, build(prisms));
      this.uploaded.prisms = prisms;
    }
    this.disc.setVisibility(Boolean(scene?.segments.length));
    this.highlights.setVisibility(prisms.length > 0);
    const [red, green, blue] = channels(INKS[theme].background);
    this.renderer.setBackground(red / 255, green / 255, blue / 255, 1);
    const scale = Math.min(wantedScale, Math.sqrt(MOST_PIXELS / (camera.width * camera.height)));
    this.view.setSize(Math.round(camera.width * scale), Math.round(camera.height * scale));
    this.aim(camera);
    this.context.frame(frame.moving, () => this.window.render());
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
