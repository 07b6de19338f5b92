import { bookmark, findRuntime, Session } from "../../../viewer/src/offline/scorm";

function runtime(values = {}) {
  const state = { values, commits: 0, finishes: 0 };
  return Object.assign(state, {
    LMSInitialize: () => "true",
    LMSGetValue: (element) => values[element] ?? "",
    LMSSetValue: (element, value) => Boolean(Object.assign(values, { [element]: value })),
    LMSCommit: () => state.commits++,
    LMSFinish: () => state.finishes++,
  });
}

function frame(properties = {}) {
  const made = { opener: null, ...properties };
  made.parent ??= made;
  return made;
}

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

test("the runtime is found beyond a frame of another origin, and around the opener", () => {
  const API = runtime();
  const foreign = Object.defineProperty(frame({ parent: frame({ API }) }), "API", {
    get() {
      throw new Error("Blocked");
    },
  });
  expect(findRuntime(frame({ parent: frame({ opener: foreign }) }))).toBe(API);
});

test("windows that opened each other have no runtime", () => {
  const one = frame();
  one.opener = frame({ opener: one });
  expect(findRuntime(one)).toBeNull();
});

test("a long view is cut to 255 characters and keeps its branch and latest topic", () => {
  const topics = Array.from({ length: 40 }, (_, at) => `topic=topic-${at}`).join("&");
  const kept = bookmark(`?${topics}&root=trees&off=uses`);
  expect(kept.length).toBeLessThanOrEqual(255);
  expect(kept).toMatch(/topic=topic-39&root=trees$/);
  expect(bookmark(`?topic=heap&q=${"ü".repeat(100)}`)).toBe("?topic=heap");
  expect(bookmark(`?by=${"x".repeat(300)}`)).toBe("?");
});

test("a record beyond 4,096 characters is not sent", () => {
  const session = new Session(runtime());
  expect(session.write("x".repeat(4096))).toBe(true);
  expect(session.write("y".repeat(4097))).toBe(false);
  expect(session.read()).toBe("x".repeat(4096));
});

test("a completion is never taken back", () => {
  const portal = runtime({ "cmi.core.lesson_status": "completed", "cmi.core.score.raw": "100" });
  new Session(portal).report(1, 3);
  expect(portal.values).toMatchObject({ "cmi.core.lesson_status": "completed", "cmi.core.score.raw": "100" });
});

test("many views make one commit, and a record does not wait for it", () => {
  const portal = runtime();
  const session = new Session(portal);
  for (let turn = 0; turn < 50; turn++) session.viewed(`?turn=${turn}`);
  vi.advanceTimersByTime(5000);
  expect(portal.commits).toBe(1);
  session.viewed("?turn=90");
  session.write("record");
  vi.advanceTimersByTime(200);
  expect(portal.commits).toBe(2);
});

test("a session ends once, with its time, and takes nothing afterwards", () => {
  const portal = runtime();
  const session = new Session(portal);
  vi.advanceTimersByTime(3_725_000);
  session.finish();
  session.finish();
  expect([portal.finishes, portal.values["cmi.core.session_time"]]).toEqual([1, "01:02:05"]);
  expect(session.write("late")).toBe(false);
});

test("a portal that has gone away refuses the record", () => {
  const portal = runtime();
  const session = new Session(portal);
  portal.LMSSetValue = () => {
    throw new Error("Closed");
  };
  expect(session.write("record")).toBe(false);
});
