import { route } from "../../../../../viewer/src/features/guidance/prerequisites/path-drawing";
import { Camera } from "../../../../../viewer/src/geometry/camera";
import { Disc } from "../../../../../viewer/src/geometry/disc";
import { numbered, sceneOf } from "../../../scenes";

function drawn(steps: number, course: boolean, done = 0) {
  const scene = sceneOf({ a: numbered("a", 400) });
  scene.map.course = course;
  const orders = Array.from({ length: steps + 1 }, (_, step) => 1 + 4 * step);
  const left = orders.slice(0, -1).map((order, at) => ({ order, number: at + 1 }));
  const path = { goal: orders[steps], steps: left.slice(done), total: steps };
  const { labels, strokes, named } = route(new Disc(scene), new Camera(940, 600, 0), "light", path);
  const filled = strokes.flatMap(({ path, fill }) => (fill ? path : [])).join("");
  return {
    numbers: labels.map(({ lines }) => lines[0]).filter(Boolean),
    names: named.map(({ text }) => text),
    spots: (filled.match(/a/g) ?? []).length / 2,
    dotted: strokes.some(({ path, dash }) => dash && path),
  };
}

test("a short path is numbered and joined all the way", () => {
  expect(drawn(8, false)).toMatchObject({ numbers: [..."12345678"], spots: 9, dotted: false });
  expect(drawn(20, true).numbers).toHaveLength(20);
});

test("the steps that remain keep their numbers", () => {
  expect(drawn(8, false, 3).numbers).toEqual([..."45678"]);
});

test("a long path numbers its first steps, and shows every later one as a dot", () => {
  expect(drawn(90, false)).toMatchObject({ numbers: [..."123456"], spots: 91, dotted: true });
  expect(drawn(21, true).numbers).toHaveLength(12);
});

test("a name along the path says which step it is", () => {
  expect(drawn(2, false).names).toEqual(["1 · a0", "2 · a4"]);
});
