import { discPath, stagesOf } from "../../../../viewer/src/features/paths/disc-path";
import { Camera } from "../../../../viewer/src/geometry/camera";
import { Disc } from "../../../../viewer/src/geometry/disc";
import { numbered, sceneOf } from "../../scenes";

const disc = new Disc(sceneOf({ a: numbered("a", 40) }));
const camera = new Camera(940, 600, 0);
const oneByOne = (count) => Array.from({ length: count }, (_, at) => [at + 1]);

test("a short path has a stage for each interval, and a long one ten that keep its order", () => {
  expect(stagesOf([[1], [], [2, 3]])).toEqual([[1], [2, 3]]);
  const stages = stagesOf(oneByOne(40));
  expect(stages.map((stage) => stage.length)).toEqual(Array(10).fill(4));
  expect(stages.flat()).toEqual(oneByOne(40).flat());
});

test("its numbered stops wind outwards, each in the direction of one of its topics", () => {
  const { labels } = discPath(disc, camera, [[30], [5, 6, 7], [18]], "#d55e00", "#ffffff");
  const spots = labels.map(({ x, y }) => camera.unproject(x, y, disc.scene.rings.at(-1).top));
  expect(labels.map(({ lines }) => lines[0])).toEqual(["1", "2", "3"]);
  expect(spots.map(({ radius }) => radius)).toEqual(spots.map(({ radius }) => radius).sort());
  for (const [at, order] of [30, 6, 18].entries())
    expect(spots[at].angle).toBeCloseTo(disc.angleOf(order), 0);
});

test("topics that the disc lacks are passed over", () => {
  expect(discPath(disc, camera, [[-1], [3], [999]], "#d55e00", "#ffffff").labels).toHaveLength(1);
  expect(discPath(disc, camera, [], "#d55e00", "#ffffff").labels).toEqual([]);
});
