/**
 * A vtk.js mapper for triangles with baked colours. The stock one converts its data and assembles and hashes
 * its shaders anew for each new highlight, which alone takes more time than a hover has.
 */

import macro from "@kitware/vtk.js/macros";
import type vtkMapper from "@kitware/vtk.js/Rendering/Core/Mapper";
import { registerOverride } from "@kitware/vtk.js/Rendering/OpenGL/ViewNodeFactory";
import vtkViewNode, { type vtkViewNode as ViewNode } from "@kitware/vtk.js/Rendering/SceneGraph/ViewNode";
import type { Triangles } from "./mesh";

const CLASS_NAME = "idiscTriangleMapper";

const VERTEX_SHADER = `//VTK::System::Dec
layout(location = 0) in vec4 point;
layout(location = 1) in vec4 pointColour;
uniform mat4 projection;
varying vec4 colour;
void main() { colour = pointColour; gl_Position = projection * point; }`;

const FRAGMENT_SHADER = `//VTK::System::Dec
//VTK::Output::Dec
varying vec4 colour;
void main() { gl_FragData[0] = vec4(colour.rgb, 1.0); }`;

export type TriangleMapper = vtkMapper & {
  getTriangles(): Triangles | null;
  /** They are uploaded once, and must not change afterwards. */
  setTriangles(triangles: Triangles | null): void;
  /** Draws them in the state that vtk.js's last pass has left, without another pass. */
  getPainter(): (() => void) | undefined;
  setPainter(paint: () => void): void;
};

export const triangleMapper: () => TriangleMapper = macro.newInstance((mapper, model) => {
  macro.obj(mapper, model);
  (model as { classHierarchy: string[] }).classHierarchy.push(CLASS_NAME);
  macro.setGet(mapper, model, ["triangles", "painter"]);
}, CLASS_NAME);

/** Makes what a mapper needs on the GPU, and gives the function that draws with it. */
function painter(mapper: TriangleMapper, gl: WebGL2RenderingContext): () => void {
  const vertices = gl.createVertexArray();
  const [points, colours] = [gl.createBuffer(), gl.createBuffer()];
  gl.bindVertexArray(vertices);
  gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, gl.createBuffer());
  gl.bindBuffer(gl.ARRAY_BUFFER, points);
  gl.vertexAttribPointer(0, 3, gl.FLOAT, false, 0, 0);
  gl.bindBuffer(gl.ARRAY_BUFFER, colours);
  gl.vertexAttribPointer(1, 4, gl.UNSIGNED_BYTE, true, 0, 0);
  gl.enableVertexAttribArray(0);
  gl.enableVertexAttribArray(1);
  gl.enable(gl.CULL_FACE);
  let uploaded: Triangles | null = null;

  return () => {
    const triangles = mapper.getTriangles();
    if (!triangles) return;
    gl.bindVertexArray(vertices);
    if (triangles !== uploaded) {
      gl.bindBuffer(gl.ARRAY_BUFFER, points);
      gl.bufferData(gl.ARRAY_BUFFER, triangles.points, gl.STATIC_DRAW);
      gl.bindBuffer(gl.ARRAY_BUFFER, colours);
      gl.bufferData(gl.ARRAY_BUFFER, triangles.colours, gl.STATIC_DRAW);
      gl.bufferData(gl.ELEMENT_ARRAY_BUFFER, triangles.corners, gl.STATIC_DRAW);
      uploaded = triangles;
    }
    gl.drawElements(gl.TRIANGLES, triangles.corners.length, gl.UNSIGNED_INT, 0);
  };
}

/** Gives the function that draws a mapper's node in a pass. */
function prepare(node: ViewNode): () => void {
  const renderer = node.getParent().getParent();
  const view = renderer.getParent();
  const camera = renderer.getViewNodeFor(renderer.getRenderable().getActiveCamera());
  const shaders = view.getShaderCache();
  const program = shaders.readyShaderProgramArray(VERTEX_SHADER, FRAGMENT_SHADER, "");
  // vtk.js's own handle on the context is a proxy, through which every call costs several times as much.
  const paint = painter(node.getRenderable(), view.getCanvas().getContext("webgl2"));
  node.getRenderable().setPainter(paint);
  return () => {
    // A context that was lost a moment ago compiles nothing.
    if (!shaders.readyShaderProgram(program)) return;
    program.setUniformMatrix("projection", camera.getKeyMatrices(renderer.getRenderable()).wcpc);
    paint();
  };
}

registerOverride(
  CLASS_NAME,
  macro.newInstance((node, model) => {
    vtkViewNode.extend(node, model);
    let draw: (() => void) | null = null;
    const opaquePass = (before: boolean): void => {
      if (!before) return;
      draw ??= prepare(node as ViewNode);
      draw();
    };
    Object.assign(node, { opaquePass });
  }, `${CLASS_NAME}Node`),
);
