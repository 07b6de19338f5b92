import { Prefetched } from "../../../viewer/src/data/prefetched";
import type { Scene, TopicBatch } from "../../../viewer/src/data/types";

const FIRST = { limit: 50, offset: 0 };
const scene = (revision: string, root: string | null = null) =>
  Promise.resolve({ root, map: { revision } } as Scene);
const batch = (revision: string, id = "rose", final = true) =>
  ({ revision, limit: 50, final, topics: [{ id, name: `${id} ${revision}` }] }) as TopicBatch;
const settle = () => new Promise((resolve) => setTimeout(resolve));

/** One that has shown the first revision. The server gives these batches in turn, and then fails. */
async function shown(...batches: TopicBatch[]) {
  const ask = vi.fn(async () => batches.shift() ?? Promise.reject(new Error("away")));
  const prefetched = new Prefetched(ask);
  await prefetched.follow(scene("1"), {});
  expect(ask).not.toHaveBeenCalled();
  prefetched.start();
  await settle();
  return { prefetched, ask };
}

test("one batch after the first picture serves every branch of a small map", async () => {
  const { prefetched, ask } = await shown(batch("1"));
  await prefetched.follow(scene("1", "plants"), {});
  expect(prefetched.topic("rose", {}, FIRST)?.name).toBe("rose 1");
  expect(ask).toHaveBeenCalledTimes(1);
});

test("a large course adds a batch for each branch", async () => {
  const { prefetched } = await shown(batch("1", "rose", false), batch("1", "slug", false));
  await prefetched.follow(scene("1", "pests"), {});
  await settle();
  expect(["rose", "slug"].map((id) => prefetched.topic(id, {}, FIRST)?.id)).toEqual(["rose", "slug"]);
});

test("another page or presentation is left to the server", async () => {
  const { prefetched } = await shown(batch("1"));
  expect(prefetched.topic("rose", {}, { limit: 50, offset: 50 })).toBeUndefined();
  expect(prefetched.topic("rose", {}, { limit: 10, offset: 0 })).toBeUndefined();
  expect(prefetched.topic("rose", { lang: "it" }, FIRST)).toBeUndefined();
});

test("nothing of a former revision is given once the new scene has been asked for", async () => {
  const { prefetched } = await shown(batch("1"), batch("2"));
  vi.useFakeTimers();
  const following = prefetched.follow(scene("2"), {});
  expect(prefetched.topic("rose", {}, FIRST)).toBeUndefined();
  await following;
  await vi.runAllTimersAsync();
  vi.useRealTimers();
  expect(prefetched.topic("rose", {}, FIRST)?.name).toBe("rose 2");
});

test("a batch of another revision, or none at all, leaves the topics to the server", async () => {
  for (const batches of [[batch("0")], []]) {
    const { prefetched } = await shown(...batches);
    expect(prefetched.topic("rose", {}, FIRST)).toBeUndefined();
  }
});
