/** Triangles with baked colours, and the unpacking of those that the server sends (`idisc.disc.mesh`). */

import type { Scene, Theme } from "../data/types";
import { channels } from "../geometry/colours";

const UNITS_PER_RADIUS = 8192;

export interface Triangles {
  points: Float32Array;
  /** Three points for each triangle. */
  corners: Uint32Array;
  /** RGBA for each point. */
  colours: Uint8Array;
}

function bytes(base64: string): ArrayBuffer {
  const text = atob(base64);
  const result = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) result[at] = text.charCodeAt(at);
  return result.buffer;
}

/** By how many places each axis of so many points is differenced, one after the other. */
export const lagsFor = (count: number): number[] => [2, 4, Math.floor(count / 3)];

function summed<Numbers extends Int16Array | Uint16Array>(differences: Numbers, lag = 1): Numbers {
  for (let at = lag; at < differences.length; at++) differences[at] += differences[at - lag];
  return differences;
}

export function unpack(scene: Scene, theme: Theme): Triangles {
  const planar = new Int16Array(bytes(scene.mesh.points));
  const count = planar.length / 3;
  for (let axis = 0; axis < 3; axis++) {
    for (const lag of lagsFor(count)) summed(planar.subarray(axis * count, (axis + 1) * count), lag);
  }
  const corners = summed(new Uint16Array(bytes(scene.mesh.triangles)));
  const tints = new Uint16Array(bytes(scene.mesh.tints));
  const shades = new Uint8Array(bytes(scene.mesh.shades));
  const palette = scene.tints.map((tint) => channels(tint[theme][0]));

  const points = new Float32Array(planar.length);
  const colours = new Uint8Array(4 * tints.length).fill(255);
  for (let point = 0; point < tints.length; point++) {
    for (let axis = 0; axis < 3; axis++) {
      points[3 * point + axis] = planar[axis * tints.length + point] / UNITS_PER_RADIUS;
      colours[4 * point + axis] = Math.round((palette[tints[point]][axis] * shades[point]) / 255);
    }
  }
  return { points, corners: new Uint32Array(corners), colours };
}
