import { apiUrl, ServerSource } from "../../../viewer/src/data/server";

const MAP = new URL("https://example.edu/disc/maps/two%20beds/?topic=rose");
const SCENE = { root: null, map: { revision: "1" } };
const json = (body: unknown, status = 200) => new Response(JSON.stringify(body), { status });

/** Makes fetch give these replies in turn; null is a connection that fails. */
function replies(...queue: (Response | null)[]) {
  const fetch = vi.fn(async (_: URL) => queue.shift() ?? Promise.reject(new TypeError("Failed to fetch")));
  vi.stubGlobal("fetch", fetch);
  return fetch;
}

async function settled<T>(asking: Promise<T>): Promise<T | Error> {
  const outcome = asking.catch((error: Error) => error);
  await vi.runAllTimersAsync();
  return outcome;
}

beforeEach(() => {
  vi.useFakeTimers();
  vi.stubGlobal("navigator", { languages: ["de-CH", "de"] });
});

afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllGlobals();
});

test("an address keeps the prefix, with or without the page's closing slash", () => {
  for (const page of [MAP, new URL("https://example.edu/disc/maps/two%20beds")]) {
    expect(apiUrl(page, "search", { q: "C++ & \ud800", root: null, offset: 0 }).href).toBe(
      "https://example.edu/disc/api/maps/two%20beds/search?q=C%2B%2B%20%26%20%EF%BF%BD&offset=0",
    );
  }
});

test("the browser's own languages are left to its Accept-Language header", async () => {
  const fetch = replies(json(SCENE), json(SCENE), json(SCENE));
  for (const lang of [undefined, "de-CH,de", "it"]) await new ServerSource(MAP).scene(null, { lang });
  expect(fetch.mock.calls.map(([url]) => url.search)).toEqual(["?lang=auto", "?lang=auto", "?lang=it"]);
});

test("a scene is waited for while its map loads, with word of the progress", async () => {
  replies(...[0.2, 0.9].map((fraction) => json({ text: "Reading", fraction }, 202)), json(SCENE));
  const heard: unknown[] = [];
  const source = new ServerSource(MAP, { onProgress: (_, fraction) => heard.push(fraction) });
  expect(await settled(source.scene(null, {}))).toEqual(SCENE);
  expect(heard).toEqual([0.2, 0.9]);
});

test("a replica that drops out, even in mid-reply, is ridden out", async () => {
  replies(null, new Response("Bad gateway", { status: 502 }), new Response('{"for'), json(SCENE));
  expect(await settled(new ServerSource(MAP).scene(null, {}))).toEqual(SCENE);
});

test("a server that stays away ends in a message", async () => {
  replies();
  expect(String(await settled(new ServerSource(MAP).guide({})))).toContain("cannot be reached");
});

test("a busy server is asked again, later each time, for longer than one that is away", async () => {
  const busy = () => json({ error: "The server is busy.", code: "busy" }, 429);
  const fetch = replies(...Array.from({ length: 6 }, busy), json({ results: [] }));
  const asking = new ServerSource(MAP).similar("a", {});
  await vi.advanceTimersByTimeAsync(3400);
  expect(fetch).toHaveBeenCalledTimes(3);
  expect(await settled(asking)).toEqual({ results: [] });

  replies(...Array.from({ length: 7 }, busy));
  expect(await settled(new ServerSource(MAP).similar("a", {}))).toMatchObject({ code: "busy" });
});

test("a missing topic is not asked for again", async () => {
  const fetch = replies(json({ error: "No such topic.", code: "no-such-topic" }, 404));
  const error = await settled(new ServerSource(MAP).similar("a/b", {}));
  expect(error).toMatchObject({ code: "no-such-topic", message: "No such topic." });
  expect(fetch.mock.calls.map(([url]) => url.pathname)).toEqual([
    "/disc/api/maps/two%20beds/topics/a%2Fb/similar",
  ]);
});

test("the pass goes to the map's own material and to no other link", () => {
  const source = new ServerSource(MAP, { token: "T" });
  expect(source.link("files/a.pdf#page=4")).toBe(
    "https://example.edu/disc/maps/two%20beds/pass/T/files/a.pdf#page=4",
  );
  expect(source.link("https://example.org/files/a")).toBe("https://example.org/files/a");
});
