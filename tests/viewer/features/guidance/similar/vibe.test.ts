import { placeByPull } from "../../../../../viewer/src/features/guidance/similar/vibe";

const topic = (id: string) => ({ id, name: id, order: 0 });
const placed = (poles: string, ...pulls: number[][]) =>
  placeByPull({
    poles: [...poles].map(topic),
    nodes: pulls.map((each, at) => ({ ...topic(`n${at}`), pulls: each })),
  });
const distance = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);

test("between two poles, a topic lies where their pulls balance, on a row of its own", () => {
  const [left, right, ...others] = placed("ab", [0.3, 0.1], [0.2, 0.2], [0, 0.5], [0.6, 0.2]).nodes;
  const shares = others.map(({ x }) => (x - left.x) / (right.x - left.x));
  for (const [at, share] of [0.25, 0.5, 1, 0.25].entries()) expect(shares[at]).toBeCloseTo(share);
  expect(new Set(others.map(({ y }) => y)).size).toBe(4);
});

test("among more, an even pull gives the middle, and what one pole alone pulls gathers there without overlap", () => {
  const { nodes, edges } = placed("abc", [0.2, 0.2, 0.2], [0, 0.4, 0], [0, 0.1, 0], [0, 0.3, 0]);
  expect(distance(nodes[3], { x: 0, y: 0 })).toBeCloseTo(0);
  for (const node of nodes.slice(4)) {
    expect(distance(node, nodes[1])).toBeLessThan(0.5);
    expect(nodes.filter((other) => distance(node, other) < 0.15)).toEqual([node]);
  }
  expect(edges.filter(([, to]) => to === 4)).toEqual([[1, 4, 0.4]]);
});
