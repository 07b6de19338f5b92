import { Disc } from "../../../viewer/src/geometry/disc";
import { MOST_REHEARSED, rehearse } from "../../../viewer/src/stage/rehearsal";
import { emphasisOf, numbered, sceneOf } from "../scenes";

vi.mock("../../../viewer/src/stage/overlay", () => ({
  Overlay: class {
    show() {}
  },
}));
afterEach(() => vi.unstubAllGlobals());

const leaves = numbered("p", 400);
const scene = sceneOf(
  { a: ["lone", "hub"], b: leaves },
  leaves.slice(0, 9).map((id) => [0, "hub", id]),
);

function stage({ counts = {}, mouse = true } = {}) {
  const waiting = new Set<IdleRequestCallback>();
  vi.stubGlobal("window", globalThis);
  vi.stubGlobal("matchMedia", () => ({ matches: !mouse }));
  vi.stubGlobal("requestIdleCallback", (callback: IdleRequestCallback) => waiting.add(callback) && callback);
  vi.stubGlobal("cancelIdleCallback", (callback: IdleRequestCallback) => waiting.delete(callback));
  const picture = { emphasis: emphasisOf(scene, { counts }), marks: { strokes: [], labels: [] } };
  const rehearsed: string[] = [];
  const stop = rehearse(new Disc(scene), (id) => {
    rehearsed.push(id);
    return picture;
  });
  const idle = (timeRemaining: () => number) => {
    for (const callback of [...waiting]) {
      waiting.delete(callback);
      callback({ didTimeout: false, timeRemaining });
    }
  };
  return { rehearsed, waiting, idle, stop };
}

test("the costliest hovers come first, and then the page is left in peace", () => {
  const { rehearsed, waiting, idle } = stage();
  idle(() => 50);
  expect(rehearsed.slice(0, 3)).toEqual(["b", "hub", "a"]);
  expect([rehearsed.length, waiting.size]).toEqual([MOST_REHEARSED, 0]);
});

test("fewer are rehearsed where a search fills every picture", () => {
  const { rehearsed, waiting, idle } = stage({ counts: Object.fromEntries(leaves.map((id) => [id, 1])) });
  idle(() => 50);
  expect([rehearsed.length, waiting.size]).toEqual([126, 0]);
});

test("it leaves a short idle time alone, goes on where it stopped, and can be called off", () => {
  const { rehearsed, waiting, idle, stop } = stage();
  idle(() => 5);
  expect(rehearsed).toEqual([]);
  for (const most of [1, 3]) idle(() => (rehearsed.length < most ? 14 : 0));
  stop();
  expect([rehearsed, waiting.size]).toEqual([["b", "hub", "a"], 0]);
});

test("nothing is rehearsed on a device that cannot hover", () => {
  expect(stage({ mouse: false }).waiting.size).toBe(0);
});
