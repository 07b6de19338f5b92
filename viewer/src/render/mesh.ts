/** Triangles with baked colours, and the unpacking of those that the server sends (`idisc.disc.mesh`). */

import type { Scene, Theme } from "../data/types";
import { wrap } from "../geometry/angles";
import { type Colouring, channels } from "../geometry/colours";
import { Disc } from "../geometry/disc";

const UNITS_PER_RADIUS = 8192;
/** The handle's tint and its ticks' come first. */
const HANDLE_TINTS = 2;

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

/** Segments share tints. Give each one its own, after the handle's, by where its triangles lie. */
function tintBySegment(scene: Scene, planar: Int16Array, corners: Uint16Array, tints: Uint16Array): void {
  const disc = new Disc(scene);
  for (let at = 0; at < corners.length; at += 3) {
    const [a, b, c] = [corners[at], corners[at + 1], corners[at + 2]];
    if (tints[a] < HANDLE_TINTS) continue;
    const [x, y] = [0, tints.length].map((axis) => planar[axis + a] + planar[axis + b] + planar[axis + c]);
    const radius = Math.hypot(x, y) / 3 / UNITS_PER_RADIUS;
    const ring = scene.rings.findLastIndex(({ inner }) => radius > inner - 0.001);
    tints[a] = tints[b] = tints[c] = HANDLE_TINTS + Math.max(0, disc.at(ring, wrap(Math.atan2(x, y))));
  }
}

export function unpack(scene: Scene, theme: Theme, colouring?: Colouring): Triangles {
  const planar = new Int16Array(bytes(scene.mesh.points));
  const count = planar.length / 3;
  for (let axis = 0; axis < 3; axis++) {
    for (const lag of lagsFor(count)) summed(planar.subarray(axis * count, (axis + 1) * count), lag);
  }
  const corners = summed(new Uint16Array(bytes(scene.mesh.triangles)));
  const tints = new Uint16Array(bytes(scene.mesh.tints));
  const shades = new Uint8Array(bytes(scene.mesh.shades));
  const palette = scene.tints.map((tint) => channels(tint[theme][0]));
  if (colouring) {
    tintBySegment(scene, planar, corners, tints);
    palette.splice(HANDLE_TINTS, palette.length, ...colouring.colours.map(channels));
  }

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
