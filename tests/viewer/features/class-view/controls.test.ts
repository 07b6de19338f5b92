import { Latest } from "../../../../viewer/src/features/class-view/latest";
import { Grid, WIDTH } from "../../../../viewer/src/features/class-view/pane/grid";
import { NOW, Replay } from "../../../../viewer/src/features/class-view/replay";

const store = { observe: <Fields>(fields: Fields) => fields };

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

test("one request is under way at a time, and only the newest wish is next", async () => {
  const [latest, asked] = [new Latest<number>(store), [] as number[]];
  const ask = (value: number) => {
    asked.push(value);
    return new Promise<number>((resolve) => setTimeout(resolve, 10, value));
  };
  for (const value of [1, 2, 3, 3]) latest.want([value], () => ask(value));
  await vi.advanceTimersByTimeAsync(10);
  expect(latest.value).toBe(1);
  await vi.runAllTimersAsync();
  expect([asked, latest.value]).toEqual([[1, 3], 3]);
});

test("news waits until the server has rested from a slow reply, but a new question does not", async () => {
  const latest = new Latest<void>(store);
  const ask = vi.fn(() => new Promise<void>((resolve) => setTimeout(resolve, 200)));
  latest.want(["a"], ask, 1);
  latest.want(["a"], ask, 2);
  await vi.advanceTimersByTimeAsync(790);
  expect(ask).toHaveBeenCalledTimes(1);
  await vi.advanceTimersByTimeAsync(220);
  expect(ask).toHaveBeenCalledTimes(2);
  latest.want(["b"], ask, 2);
  expect(ask).toHaveBeenCalledTimes(3);
});

test("a costly reply rests for longer, but only as long as it was slow", async () => {
  const latest = new Latest<void>(store, { times: 20, longestMs: 10_000 });
  const ask = vi.fn(() => new Promise<void>((resolve) => setTimeout(resolve, 20)));
  latest.want([], ask, 1);
  latest.want([], ask, 2);
  await vi.advanceTimersByTimeAsync(410);
  expect(ask).toHaveBeenCalledTimes(1);
  await vi.advanceTimersByTimeAsync(20);
  expect(ask).toHaveBeenCalledTimes(2);
});

test("a failure keeps the last value and is tried again, and a reply to a dropped wish is not taken", async () => {
  const latest = new Latest<string>(store);
  latest.want([1], async () => "old");
  latest.want([2], vi.fn().mockRejectedValueOnce("away").mockResolvedValue("new"));
  await vi.advanceTimersByTimeAsync(1);
  expect([latest.value, latest.error]).toEqual(["old", "away"]);
  await vi.runAllTimersAsync();
  expect([latest.value, latest.error]).toEqual(["new", null]);
  latest.want([3], async () => "late");
  latest.drop();
  await vi.runAllTimersAsync();
  expect(latest.value).toBeNull();
});

test("playing waits for its frames, shows each of them, and ends in the present", () => {
  let loaded = false;
  const replay = new Replay(store, () => loaded);
  replay.play();
  vi.advanceTimersByTime(5000);
  expect(replay.step).toBe(0);
  loaded = true;
  const shown = new Set<number>();
  while (replay.playing) {
    shown.add(replay.frame(40));
    vi.advanceTimersToNextTimer();
  }
  expect([...shown]).toEqual([...Array(40).keys()]);
  expect([replay.step, replay.frame(40)]).toEqual([NOW, -1]);
});

test.each([1, 30, 2000])("each of %i students has a cell within a small picture", (count) => {
  const grid = new Grid(count);
  const { columns, size } = grid;
  expect(grid.height).toBeLessThan(210);
  for (const cell of [0, count - 1]) {
    const [x, y] = [cell % columns, Math.floor(cell / columns)].map((place) => (place + 0.5) * size);
    expect(grid.at({ x, y })).toBe(cell);
  }
  expect([grid.at({ x: WIDTH + 1, y: 1 }), grid.at({ x: 1, y: grid.height + 1 })]).toEqual([-1, -1]);
  expect(["ArrowDown", "End", "a"].map((key) => grid.step(-1, key))).toEqual([0, count - 1, undefined]);
});
