import { Disc } from "../../../viewer/src/geometry/disc";
import { differsVisibly, morph, turnBetween } from "../../../viewer/src/geometry/transition";
import { sceneOf } from "../scenes";

const whole = new Disc(sceneOf({ a: ["x"], b: ["y", "z", "w"] }));
const opened = new Disc({ ...sceneOf({ a: ["x"] }), root: "a" });
const visible = (share: number) =>
  morph(whole, opened, "light")(share).filter(({ start, end, inner, outer }) => start < end && inner < outer);

test("a transition starts as one disc, ends as the other, and moves a segment that both have", () => {
  // With the handle.
  expect([visible(0).length, visible(1).length]).toEqual([7, 3]);
  const widths = [0, 0.5, 1].map((share) => visible(share)[2]).map(({ start, end }) => end - start);
  expect(widths.map((width) => Math.round((8 * width) / (2 * Math.PI)))).toEqual([2, 5, 8]);
});

test("a branch opens around its own place, and closes back into it", () => {
  expect(turnBetween(whole, opened)).toBeCloseTo(Math.PI / 4 - Math.PI);
  expect(turnBetween(opened, whole)).toBeCloseTo(-turnBetween(whole, opened));
});

test("one more topic needs a transition in a small map, and none in a large one", () => {
  const discOf = (count: number) =>
    new Disc(sceneOf({ a: Array.from({ length: count }, (_, at) => `x${at}`), b: ["y"] }));
  const pairs = [
    [3, 4],
    [4, 3],
    [600, 601],
    [3, 3],
  ];
  expect(pairs.map(([from, to]) => differsVisibly(discOf(from), discOf(to)))).toEqual([
    true,
    true,
    false,
    false,
  ]);
});
