import { bundle, drawArcs } from "../../../viewer/src/geometry/arcs";
import { Camera } from "../../../viewer/src/geometry/camera";
import { Rank } from "../../../viewer/src/geometry/highlight-shapes";
import type { Highlights } from "../../../viewer/src/geometry/highlights";
import { emphasisOf, numbered, sceneOf } from "../scenes";

const scene = sceneOf({ a: ["hub", "x", "y"], b: ["z", "w+"] }, [
  [0, "hub", "x"],
  [0, "y", "hub"],
  [1, "hub", "z", "b"],
  [1, "hub"],
]);
const solid = (emphasis: Highlights, id: string) => emphasis.bySegment.get(emphasis.disc.indexOf(id));
const ranks = (emphasis: Highlights) =>
  Object.fromEntries(
    [...emphasis.bySegment].map(([index, { rank }]) => [scene.segments[index].id, Rank[rank]]),
  );

test("nothing stands out at rest", () => {
  const emphasis = emphasisOf(scene, {});
  expect([emphasis.prisms, bundle(emphasis)]).toEqual([[], []]);
});

test("a hovered topic raises its children and its partners, on whichever ring", () => {
  expect(ranks(emphasisOf(scene, { hovered: "b" }))).toEqual({
    b: "Hovered",
    "w+": "Child",
    z: "Partner",
    hub: "Partner",
  });
});

test("protrusion grows with the associations, stops short of the handle, and ignores types that are off", () => {
  const reach = (id: string, off: number[] = []) =>
    solid(emphasisOf(scene, { hovered: id, off: new Set(off) }), id)?.outer ?? 0;
  expect(reach("hub")).toBeGreaterThan(reach("hub", [1]));
  expect(reach("hub", [1])).toBeGreaterThan(reach("x"));
  const crowded = { ...scene, links: [[0, 1e6, 1, 0, 2, 1]] };
  expect(solid(emphasisOf(crowded, { hovered: "hub" }), "hub")?.outer).toBeLessThan(scene.handle.inner);
});

test("a folded group loses its arcs but still counts", () => {
  const [plain, folded] = [[], ["0/0"]].map((it) =>
    emphasisOf(scene, { hovered: "hub", folded: new Set(it) }),
  );
  expect([plain.links.size, folded.links.size]).toEqual([4, 3]);
  expect(solid(folded, "hub")?.outer).toBe(solid(plain, "hub")?.outer);
});

test("pointing at a role singles out its arcs and players", () => {
  const emphasis = emphasisOf(scene, { hovered: "hub", pointed: { type: 0, role: 1 } });
  expect(ranks(emphasis)).toEqual({ hub: "Hovered", y: "Partner" });
});

test("an n-ary association is one arc with a leg to each player, and a unary one has one end", () => {
  const emphasis = emphasisOf(scene, { hovered: "hub", pointed: { type: 1, role: null } });
  const arcs = bundle(emphasis);
  expect(arcs.map(({ ends }) => ends.length).sort()).toEqual([1, 3]);
  const { strokes } = drawArcs(emphasis, arcs, new Camera(1000, 700, 0));
  expect(strokes.flatMap(({ path }) => path.match(/C/g) ?? [])).toHaveLength(4);
});

test("a hub's arcs merge towards the parents of its partners, and none is lost", () => {
  const many = numbered("p", 900);
  const links = [...many, "lone"].map((id): [number, string, string] => [0, "hub", id]);
  const emphasis = emphasisOf(sceneOf({ a: ["hub", "lone"], b: many }, links), { hovered: "hub" });
  const arcs = bundle(emphasis).map(({ count, ends }) => [emphasis.disc.segments[ends[1]].id, count]);
  expect(Object.fromEntries(arcs)).toEqual({ b: 900, lone: 1 });
});

test("a locked topic that is folded away is pinned on its wedge, and hits there are counted", () => {
  const wedge = scene.segments[6];
  const locked = [{ id: "deep", name: "Deep", order: wedge.order + 3, size: 1 }];
  const { pins, hits } = emphasisOf(scene, { locked, counts: { "w+": 4 } });
  expect(pins.map(({ name, angle }) => [name, wedge.start < angle && angle < wedge.end])).toEqual([
    ["Deep", true],
  ]);
  expect([...hits]).toEqual([[6, 4]]);
});
