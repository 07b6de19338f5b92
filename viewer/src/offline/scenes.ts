/** A packed scene as the server would have sent it. */

import type { Mesh, Scene, Segment } from "../data/types";
import { lagsFor } from "../render/mesh";
import { build } from "../render/prisms";
import type { Tree } from "./queries/tree";
import { type Overview, type PackedScene, summed } from "./tables";

const MILLIONTHS = 1_000_000;
const SOLID_UNITS = 20_000;
const MESH_UNITS = 8192;
/** How many points `build` makes at each step along a prism; the first two are the top's. */
const POINTS_IN_STEP = 6;

/** `tree` is needed for a branch alone, so that the first picture does not wait for it. */
export function unpackScene(shared: Overview, packed: PackedScene, tree: Tree | null): Scene {
  const { format, map, types } = shared;
  const { links, exits, rings, handle, tints, connected } = packed;
  const starts = summed(packed.starts);
  const columns = Object.entries(packed.columns);
  const segments = summed(packed.orders).map((order, at) => {
    const known = tree && order >= 0;
    return {
      ...(known && { ...tree.place(order), kind: tree.kind(order), topics: tree.topicsBelow(order) }),
      ...Object.fromEntries(
        columns.flatMap(([key, values]) => (values[at] === null ? [] : [[key, values[at]]])),
      ),
      order,
      start: starts[at] / MILLIONTHS,
      end: (starts[at] + packed.widths[at]) / MILLIONTHS,
    } as Segment;
  });
  const [root] = segments;
  return {
    ...{ format, map, types, links, exits, rings, handle, tints, connected, segments },
    root: tree && root.id,
    trail: tree ? [...tree.ancestors(root.order), root.order].map((order) => tree.place(order)) : [],
    overview: shared.overview.map((patch, at) => ({ ...patch, tint: packed.patchTints[at] })),
    mesh: meshOf(packed.solids),
  };
}

/** Prisms take a tenth of the room of their triangles. */
function meshOf(packed: PackedScene["solids"]): Mesh {
  const solids = Object.fromEntries(Object.entries(packed).map(([field, values]) => [field, summed(values)]));
  const axes: number[][] = [[], [], []];
  const [triangles, tints, shades]: number[][] = [[], [], []];
  solids.tint.forEach((tint, at) => {
    const [start, width, inner, outer, bottom, top, closed, shade] = [
      ...[solids.start, solids.end, solids.inner, solids.outer],
      ...[solids.bottom, solids.top, solids.closed, solids.shade],
    ].map((values) => values[at] / SOLID_UNITS);
    const { points, corners, colours } = build([
      { start, end: start + width, inner, outer, bottom, top, colour: "#ffffff" },
    ]);
    for (let first = 0; first < corners.length; first += 3) {
      const triangle = corners.subarray(first, first + 3);
      const [one, two, three] = triangle.map((corner) => Math.floor(corner / POINTS_IN_STEP));
      const isTop = triangle[0] % POINTS_IN_STEP < 2;
      const isEnd = one === two && two === three;
      if (!isTop && (top <= bottom || (isEnd && !closed))) continue;
      for (const corner of triangle) triangles.push(tints.length + corner);
    }
    for (let point = 0; point < points.length / 3; point++) {
      for (let axis = 0; axis < 3; axis++) axes[axis].push(Math.round(points[3 * point + axis] * MESH_UNITS));
      tints.push(tint);
      shades.push(Math.round(colours[4 * point] * shade));
    }
  });
  return {
    points: base64(new Int16Array(axes.flatMap((axis) => lagsFor(axis.length).reduce(differences, axis)))),
    triangles: base64(new Uint16Array(differences(triangles, 1))),
    tints: base64(new Uint16Array(tints)),
    shades: base64(new Uint8Array(shades)),
  };
}

const differences = (numbers: number[], lag: number): number[] =>
  numbers.map((each, at) => each - (at < lag ? 0 : numbers[at - lag]));

function base64({ buffer }: { buffer: ArrayBuffer }): string {
  const bytes = new Uint8Array(buffer);
  let text = "";
  for (let at = 0; at < bytes.length; at += 8192)
    text += String.fromCharCode(...bytes.subarray(at, at + 8192));
  return btoa(text);
}
