import { Camera } from "../../../viewer/src/geometry/camera";
import { Disc } from "../../../viewer/src/geometry/disc";
import { numbered, sceneOf } from "../scenes";

test("every segment is picked at its own centre, however the disc is turned or sized", () => {
  const disc = new Disc(sceneOf({ a: numbered("a", 700), b: numbered("b", 500) }));
  for (const camera of [new Camera(1280, 720, 0), new Camera(390, 400, 2.5), new Camera(900, 300, -7)]) {
    const picked = disc.segments.map((_, index) => disc.pick(camera, camera.show(disc.centre(index))));
    expect(picked).toEqual([...disc.segments.keys()]);
  }
});

test("the middle, the handle and the sky hold no segment", () => {
  const disc = new Disc(sceneOf({ a: ["x", "y"] }));
  const camera = new Camera(1280, 720, 1);
  const points = [camera.project(0, 0, 0), camera.project(1, 0.98, 0), { x: 640, y: 0 }];
  expect(points.map((point) => disc.pick(camera, point))).toEqual([-1, -1, -1]);
});

test("a topic that is folded away is held by its wedge, at its place within it", () => {
  const disc = new Disc(sceneOf({ a: ["x", "w+", "y"] }));
  const wedge = disc.segments[2];
  expect([1, 2, 7, 11, 12, 13].map((order) => disc.holder(order))).toEqual([1, 2, 2, 2, 3, -1]);
  expect(disc.angleOf(7)).toBeCloseTo((wedge.start + wedge.end) / 2);
});

test("stepping round a ring crosses from parent to parent and comes back to the start", () => {
  const disc = new Disc(sceneOf({ a: ["x"], b: ["y"] }));
  expect([disc.neighbour(1, 1), disc.neighbour(3, 1), disc.neighbour(1, -1)]).toEqual([3, 1, 3]);
});

test("a lone root is a heading, and its children are the main branches", () => {
  expect(new Disc(sceneOf({ a: ["x", "y"] })).branches).toEqual([1, 2]);
  expect(new Disc(sceneOf({ a: ["x"], b: ["y"] })).branches).toEqual([0, 2]);
});
