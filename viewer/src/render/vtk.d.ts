/** The parts of vtk.js that come without declarations, as far as `mapper.ts` uses them. */

declare module "@kitware/vtk.js/Rendering/OpenGL/ViewNodeFactory" {
  export function registerOverride(className: string, makeNode: () => object): void;
}
