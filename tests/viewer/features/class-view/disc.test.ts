import { byShare, byWeek } from "../../../../viewer/src/features/class-view/disc/colours";
import { badgesOf, hatching, placesOfTotals } from "../../../../viewer/src/features/class-view/disc/marks";
import { openingsOf, WeekScale, weave } from "../../../../viewer/src/features/class-view/disc/weeks";
import { type Figures, stuckEnd } from "../../../../viewer/src/features/class-view/figures";
import { notable } from "../../../../viewer/src/features/class-view/pane/topic-figures";
import { NEUTRAL, STEPS } from "../../../../viewer/src/features/scale";
import { apart, Camera } from "../../../../viewer/src/geometry/camera";
import { channels } from "../../../../viewer/src/geometry/colours";
import { Disc } from "../../../../viewer/src/geometry/disc";
import { numbered, sceneOf } from "../../scenes";

const disc = new Disc(sceneOf({ A: ["a", "b"], B: ["c", "d"] }));
const large = new Disc(sceneOf({ A: numbered("a", 750), B: numbered("b", 750) }));
const camera = new Camera(900, 600, 0);
const opened = [20, 20, 5, 10, 0, null];
const figures: Figures = { disc, totals_only: true, n: 20, opened, done: opened, stuck: opened };

test("a withheld figure is hatched, and is not coloured as nobody is", () => {
  const { colours, withheld } = byShare(disc, "light", figures, "opened", 1);
  const { blue } = STEPS.light;
  expect(colours).toEqual([blue[4], blue[4], blue[1], blue[2], NEUTRAL.light.zero, NEUTRAL.light.none]);
  expect(withheld).toEqual([5]);
  const ends = hatching(disc, camera, "light", withheld).path.slice(1).split(/[ML]/);
  expect(ends.length).toBeGreaterThan(20);
  for (const [x, y] of ends.map((end) => end.split(" ").map(Number))) {
    const { angle } = camera.unproject(x, y, disc.band(5).top);
    expect(Math.cos(angle - 1.75 * Math.PI)).toBeGreaterThan(Math.cos(Math.PI / 4 + 0.01));
  }
});

test("another disc is coloured by its topics' ids until it has figures of its own", () => {
  const branch = new Disc(sceneOf({ B: ["c", "new"] }));
  const { colours, withheld } = byShare(branch, "light", figures, "opened", 1);
  expect(colours).toEqual([STEPS.light.blue[2], NEUTRAL.light.zero, NEUTRAL.light.none]);
  expect(withheld).toEqual([]);
});

test("the scale for stuck ends just above the largest share, whatever the first few did", () => {
  expect(stuckEnd([[0, 8, null]], [100])).toBe(0.1);
  expect(stuckEnd([[1], [20], [3]], [1, 100, 100])).toBe(0.25);
  expect(stuckEnd([[]], [null])).toBe(0.05);
});

test("the pane speaks of the last chapter that half of the class has opened", () => {
  expect(notable(figures)).toEqual({ index: 3, why: "reached" });
  expect(notable({ ...figures, n: 100 })).toEqual({ index: 0, why: "mostOpened" });
  expect(notable({ ...figures, opened: [0, 0, 0, null, 0, 0] }).why).toBeNull();
});

test.each([
  [1, ["1"]],
  [3, ["1", "2", "3"]],
  [15, ["1–3", "4–6", "7–9", "10–12", "13–15"]],
  [9, ["1–2", "3–4", "5–6", "7–8", "9"]],
])("a term of %i weeks has a colour for each of %j", (count, texts) => {
  const scale = new WeekScale(count);
  expect(scale.runs.map(({ text }) => text)).toEqual(texts);
  expect(new Set(scale.runs.map(({ colour }) => colour)).size).toBe(texts.length);
  expect(scale.colour(count - 1)).toBe(scale.runs.at(-1)?.colour);
});

test("a blend has the colour of the mean week, and is paler the more the weeks differ", () => {
  const scale = new WeekScale(7);
  const weeks = [[0, 0, 10], [5, 0, 0, 0, 5], [], [], [], []];
  const given = { ...figures, totals_only: false, weeks } as Parameters<typeof byWeek>[2];
  const [together, spread, nobody] = byWeek(disc, "light", given, scale, false).colours;
  expect(openingsOf(weeks[1])).toEqual({ total: 10, mean: 2, spread: 2 });
  expect([together, nobody]).toEqual([scale.colour(2), NEUTRAL.light.zero]);
  expect(Math.min(...channels(spread))).toBeGreaterThan(Math.min(...channels(together)) + 40);
});

test("a weave shows each week as often as students opened in it, and the same each time", () => {
  const scale = new WeekScale(3);
  const woven = () => weave(disc, scale, (index) => (index === 1 ? [30, null, 10] : []));
  const tiles = woven();
  const share = (week: number) =>
    tiles.filter(({ colour }) => colour === scale.colour(week)).length / tiles.length;
  expect([share(0), share(1), share(2)]).toEqual([expect.closeTo(0.75, 1), 0, expect.closeTo(0.25, 1)]);
  expect(tiles.every(({ start, end }) => start >= 0 && end <= Math.PI / 2)).toBe(true);
  expect(woven()).toEqual(tiles);
});

test("the weave of the largest disc fits into a request for a frame", () => {
  expect(weave(large, new WeekScale(2), () => [1, 1]).length).toBeLessThanOrEqual(3000);
});

test("marks that would touch are joined, and no student is lost", () => {
  const places = new Map(large.segments.map(({ id }, at) => [id, 1 + (at % 3)]));
  const badges = badgesOf(large, camera, places);
  expect(badges.reduce((sum, { count }) => sum + count, 0)).toBe(3003);
  expect(badges.length).toBeGreaterThan(30);
  for (const [at, badge] of badges.entries())
    for (const other of badges.slice(at + 1)) expect(apart(badge, other)).toBeGreaterThan(8);
});

test("with totals only, students are marked where the server gives a figure, and once", () => {
  expect([...placesOfTotals(disc, [10, 10, null, 5, null, null])]).toEqual([
    ["a", 10],
    ["B", 5],
  ]);
});
