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

/** As Moodle's: a commit sends what has changed since the last one, whether or not that arrived. */
function moodle(stored = { "cmi.core.lesson_status": "not attempted" }) {
  const portal = Object.assign(runtime({ ...stored }), { stored, answers: [] });
  let sent = { ...stored };
  portal.LMSCommit = () => {
    portal.commits++;
    const changed = Object.entries(portal.values).filter(([element, value]) => sent[element] !== value);
    sent = { ...portal.values };
    const answer = portal.answers.shift() ?? "true";
    if (answer instanceof Error) throw answer;
    if (answer === "true") Object.assign(stored, Object.fromEntries(changed));
    return answer;
  };
  return portal;
}

const FINISHED = {
  "cmi.suspend_data": "second",
  "cmi.core.lesson_status": "completed",
  "cmi.core.score.raw": "100",
  "cmi.core.lesson_location": "?topic=heap",
  "cmi.core.exit": "suspend",
};

function finishing(portal) {
  const [session, heard] = [new Session(portal), []];
  session.watch((failing) => heard.push(failing));
  session.write("first");
  session.report(1, 2);
  vi.advanceTimersByTime(200);
  session.write("second");
  session.report(2, 2);
  session.viewed("?topic=heap");
  vi.advanceTimersByTime(200);
  return { session, heard };
}

test.each([
  [["true", "false"]],
  [["true", new Error("Offline")]],
  [["false", "false", "false"]],
  [["true", "false", "true", "false", "false"]],
])("what a failed commit lost reaches Moodle later, and the student hears of both: %j", (answers) => {
  const portal = Object.assign(moodle(), { answers });
  const { heard } = finishing(portal);
  expect(heard).toEqual([true]);
  expect(portal.values).toMatchObject(FINISHED);
  vi.advanceTimersByTime(60_000);
  expect(portal.stored).toMatchObject(FINISHED);
  expect(heard).toEqual([true, false]);
  expect(vi.getTimerCount()).toBe(0);
});

test("leaving the page tries once more", () => {
  const portal = Object.assign(moodle(), { answers: ["true", "false"] });
  finishing(portal).session.finish();
  expect(portal.stored).toMatchObject(FINISHED);
});

test("a portal that stays away is asked twice a minute, and keeps what it had", () => {
  const portal = Object.assign(moodle(), { answers: ["true", ...Array(100).fill("false")] });
  finishing(portal);
  vi.advanceTimersByTime(600_000);
  expect(portal.commits).toBeLessThan(30);
  expect(portal.stored).toMatchObject({ "cmi.suspend_data": "first", "cmi.core.score.raw": "50" });
});

test("without a score, only completion is reported", () => {
  const portal = runtime();
  new Session(portal, false).report(2, 2);
  expect(Object.keys(portal.values).filter((element) => element.includes("score"))).toEqual([]);
  expect(portal.values["cmi.core.lesson_status"]).toBe("completed");
});
