import { Answers } from "../../../../viewer/src/features/membership/storage/answers";
import { MOST_WAITING, Queue } from "../../../../viewer/src/features/membership/storage/queue";
import { SafeStorage } from "../../../../viewer/src/features/membership/storage/safe-storage";
import "./surroundings";

const queueOf = () => new Queue(new SafeStorage(() => localStorage), "food", "c");
const topics = (count: number) => Array.from({ length: count }, (_, at) => `t${at}`);

test("a full queue gives up selections before marks, and goes out in batches that the server takes", () => {
  const queue = queueOf();
  queue.addEvents("e", "stuck", ["pear"]);
  queue.addEvents("e", "selected", ["apple"]);
  queue.addEvents("e", "done", topics(MOST_WAITING - 1));
  const sent = [];
  for (let batch = queue.batch("events", "e"); batch.items.length; batch = queue.batch("events", "e")) {
    expect(batch.items.length).toBeLessThanOrEqual(500);
    sent.push(...batch.items);
    batch.settle();
  }
  expect(sent[0].action).toBe("stuck");
  expect(sent.filter(({ action }) => action === "selected")).toEqual([]);
  expect(new Set(sent.map(({ id }) => Number.isSafeInteger(id) && id)).size).toBe(MOST_WAITING);
});

test("a batch that is acknowledged spares what another tab added meanwhile", () => {
  const [one, other] = [queueOf(), queueOf()];
  one.addEvents("e", "opened", ["apple"]);
  const batch = one.batch("events", "e");
  other.addEvents("e", "opened", ["pear"]);
  batch.settle();
  expect(one.events("e").map(({ topic }) => topic)).toEqual(["pear"]);
});

test("events wait in memory once the storage is full, behind those that it holds", () => {
  const queue = queueOf();
  queue.addEvents("e", "done", ["apple"]);
  localStorage.setItem = () => {
    throw new DOMException("Full", "QuotaExceededError");
  };
  queue.addEvents("e", "undone", ["apple"]);
  expect(queue.events("e").map(({ action }) => action)).toEqual(["done", "undone"]);
});

test("the first format opens, a newer one is left alone, and a damaged one is passed over", () => {
  const event = { id: 7, topic: "pear", action: "stuck", at: 5 };
  localStorage.setItem(
    "idisc:unsent:food c 7",
    JSON.stringify({ format: 1, epoch: "e", events: [event], searches: [] }),
  );
  localStorage.setItem("idisc:unsent:food c 8", '{"format":2}');
  localStorage.setItem("idisc:unsent:food c 9", '{"format":1,"events":3');
  expect(queueOf().batch("events", "e").items).toEqual([event]);

  localStorage.setItem(
    "idisc:classes:food",
    '{"format":1,"latest":"c","classes":{"c":{"state":"declined"},"d":{"state":"joined"}}}',
  );
  expect(["c", "d", "constructor"].map((id) => new Answers("food").get(id))).toEqual([
    { state: "declined" },
    null,
    null,
  ]);
  localStorage.setItem("idisc:classes:food", '{"format":2}');
  const answers = new Answers("food");
  answers.set("c", { state: "declined" });
  expect([answers.get("c"), localStorage.getItem("idisc:classes:food")]).toEqual([
    { state: "declined" },
    '{"format":2}',
  ]);
});
