/** Triangles for highlights, to the recipe by which the server builds the disc (`idisc.disc.mesh`). */

import { channels } from "../geometry/colours";
import type { Prism } from "../geometry/prism";
import type { Triangles } from "./mesh";

const STEP_RADIANS = 0.045;
const WALL_SHADE = 0.84;
const FOOT_SHADE = 0.72;
/** At each step: the top's inner and outer edge, then the head and foot of the inner and the outer wall. */
const SHADES = [1, 1, WALL_SHADE, FOOT_SHADE, WALL_SHADE, FOOT_SHADE];
const IS_OUTER = [false, true, false, false, true, true];
const EACH = SHADES.length;

const stepsOf = (prism: Prism): number => Math.max(1, Math.ceil((prism.end - prism.start) / STEP_RADIANS));

/** Writes a quadrangle's two triangles, and gives the position after them. */
function quad(corners: Uint32Array, at: number, a: number, b: number, c: number, d: number): number {
  corners[at] = corners[at + 3] = a;
  corners[at + 1] = b;
  corners[at + 2] = corners[at + 4] = c;
  corners[at + 5] = d;
  return at + 6;
}

export function build(prisms: readonly Prism[]): Triangles {
  let allSteps = 0;
  for (const prism of prisms) allSteps += stepsOf(prism);
  const points = new Float32Array(3 * EACH * (allSteps + prisms.length));
  const colours = new Uint8Array(4 * EACH * (allSteps + prisms.length)).fill(255);
  const corners = new Uint32Array(6 * (3 * allSteps + 2 * prisms.length));
  let point = 0;
  let filled = 0;
  for (const prism of prisms) {
    const { start, end, inner, outer, bottom, top } = prism;
    const steps = stepsOf(prism);
    const colour = channels(prism.colour);
    for (let step = 0; step <= steps; step++) {
      const angle = start + ((end - start) * step) / steps;
      const sine = Math.sin(angle);
      const cosine = Math.cos(angle);
      const here = point;
      const next = point + EACH;
      for (let corner = 0; corner < EACH; corner++, point++) {
        const radius = IS_OUTER[corner] ? outer : inner;
        points[3 * point] = radius * sine;
        points[3 * point + 1] = radius * cosine;
        points[3 * point + 2] = SHADES[corner] === FOOT_SHADE ? bottom : top;
        for (let at = 0; at < 3; at++) colours[4 * point + at] = colour[at] * SHADES[corner] + 0.5;
      }
      if (step === 0) filled = quad(corners, filled, here + 2, here + 4, here + 5, here + 3);
      if (step === steps) {
        filled = quad(corners, filled, here + 2, here + 3, here + 5, here + 4);
      } else {
        filled = quad(corners, filled, here, next, next + 1, here + 1);
        filled = quad(corners, filled, here + 2, here + 3, next + 3, next + 2);
        filled = quad(corners, filled, here + 4, next + 4, next + 5, here + 5);
      }
    }
  }
  return { points, corners, colours };
}
