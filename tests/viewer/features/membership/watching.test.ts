import { Actions } from "../../../../viewer/src/features/membership/actions";
import { Following } from "../../../../viewer/src/features/membership/following";
import { VainSearches } from "../../../../viewer/src/features/membership/vain-searches";
import { pass, storeOf } from "./surroundings";

async function watched() {
  let update = () => {};
  const store = await storeOf(() => update());
  const told: string[] = [];
  const following = new Following(store);
  const actions = new Actions(store, (action, id) => told.push(`${action} ${id}`));
  const searches = new VainSearches(store, (text) => told.push(text));
  update = () => {
    following.update();
    actions.update(!following.isShowing);
    searches.update(!following.isShowing);
  };
  const type = async (...texts: (string | number)[]) => {
    for (const text of texts) {
      if (typeof text === "string") store.find(text);
      await pass(typeof text === "string" ? 150 : text);
    }
  };
  const lead = async (view: string | null, session = "one") => {
    following.hear({ view, session: view === null ? null : session });
    await pass();
  };
  return { store, told, actions, following, type, lead };
}

test("choosing a topic is told, but not hovering, turning or letting go", async () => {
  const { store, told } = await watched();
  for (const act of [
    () => store.hover("pecan"),
    () => store.togglePin("apple"),
    () => store.turnTo(2),
    () => store.toggle("pear"),
    () => store.toggle("pear"),
  ]) {
    act();
    await pass();
  }
  expect(told).toEqual(["selected apple", "selected pear"]);
});

test("a section that is scrolled past does not count, and one that is stayed on counts as opened", async () => {
  const { store, told, actions } = await watched();
  await store.read("apple");
  actions.opened("apple");
  await store.follow("pear", "same");
  await pass();
  await store.follow("pecan", "same");
  await pass(10_000);
  expect(told).toEqual(["selected apple", "opened apple", "selected pecan", "opened pecan"]);
});

test.each([
  ["is typed with a pause", ["k", "ki", 1500, "kiw", "kiwi", 9000], ["kiwi"]],
  ["is deleted letter by letter", ["kiwi", 1000, "kiw", 1000, "ki", "k", "", 9000], ["kiwi"]],
  ["is repeated", ["kiwi", 9000, "", " kiwi ", 9000], ["kiwi"]],
  ["gives way to another", ["kiwi", 1000, "mango", 9000], ["kiwi", "mango"]],
  ["is a slip that is mended at once", ["app", "appk", "app", "apple", 9000], []],
  ["is found in the text", ["crumb", "crumble", 9000], []],
  ["fails", ["fails", 9000], []],
])("of a search that %s, only the settled text counts", async (_, typed, wanted) => {
  const { told, type } = await watched();
  await type(...typed);
  expect(told).toEqual(wanted);
});

test("what following shows is not told, and a student who looks elsewhere is left alone until they follow again", async () => {
  const { store, told, following, lead } = await watched();
  await lead("?topic=apple&q=kiwi&read=1");
  await pass(9000);
  expect([store.view.topics, store.view.read, following.state.on]).toEqual([["apple"], false, true]);
  store.toggle("pecan");
  await pass();
  await lead("?topic=pear");
  expect([store.view.topics, following.state.on]).toEqual([["pecan"], false]);
  following.switch(true);
  await pass();
  await lead(null);
  expect([store.view.topics, following.state.lead, told]).toEqual([["pear"], null, ["selected pecan"]]);
});

test("turning the disc ends following, a new lecture begins it, and a reader is only invited", async () => {
  const { store, following, lead } = await watched();
  await lead("?turn=10");
  store.hover("pear");
  await store.reload();
  await pass();
  expect(following.state.on).toBe(true);
  store.turnTo(2);
  await pass();
  expect(following.state.on).toBe(false);
  await lead("?turn=20", "two");
  expect(following.state.on).toBe(true);
  await store.read("pear");
  await lead("?topic=apple", "three");
  expect([following.state.on, store.view.topics]).toEqual([false, ["pear"]]);
});

test.each([
  ["another topic", ["pear"], false],
  ["the instructor's topic", ["apple"], true],
])("a page that is opened in mid-lecture at %s stays there", async (_, topics, follows) => {
  const { store, following, lead } = await watched();
  await store.show({ ...store.view, topics });
  await lead("?topic=apple");
  expect([store.view.topics, following.state.on]).toEqual([topics, follows]);
  await lead("?topic=pecan", "two");
  expect(store.view.topics).toEqual(["pecan"]);
});
