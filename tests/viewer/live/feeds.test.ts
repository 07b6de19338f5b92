import { Leader, watchActivity, watchLead } from "../../../viewer/src/live/feeds";
import type { Live } from "../../../viewer/src/live/live";

const NOBODY = { view: null, session: null };
const ROSES = { view: "?topic=rose", session: "a" };

/** A server that answers with `news`, or fails with `code`, over either way. */
function server(connected: boolean) {
  const state = { news: NOBODY as object, code: null as string | null };
  const requests: { method: string; path: string; body: unknown; credential?: string }[] = [];
  vi.stubGlobal("fetch", async (url: URL, { method = "GET", body, headers }: RequestInit) => {
    const credential = (headers as Record<string, string>).Authorization;
    requests.push({ method, path: url.pathname, body: JSON.parse(String(body ?? null)), credential });
    const failure = state.code && { error: "No.", code: state.code };
    return { ok: !failure, json: async () => failure ?? state.news };
  });
  const live = {
    address: new URL("https://example.edu/maps/beds/"),
    connected,
    hearers: new Set<(pushed?: unknown) => void>(),
    call: vi.fn(async () => state.news),
  };
  const tell = (pushed?: unknown) => {
    for (const hear of live.hearers) hear(pushed);
  };
  return { state, requests, socket: live, live: live as unknown as Live, tell };
}

const pass = (seconds: number) => vi.advanceTimersByTimeAsync(1000 * seconds);

beforeEach(() => {
  vi.useFakeTimers();
  vi.stubGlobal("document", { hidden: false });
  vi.stubGlobal("addEventListener", () => {});
});

afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllGlobals();
});

test("with a socket nothing is polled, and only the class's own news is heard", async () => {
  const { live, requests, tell } = server(true);
  const heard: unknown[] = [];
  watchLead(live, "c1", (lead) => heard.push(lead));
  await pass(20);
  tell({ feed: "lead", classId: "c2", news: { view: "?topic=weed", session: "b" } });
  tell({ feed: "activity", classId: "c1", news: { version: "1" } });
  tell({ feed: "lead", classId: "c1", news: ROSES });
  expect([heard, requests]).toEqual([[NOBODY, ROSES], []]);
});

test("without a socket a change is heard within a second, and once", async () => {
  const { live, state, requests } = server(false);
  const listener = vi.fn();
  const stop = watchActivity(live, "c1", "secret", listener);
  await pass(5);
  state.news = { version: "2" };
  await pass(1);
  expect(listener).toHaveBeenCalledTimes(2);
  expect(requests[0]).toMatchObject({
    path: "/api/maps/beds/classes/c1/activity",
    credential: "Bearer secret",
  });
  stop();
  const asked = requests.length;
  await pass(60);
  expect(requests).toHaveLength(asked);
});

test("a socket that is lost gives way to polling, and is subscribed to again when it is back", async () => {
  const { live, socket, state, requests, tell } = server(true);
  const heard: unknown[] = [];
  watchLead(live, "c1", (lead) => heard.push(lead));
  await pass(1);
  [socket.connected, state.news] = [false, ROSES];
  tell();
  await pass(0.1);
  expect(heard).toEqual([NOBODY, ROSES]);
  socket.connected = true;
  tell();
  await pass(30);
  expect([requests.length, socket.call.mock.calls.length]).toEqual([1, 2]);
});

test("a student stops following while the server stays out of reach", async () => {
  const { live, state } = server(false);
  const [heard, troubles]: unknown[][] = [[], []];
  state.news = ROSES;
  watchLead(
    live,
    "c1",
    (lead) => heard.push(lead),
    (error) => troubles.push(error?.code),
  );
  await pass(0.5);
  state.code = "record-away";
  await pass(10);
  state.code = null;
  await pass(40);
  expect(heard).toEqual([ROSES, NOBODY, ROSES]);
  expect([troubles[0], troubles.at(-1)]).toEqual(["record-away", undefined]);
});

test("a leader sends the last of many views, repeats it, and ends the lead after it", async () => {
  const { live, requests } = server(false);
  const leader = new Leader(live, "c1", "secret");
  for (let turn = 0; turn < 50; turn++) leader.show(`?turn=${turn}`);
  await pass(6);
  leader.show("?turn=90");
  leader.stop();
  await pass(60);
  expect(requests.map(({ method, body }) => ({ method, ...(body as object) }))).toMatchObject([
    { method: "PUT", view: "?turn=0", begins: true },
    { method: "PUT", view: "?turn=49", begins: false },
    { method: "PUT", view: "?turn=49" },
    { method: "PUT", view: "?turn=90" },
    { method: "DELETE" },
  ]);
});

test("a leader from whom another has taken over says so and falls silent", async () => {
  const { live, state, requests } = server(false);
  const onError = vi.fn();
  const leader = new Leader(live, "c1", "secret", onError);
  leader.show("?turn=1");
  await pass(1);
  state.code = "clash";
  await pass(60);
  expect([requests.length, onError.mock.calls.map(([error]) => error.code)]).toEqual([2, ["clash"]]);
});
