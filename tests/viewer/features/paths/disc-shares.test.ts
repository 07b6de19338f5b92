import { segmentShares } from "../../../../viewer/src/features/paths/disc-shares";
import { Disc } from "../../../../viewer/src/geometry/disc";
import { sceneOf } from "../../scenes";

const disc = new Disc(sceneOf({ a: ["a1", "a2"], b: ["b1"] }));

function shown(shares, n, rolled_up = false) {
  const orders = Object.keys(shares).map((id) => disc.segments[disc.indexOf(id)].order);
  const shareOf = segmentShares(disc, { n, rolled_up }, orders, Object.values(shares));
  return ["a", "a1", "a2", "b", "b1"].map((id) => shareOf(disc.indexOf(id)));
}

test("a chapter has the mean of its topics, and what is no topic has no share", () => {
  expect(shown({ a1: 1, a2: 0.5 }, 10)).toEqual([0.75, 1, 0.5, null, null]);
});

test("a withheld topic counts for little in a large class, and leaves its chapter unknown in a small one", () => {
  expect(shown({ a1: 1, a2: null, b1: null }, 100)).toEqual([0.5, 1, null, null, null]);
  expect(shown({ a1: 1, a2: null }, 6)[0]).toBeNull();
});

test("where chapters are compared, a topic has its chapter's share", () => {
  expect(shown({ a: 0.2, b: 0.9 }, 10, true)).toEqual([0.2, 0.2, 0.2, 0.9, 0.9]);
});
