import type { Segment } from "../../../../viewer/src/data/types";
import { Camera } from "../../../../viewer/src/geometry/camera";
import { Disc } from "../../../../viewer/src/geometry/disc";
import { wedgeGroups } from "../../../../viewer/src/geometry/labels/shared-names";
import { numbered, sceneOf } from "../../scenes";

/** Ten wedges of a kind, with a topic after the fourth, in a disc of so many slots. */
function discOf(kind: Segment["kind"], slots: number): Disc {
  const wedges = [..."ABCDEFGHIJ"].map((letter) => `${letter}a – ${letter}z+`);
  const scene = sceneOf({
    a: [...wedges.slice(0, 4), "topic", ...wedges.slice(4)],
    b: numbered("p", slots - 11),
  });
  for (const segment of scene.segments) {
    if (segment.folded) Object.assign(segment, { kind, name: segment.name.slice(0, -1) });
  }
  return new Disc(scene);
}
const named = (disc: Disc, turn = 0) =>
  wedgeGroups(disc, new Camera(940, 600, turn)).map(
    ({ wedges: [wedge] }) => `${wedge.name}: ${wedge.topics}`,
  );

test("thin ranges share the first one's start, the last one's end and their sum, but not across a topic", () => {
  expect(named(discOf("range", 400))).toEqual(["Aa – Dz: 36", "Ea – Jz: 54"]);
});

test("a longer row is cut evenly, and the same way at every turn", () => {
  for (const turn of [0, 1, 4]) {
    expect(named(discOf("range", 100), turn)).toEqual(["Aa – Dz: 36", "Ea – Gz: 27", "Ha – Jz: 27"]);
  }
});

test("where room is short, a run says where it starts, or at least how much it holds", () => {
  const [{ wedges }] = wedgeGroups(discOf("range", 400), new Camera(940, 600, 0));
  expect(wedges.map(({ name }) => name)).toEqual(["Aa – Dz", "Aa –", "36 topics"]);
});

test("generated groups are counted", () => {
  expect(named(discOf("group", 400))).toEqual(["4 groups: 36", "6 groups: 54"]);
});

test("wide wedges and folded topics stay by themselves", () => {
  expect([named(discOf("range", 20)), named(discOf("topic", 400))]).toEqual([[], []]);
});
