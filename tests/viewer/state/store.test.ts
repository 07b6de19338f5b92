import { SourceError } from "../../../viewer/src/data/errors";
import type { Scene } from "../../../viewer/src/data/types";
import type { Delivery } from "../../../viewer/src/delivery/delivery";
import { Change } from "../../../viewer/src/state/observable-state";
import { Store } from "../../../viewer/src/state/store";
import { parseView } from "../../../viewer/src/state/view";
import { sceneOf } from "../scenes";

const tick = () => new Promise((resolve) => setTimeout(resolve));
const missing = () => new SourceError("No such topic.", "no-such-topic");

function sceneFor(root: string | null, families: Record<string, string[]>): Scene {
  const scene = sceneOf(families);
  return { ...scene, root, map: { ...scene.map, arrangements: [] } };
}

async function opened(address = "") {
  const scenes = new Map([
    [null, sceneFor(null, { fruit: ["apple", "pear"], nuts: ["pecan"] })],
    ["nuts", sceneFor("nuts", { nuts: ["pecan"] })],
  ]);
  const source = {
    scene: vi.fn(async (root: string | null) => scenes.get(root) ?? Promise.reject(missing())),
    topic: vi.fn(
      async (id: string) =>
        scenes.get(null)?.segments.find((it) => it.id === id) ?? Promise.reject(missing()),
    ),
    search: async (pattern: string) => ({ total: pattern.length, results: [], counts: {} }),
    find: async () => ({ total: 0, results: [], corrected: null, suggestions: [] }),
  };
  const listener = { changed: vi.fn(), stepped: vi.fn() };
  const store = new Store({ key: "food", source } as unknown as Delivery, null, listener);
  await store.show(parseView(address));
  await tick();
  listener.changed.mockClear();
  listener.stepped.mockClear();
  return { store, source, scenes, ...listener };
}

beforeEach(() => vi.stubGlobal("navigator", { languages: ["en"] }));

afterEach(() => {
  vi.unstubAllGlobals();
  vi.useRealTimers();
});

test("changes made together are announced once, when all of them are in place", async () => {
  const { store, changed } = await opened();
  store.turnTo(1);
  store.switchTypes(["type0"]);
  store.notify("Saved.");
  expect(changed).not.toHaveBeenCalled();
  await tick();
  expect(changed.mock.calls).toEqual([[Change.All]]);
});

test("state cannot be assigned from outside, and an earlier view stays as it was", async () => {
  const { store } = await opened();
  const before = store.view;
  for (const name of ["view", "disc", "hovered", "notice", "loading"])
    expect(Reflect.set(store, name, null)).toBe(false);
  store.toggle("apple");
  expect([before.topics, store.view.topics]).toEqual([[], ["apple"]]);
});

test("observed state is announced when a field gets another value, and only then", async () => {
  const { store, changed } = await opened();
  const state = store.observe({ unfolded: false });
  state.unfolded = false;
  await tick();
  expect(changed).not.toHaveBeenCalled();
  state.unfolded = true;
  await tick();
  expect([state.unfolded, changed.mock.calls]).toEqual([true, [[Change.All]]]);
});

test("a hover is announced as only that, unless something else changed with it", async () => {
  const { store, changed } = await opened();
  vi.useFakeTimers();
  store.hover("apple");
  await null;
  store.hover("pear");
  store.turnTo(1);
  await null;
  expect(changed.mock.calls).toEqual([[Change.Hover], [Change.All]]);
});

test("of the topics that a pointer sweeps over, only the one it rests on is asked about, for the panel alone", async () => {
  const { store, source, changed } = await opened();
  vi.useFakeTimers();
  for (const id of ["apple", "pear", "pecan"]) store.hover(id);
  await vi.runAllTimersAsync();
  expect(source.topic.mock.calls.map(([id]) => id)).toEqual(["pecan"]);
  expect(store.details.known("pecan")?.name).toBe("pecan");
  expect(changed.mock.calls).toEqual([[Change.Hover], [Change.Panel]]);
});

test("a click replaces the last topic, and a second click lets go of it", async () => {
  const { store } = await opened("?topic=pecan");
  store.toggle("apple");
  store.toggle("pear");
  expect(store.view.topics).toEqual(["pear"]);
  store.toggle("pear");
  expect(store.view.topics).toEqual([]);
});

test("pinned topics stay through clicks, also on themselves, until they are unpinned", async () => {
  const { store } = await opened();
  store.toggle("apple");
  store.togglePin("pear");
  store.toggle("pecan");
  expect(store.view).toMatchObject({ topics: ["apple", "pear", "pecan"], pins: ["apple", "pear"] });
  store.toggle("apple");
  store.toggle("apple");
  expect(store.view.topics).toEqual(["pear", "apple"]);
  store.unpin("apple");
  store.toggle("pecan");
  expect(store.view).toMatchObject({ topics: ["pear", "pecan"], pins: ["pear"] });
});

test("an address may give a name for an id, and the author's own topic of that spelling comes first", async () => {
  const { store, source } = await opened();
  const results = [
    { id: "apple", name: "C++ (new)", found: true },
    { id: "pecan", name: "c++ (new)" },
    { id: "pear", name: "C++ (new)" },
  ];
  source.search = vi.fn(async () => ({ total: 3, results, counts: {} }));
  await store.show(parseView(`?topic=${encodeURIComponent("C++ (new)")}`));
  expect(source.search.mock.calls[0][0]).toBe("^C\\+\\+ \\(new\\)$");
  expect([store.view.topics, store.notice]).toEqual([["pear"], null]);
  await store.visit("C++ (new)", true);
  expect(store.view.topics).toEqual(["pear"]);
});

test("following a link replaces the topic of the last link, and leaves pinned ones", async () => {
  const { store } = await opened();
  store.togglePin("apple");
  await store.visit("pear");
  await store.visit("pecan");
  expect(store.view.topics).toEqual(["apple", "pecan"]);
  expect(store.recent.visits.map(({ id }) => id)).toEqual(["pecan", "pear", "apple"]);
});

test("Back undoes a selection and the start of a search, but not each turn or letter", async () => {
  const { store, stepped } = await opened();
  store.toggle("apple");
  store.turnTo(2);
  await store.find("p");
  await store.find("pe");
  expect(stepped.mock.calls.flat()).toEqual(["new", "same", "new", "same"]);
});

test("an address with a topic and a search finds its hits, also on the disc that is already shown", async () => {
  const { store } = await opened();
  await store.show(parseView("?topic=pear&q=pec"));
  await store.search.settled();
  expect(store.search.found?.total).toBe(3);
});

test("an address that is out of date shows what is left, and says so", async () => {
  const branch = (await opened("?root=gone")).store;
  expect([branch.view.root, branch.notice]).toEqual([null, expect.stringContaining("not in this map")]);
  const topic = (await opened("?topic=gone&topic=pear")).store;
  expect([topic.view.topics, topic.notice]).toEqual([["pear"], expect.stringContaining("“gone”")]);
});

test("a slow branch does not replace one that was opened after it", async () => {
  const { store, source, scenes } = await opened();
  source.scene.mockImplementationOnce(() => tick().then(() => scenes.get("nuts") as Scene));
  await Promise.all([store.open("nuts"), store.open(null)]);
  expect([store.view.root, store.loading]).toEqual([null, false]);
});

test("a branch that fails to load leaves the disc as it is, and can be tried again", async () => {
  const { store, source } = await opened();
  source.scene.mockRejectedValueOnce(new Error("The server cannot be reached."));
  await store.open("nuts");
  expect([store.view.root, store.failure, store.notice]).toEqual([
    null,
    null,
    "The server cannot be reached.",
  ]);
  await store.open("nuts");
  expect([store.view.root, store.notice]).toEqual(["nuts", null]);
});
