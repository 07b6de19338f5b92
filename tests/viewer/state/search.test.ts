import { Search } from "../../../viewer/src/state/search";

function slowSearch() {
  const asked: { pattern: string; answer: (reply: unknown) => void; refuse: (error: Error) => void }[] = [];
  const ask = (pattern: string) => new Promise((answer, refuse) => asked.push({ pattern, answer, refuse }));
  return { asked, search: new Search(ask as never, () => {}) };
}
const tick = () => new Promise((resolve) => setTimeout(resolve));

test("what is typed while a search is under way becomes one further request", async () => {
  const { asked, search } = slowSearch();
  for (const text of ["h", "he", "hea"]) search.run(text);
  asked[0].answer({ total: 9 });
  await tick();
  asked[1].answer({ total: 2 });
  await search.settled();
  expect([asked.map(({ pattern }) => pattern), search.found]).toEqual([["h", "hea"], { total: 2 }]);
});

test("a reply that comes after the box was cleared lights nothing", async () => {
  const { asked, search } = slowSearch();
  search.run("h");
  search.run("");
  asked[0].answer({ total: 9 });
  await search.settled();
  expect(search.found).toBeNull();
});

test("nor does it when the same text is searched again, as it is in a new revision of the map", async () => {
  const { asked, search } = slowSearch();
  for (const text of ["heap", "", "heap"]) search.run(text);
  asked[0].answer({ total: 9 });
  await tick();
  expect(search.found).toBeNull();
  asked[1].answer({ total: 2 });
  await search.settled();
  expect(search.found).toEqual({ total: 2 });
});

test("a search that starts right after the box was cleared is not lost", async () => {
  const { asked, search } = slowSearch();
  search.run("");
  for (let wait = 0; wait < 4; wait++) {
    const done = search.run(`text ${wait}`);
    await tick();
    expect(asked.at(-1)?.pattern).toBe(`text ${wait}`);
    asked.at(-1)?.answer({ total: wait });
    await done;
    search.run("");
    for (let turn = 0; turn <= wait; turn++) await null;
  }
});

test("a refusal is shown in place of the hits", async () => {
  const { asked, search } = slowSearch();
  search.run("(?<=a)b");
  asked[0].refuse(new Error("Look-behind is not supported."));
  await search.settled();
  expect([search.found, search.failure]).toEqual([null, "Look-behind is not supported."]);
});
