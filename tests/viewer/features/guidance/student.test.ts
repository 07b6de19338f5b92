import type { Guide, Topic } from "../../../../viewer/src/data/types";
import type { Portal } from "../../../../viewer/src/delivery/delivery";
import { serialise } from "../../../../viewer/src/features/guidance/record/format";
import { Student } from "../../../../viewer/src/features/guidance/student";
import type { Store } from "../../../../viewer/src/state/store";
import { asCourse, entry, guideOf, studyOf } from "./samples";

const KEY = "idisc:record:algebra";
const BOOK = guideOf(["one", " sets", "  union", "  subset", " maps", "  image"], "maps>sets");

let storage: Map<string, string>;
let listeners: ((event: { key: string | null }) => void)[];

beforeEach(() => {
  [storage, listeners] = [new Map(), []];
  vi.stubGlobal("addEventListener", (_: string, listener: (typeof listeners)[0]) => listeners.push(listener));
  vi.stubGlobal("localStorage", {
    getItem: (key: string) => storage.get(key) ?? null,
    setItem: (key: string, text: string) => storage.set(key, text),
    removeItem: (key: string) => storage.delete(key),
  });
});

afterEach(() => {
  vi.unstubAllGlobals();
  vi.useRealTimers();
});

async function tab({ guide = BOOK as Guide, course = true, portal = undefined as Portal | undefined } = {}) {
  const map = {
    title: "Algebra",
    course,
    prerequisites: guide.requires.length > 0,
    arrangements: [{ id: "usual" }],
    arrangement: "usual",
    revision: "1",
  };
  const source = { guide: vi.fn(async () => (course ? asCourse(guide) : guide)) };
  const store = {
    key: "algebra",
    view: { read: false },
    disc: { scene: { map } },
    delivery: { source, portal },
    observe: (fields: object) => fields,
    notify: vi.fn(),
  };
  const marked = vi.fn();
  const student = new Student(store as unknown as Store, (ask) => [ask({ marked })]);
  const update = async () => {
    student.update();
    for (let turn = 0; turn < 5; turn++) await null;
  };
  await update();
  const done = () => guide.ids.filter((_, order) => student.progress?.isDone(order));
  return { student, store, source, map, done, update, marked };
}

const topic = (id: string, size: number, ...hrefs: string[]) =>
  ({
    id,
    size,
    occurrences: [{ type: "Description", value: "Text" }, ...hrefs.map((href) => ({ href }))],
  }) as Topic;

const tellTabs = () => {
  for (const listener of listeners) listener({ key: KEY });
};

function platform(kept = "") {
  const portal = {
    capacity: 4096,
    kept,
    read: () => portal.kept,
    write: (text: string) => Boolean(Object.assign(portal, { kept: text })),
    report: vi.fn(),
  };
  return portal;
}

test("a mark fills with each new link, and the last one finishes the topic", async () => {
  const { student, done } = await tab();
  const union = topic("union", 1, "notes.html", "talk.mp4");
  await student.opened(union, "notes.html");
  await student.opened(union, "notes.html");
  expect(student.progress?.status(2)).toEqual({ state: "started", fill: 0.5 });
  await student.opened(union, "talk.mp4");
  expect(done()).toEqual(["union"]);
});

test("opening a chapter's own page does not finish the chapter", async () => {
  const { student } = await tab();
  await student.opened(topic("one", 6, "index.html"), "index.html");
  expect(student.progress?.status(0).state).toBe("started");
});

test("marking a section marks its parts and says what that made ready", async () => {
  const { student, done } = await tab();
  await student.mark("sets", true);
  expect(done()).toEqual(["sets", "union", "subset"]);
  expect(student.newlyReady).toEqual({ by: "sets", ids: ["image"] });
});

test("undoing a chapter spares what was done before", async () => {
  const { student, done } = await tab();
  await student.mark("union", true);
  await student.mark("one", true);
  await student.mark("one", false);
  expect(done()).toEqual(["union"]);
});

test("undoing a part undoes the wholes around it, and a whole that its parts finished can be undone", async () => {
  const { student, done } = await tab();
  await student.mark("one", true);
  await student.mark("image", false);
  expect(done()).toEqual(["sets", "union", "subset"]);
  await student.mark("image", true);
  await student.mark("one", false);
  expect(done()).toEqual([]);
});

test("nothing is recorded while guidance is off, and the switch is remembered", async () => {
  await (await tab()).student.switch(false);
  const { student, source } = await tab();
  await student.opened(topic("union", 1, "a"), "a");
  expect([student.on, student.hasRecord, source.guide.mock.calls]).toEqual([false, false, []]);
});

test("a map without prerequisites needs no guide until there is progress", async () => {
  const { student, source, update, done } = await tab({ guide: guideOf(["a", "b"]), course: false });
  expect([source.guide.mock.calls, storage.size]).toEqual([[], 0]);
  await student.mark("a", true);
  await update();
  expect(done()).toEqual(["a"]);
});

test("a guide that fails to come is asked for again later", async () => {
  vi.useFakeTimers();
  const { student, store, source, map, update } = await tab();
  map.revision = "2";
  source.guide.mockRejectedValueOnce(new Error("No server."));
  await update();
  await update();
  expect([student.progress, store.notify.mock.calls]).toEqual([
    null,
    [[expect.stringContaining("No server.")]],
  ]);
  vi.advanceTimersByTime(6000);
  await update();
  expect(student.progress?.total).toBe(6);
});

test("two tabs that have not heard of each other lose neither a mark nor an undo", async () => {
  const [one, other] = [await tab(), await tab()];
  await one.student.mark("union", true);
  await other.student.mark("image", true);
  await one.student.mark("union", false);
  await other.student.mark("subset", true);
  expect((await tab()).done()).toEqual(["subset", "maps", "image"]);
});

test("a write that another tab overtook is made again", async () => {
  const { student } = await tab();
  await student.mark("union", true);
  storage.set(KEY, serialise(studyOf({ image: entry() })));
  tellTabs();
  expect((await tab()).done()).toEqual(["union", "maps", "image"]);
});

test("erasing reaches the other tabs and leaves no topic in the storage", async () => {
  const [one, other] = [await tab(), await tab()];
  await other.student.mark("sets", true);
  await other.student.keepList("maps", true);
  await one.student.erase();
  tellTabs();
  expect([other.done(), other.student.hasRecord]).toEqual([[], false]);
  expect(storage.get(KEY)).not.toMatch(/sets|maps/);
});

test("the entries of topics that went missing are kept", async () => {
  await (await tab()).student.mark("union", true);
  await (await tab({ guide: guideOf(["new", "other"], "other>new") })).student.mark("new", true);
  expect((await tab()).done()).toEqual(["union"]);
});

test("a newer format is never overwritten", async () => {
  const newer = '{"kind":"i-disc progress","format":2}';
  storage.set(KEY, newer);
  const { student, done } = await tab();
  await student.erase();
  await student.mark("union", true);
  expect([storage.get(KEY), done(), student.storageWarning]).toEqual([
    newer,
    ["union"],
    expect.stringContaining("newer"),
  ]);
});

test("a damaged record is set aside, not lost", async () => {
  storage.set(KEY, '{"kind":"i-d');
  const { student } = await tab();
  expect(student.storageWarning).toContain("damaged");
  await student.mark("union", true);
  expect([storage.get("idisc:damaged:algebra"), (await tab()).done()]).toEqual(['{"kind":"i-d', ["union"]]);
});

test("full storage is said once, and progress lasts as long as the page", async () => {
  const { student, store, done } = await tab();
  localStorage.setItem = () => {
    throw new DOMException("", "QuotaExceededError");
  };
  await student.mark("union", true);
  await student.mark("image", true);
  expect(done()).toEqual(["union", "maps", "image"]);
  expect(store.notify.mock.calls).toEqual([[expect.stringMatching(/full.*will not be kept/)]]);
});

test("an import keeps topics that the map lacks, but refuses another map's record", async () => {
  const { student, done } = await tab();
  await expect(student.import(serialise(studyOf({ aria: entry() }), "Opera"))).rejects.toThrow("“Opera”");
  const said = await student.import(serialise(studyOf({ union: entry(), gone: entry() }), "Algebra"));
  expect(said).toMatch(/on 1 topic\. 1 topic that this map lacks/);
  expect([done(), [...student.study.topics.keys()]]).toEqual([["union"], ["gone", "union"]]);
});

test("a portal keeps the record in place of the browser, and hears of completion", async () => {
  const portal = platform();
  await (await tab({ portal })).student.mark("sets", true);
  const { student, done } = await tab({ portal });
  expect([done(), storage.size, portal.report.mock.lastCall]).toEqual([
    ["sets", "union", "subset"],
    0,
    [3, 6],
  ]);
  await student.mark("image", true);
  expect(portal.report.mock.lastCall).toEqual([6, 6]);
  await student.erase();
  expect((await tab({ portal })).done()).toEqual([]);
});

test("a portal's newer record is left alone, and so is the completion that it reported", async () => {
  const portal = platform("idisc2:later");
  await (await tab({ portal })).student.mark("union", true);
  expect([portal.kept, portal.report.mock.calls]).toEqual(["idisc2:later", []]);
});

test("a portal's refusal is said", async () => {
  const { student, store } = await tab({ portal: { ...platform(), write: () => false } });
  await student.mark("union", true);
  expect(store.notify.mock.lastCall).toEqual([expect.stringContaining("will not be kept")]);
});

describe("concepts found in the text", () => {
  const MARKED = guideOf(["one", " sets", "  term-union", " slides", " maps", "two"], "maps>slides");
  const FOUND = guideOf(
    [
      "one",
      " found-a",
      " sets",
      "  term-union",
      "  found-b",
      " slides",
      "  found-c",
      " maps",
      "two",
      " found-d",
    ],
    "maps>slides",
  );

  async function standing(
    guide: Guide,
    work: (student: Student, guide: Guide) => Promise<unknown>,
    kept = "",
  ) {
    const portal = platform(kept);
    const { student } = await tab({ guide, portal });
    await work(student, guide);
    const progress = student.progress as NonNullable<Student["progress"]>;
    const orders = MARKED.ids.map((id) => guide.ids.indexOf(id));
    return {
      kept: portal.kept,
      score: portal.report.mock.lastCall,
      states: orders.map((order) => [progress.status(order), progress.tally(order)]),
      next: progress.next(9).map((order) => guide.ids[order]),
    };
  }
  const open = (id: string) => (student: Student, guide: Guide) =>
    student.opened(topic(id, guide.sizes[guide.ids.indexOf(id)], "talk.pdf#page=2"), "talk.pdf#page=2");

  test.each(MARKED.ids)("change nothing about opening or ticking off %s", async (id) => {
    for (const work of [open(id), (student: Student) => student.mark(id, true)]) {
      const before = await standing(MARKED, work);
      expect(await standing(FOUND, work)).toEqual(before);
      const resumed = (guide: Guide) => standing(guide, async () => {}, before.kept);
      expect(await resumed(FOUND)).toEqual(await resumed(MARKED));
    }
  });

  test("leave a unit that holds only them a lesson, which its link finishes", async () => {
    const { score, next } = await standing(FOUND, open("slides"));
    expect([score, next]).toEqual([
      [1, 6],
      ["sets", "maps", "two"],
    ]);
  });

  test("are not recorded when they are opened", async () => {
    const { student } = await tab({ guide: FOUND });
    await student.opened({ ...topic("found-c", 1, "talk.pdf"), found: true }, "talk.pdf");
    expect(student.hasRecord).toBe(false);
  });
});

test("other features hear of marks that the student makes, but not of merged ones", async () => {
  const { student, marked, done } = await tab();
  student.merge(serialise(studyOf({ image: entry() })), true);
  expect(done()).toContain("image");
  await student.mark("sets", true);
  await student.mark("union", false);
  expect(marked.mock.calls).toEqual([
    [["sets", "union", "subset"], true],
    [["sets", "union"], false],
  ]);
});

test("a copy that a newer release wrote is refused, and a damaged one is written over", async () => {
  const { student } = await tab();
  await student.mark("union", true);
  const own = serialise(student.study);
  expect(() => student.merge(own.replace('"format":1', '"format":2'), false)).toThrow("newer version");
  expect(student.merge("{", false)).toBe(own);
});

test("a record that has moved to its tab leaves the browser's alone, also after a reload", async () => {
  const own = new Map<string, string>();
  vi.stubGlobal("sessionStorage", {
    getItem: (key: string) => own.get(key) ?? null,
    setItem: (key: string, text: string) => own.set(key, text),
    removeItem: (key: string) => own.delete(key),
  });
  const { student } = await tab();
  await student.mark("union", true);
  const browsers = storage.get(KEY);
  student.moveToTab();
  await student.mark("subset", true);
  const reloaded = await tab();
  expect(reloaded.done()).toEqual(["subset"]);
  reloaded.student.remove();
  expect((await tab()).done()).toEqual([]);
  expect(storage.get(KEY)).toBe(browsers);
});
