/** Small scenes for the viewer's tests. */

import type { Link, Scene, Segment } from "../../viewer/src/data/types";
import { Disc } from "../../viewer/src/geometry/disc";
import { type Focus, Highlights } from "../../viewer/src/geometry/highlights";

/** Each parent with its children's ids. A child that ends in "+" is a wedge folded over nine topics. */
export function sceneOf(families: Record<string, string[]>, links: [number, ...string[]][] = []): Scene {
  const slot = (2 * Math.PI) / Object.values(families).flat().length;
  const segments: Segment[] = [];
  let [order, angle] = [0, 0];
  for (const [name, children] of Object.entries(families)) {
    const parent = segments.length;
    const common = { kind: "topic", tint: 0, folded: false, size: 1, topics: 0, associations: 0 } as const;
    const end = angle + slot * children.length;
    segments.push({ ...common, id: name, name, order: order++, parent: -1, ring: 0, start: angle, end });
    for (const id of children) {
      const size = id.endsWith("+") ? 10 : 1;
      const place = { id, name: id, order, size, topics: size - 1, folded: size > 1 };
      segments.push({ ...common, ...place, parent, ring: 1, start: angle, end: angle + slot });
      [order, angle] = [order + size, angle + slot];
    }
    segments[parent].size = order - segments[parent].order;
    segments[parent].topics = segments[parent].size - 1;
  }
  const index = (id: string) => segments.findIndex((segment) => segment.id === id);
  const roles = [0, 1, 2].map((role) => ({ id: `role${role}`, name: `role ${role}` }));
  return {
    format: 1,
    map: { name: "test", title: "Test", revision: "1", arrangement: "type", course: true } as Scene["map"],
    root: null,
    trail: [],
    segments,
    types: [0, 1].map((type) => ({ id: `type${type}`, name: `type ${type}`, count: 1, roles })),
    links: links.map(([type, ...ends]): Link => [type, 1, ...ends.flatMap((id, role) => [index(id), role])]),
    exits: [],
    overview: [],
    connected: [],
    rings: [
      { inner: 0.2, outer: 0.48, top: 0.04 },
      { inner: 0.5, outer: 0.82, top: 0.03 },
    ],
    handle: { inner: 0.97, outer: 1, top: 0.01 },
    tints: [{ light: ["#c0d0f0", "#3070d0"], dark: ["#304060", "#80b0ff"] }],
    mesh: { points: "", triangles: "", tints: "", shades: "" },
  };
}

export const numbered = (prefix: string, count: number): string[] =>
  Array.from({ length: count }, (_, at) => `${prefix}${at}`);

export function emphasisOf(scene: Scene, focus: Partial<Focus>): Highlights {
  const calm = { hovered: null, locked: [], pointed: null, counts: {}, tracing: false };
  return new Highlights(new Disc(scene), "light", {
    ...calm,
    off: new Set(),
    folded: new Set(),
    ...focus,
  });
}
