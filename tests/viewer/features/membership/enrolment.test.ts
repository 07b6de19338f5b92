import type { Delivery } from "../../../../viewer/src/delivery/delivery";
import { Enrolment } from "../../../../viewer/src/features/membership/enrolment";
import { Answers } from "../../../../viewer/src/features/membership/storage/answers";
import { area, ClassServer, pass, storeOf } from "./surroundings";

const LONG_MS = 60_000;

let server: ClassServer;

beforeEach(() => {
  server = new ClassServer();
});

/** Its record of progress is a set of letters, and "a" is learnt at the time 1, "b" at 2 and so on. */
async function tab(learner: string | null = null) {
  const record = {
    letters: "",
    changed: 0,
    merge(copy: string | null, _isFirst = false, withheldUpTo = 0) {
      const letters = [...new Set(record.letters + (copy ?? ""))].sort();
      const timeOf = (letter: string) => letter.charCodeAt(0) - 96;
      Object.assign(record, { letters: letters.join(""), changed: Math.max(0, ...letters.map(timeOf)) });
      return letters.filter((letter) => timeOf(letter) > withheldUpTo || copy?.includes(letter)).join("");
    },
    moveToTab: () => Object.assign(record, { letters: "", changed: 0 }),
    remove: () => record.moveToTab(),
  };
  const launch = learner ? { recording: { instructor: null, student: learner, course: "c" } } : {};
  const store = await storeOf(() => {}, learner, launch as Partial<Delivery>);
  const enrolment = new Enrolment(store, "c", new Answers(store.key), server.client, () => record);
  await pass();
  const learn = async (letter: string) => {
    record.merge(letter);
    enrolment.update();
    await pass();
  };
  return Object.assign(enrolment, { progress: record, learn });
}

async function member(learner: string | null = null) {
  const enrolment = await tab(learner);
  await enrolment.join(false);
  await pass();
  return enrolment;
}

const copies = () => [...server.members.values()].map(({ progress }) => progress.record);

test("before joining only the terms are fetched, and after declining nothing is", async () => {
  const first = await tab();
  first.tell("selected", ["apple"]);
  first.tellSearch("kiwi");
  await first.learn("a");
  first.decline(false);
  const later = await tab();
  later.tell("done", ["apple"]);
  later.sendNow(true);
  await pass(LONG_MS);
  expect([server.asked, later.state.invitation, later.queue.size]).toEqual([["GET"], null, 0]);

  later.ask();
  await pass();
  await later.join(false);
  await pass();
  expect([server.members.size, server.actions]).toEqual([1, []]);
});

test("terms that have changed while the question was open are put again", async () => {
  const student = await tab();
  server.keepDays = 900;
  await student.join(false);
  expect([server.members.size, student.state.news, student.state.invitation?.keepDays]).toEqual([
    0,
    "changed",
    900,
  ]);
  await student.join(false);
  expect(student.joined?.terms.keepDays).toBe(900);
});

test("events outlast an outage, a reload and lost replies, and two tabs send them as one", async () => {
  const first = await member();
  server.failing = "record-away";
  first.tell("done", ["apple", "pear"]);
  first.tell("undone", ["pear"]);
  first.tellSearch("kiwi");
  await pass(LONG_MS);
  first.close();
  const tabs = [await tab(), await tab()];
  Object.assign(server, { failing: null, losesReplies: true });
  await pass(LONG_MS);
  expect(tabs[0].queue.size).toBe(4);
  server.losesReplies = false;
  await pass(LONG_MS);
  expect(server.actions).toEqual(["done apple", "done pear", "undone pear"]);
  expect([[...server.searches.values()], tabs[1].queue.size, tabs[1].state.trouble]).toEqual([
    ["kiwi"],
    0,
    null,
  ]);
});

test("where storage is refused, all of it works for as long as the page lasts", async () => {
  for (const name of ["localStorage", "sessionStorage"]) vi.stubGlobal(name, undefined);
  const student = await member();
  student.tell("stuck", ["pear"]);
  expect(student.joined?.member.stuck).toEqual(["pear"]);
  await pass();
  expect([server.actions, student.answers.storage.isLasting]).toEqual([["stuck pear"], false]);
});

test("what waited on one device does not come back after an erasure on another", async () => {
  const laptop = await member("ann");
  await laptop.learn("a");
  const browser = localStorage;
  vi.stubGlobal("localStorage", area());
  const phone = await tab("ann");
  await phone.erase();
  await pass();
  phone.close();
  await pass();
  vi.stubGlobal("localStorage", browser);
  laptop.tell("opened", ["apple"]);
  await pass(LONG_MS);
  expect([server.actions, copies()]).toEqual([[], [null]]);

  laptop.tell("opened", ["pear"]);
  await laptop.learn("b");
  expect([server.actions, copies()]).toEqual([["opened pear"], ["b"]]);
});

test("erased progress stays in the browser and off the server, whichever tab goes on", async () => {
  const one = await member();
  await one.learn("a");
  const other = await tab();
  await one.erase();
  await one.learn("b");
  expect([copies(), one.progress.letters]).toEqual([["b"], "ab"]);
  await other.learn("c");
  expect([copies(), other.progress.letters]).toEqual([["bc"], "abc"]);
});

test("progress that another device saved meanwhile is merged, not overwritten", async () => {
  const student = await member();
  for (const own of server.members.values()) own.progress = { version: 4, record: "z" };
  await student.learn("a");
  expect([copies(), student.progress.letters]).toEqual([["az"], "az"]);
});

test("a page that stays open takes up what another device saved, when the student goes on", async () => {
  const student = await member();
  for (const own of server.members.values()) own.progress = { version: 1, record: "z" };
  await pass(3 * LONG_MS);
  student.tell("selected", ["apple"]);
  await pass();
  expect(student.progress.letters).toBe("z");
});

test("leaving ends recording at once, and erases when the server is back", async () => {
  const student = await member();
  server.failing = "unreachable";
  student.tell("opened", ["apple"]);
  student.leave();
  student.tell("opened", ["pear"]);
  await pass();
  expect([student.state.news, student.queue.size]).toEqual(["leaving", 0]);
  student.close();
  await pass();
  server.failing = null;
  const later = await tab();
  expect([server.members.size, later.state.news, later.state.answer]).toEqual([
    0,
    "left",
    { state: "declined" },
  ]);
});

test("a tab stops recording when another has left, even before it is told", async () => {
  const [one, other] = [await member(), await tab()];
  one.leave();
  await pass();
  server.asked.length = 0;
  other.tell("opened", ["apple"]);
  await pass(LONG_MS);
  expect([server.asked, other.queue.size]).toEqual([[], 0]);
});

test("an expired record is explained and joining is offered, and a deleted class is forgotten", async () => {
  const student = await member();
  await student.learn("a");
  server.members.clear();
  student.tell("opened", ["apple"]);
  await pass();
  expect([student.state.news, student.state.invitation?.name, student.joined]).toEqual([
    "forgotten",
    "Spring",
    null,
  ]);

  await student.join(false);
  server.failing = "no-such-class";
  await pass();
  expect([student.state.news, student.progress.letters, localStorage.length]).toEqual(["deleted", "a", 0]);
});

test.each(["expired", "not-found"] as const)("events and membership are kept through “%s”", async (code) => {
  const student = await member("ann");
  server.failing = code;
  student.tell("opened", ["apple"]);
  await pass();
  server.failing = null;
  await pass(LONG_MS);
  expect(server.actions).toEqual(["opened apple"]);
});

test("two users of a portal in one browser share neither answer nor events", async () => {
  const ann = await member("ann");
  server.failing = "unreachable";
  ann.tell("opened", ["apple"]);
  ann.close();
  await pass();
  server.failing = null;
  const ben = await tab("ben");
  expect([ben.joined, ben.queue.size]).toEqual([null, 0]);
  await ben.join(false);
  await pass(LONG_MS);
  expect(server.actions).toEqual([]);
});

test("a student on a shared computer leaves nothing in the browser, and takes none of its progress", async () => {
  const student = await tab();
  await student.learn("x");
  await student.join(true);
  await student.learn("a");
  expect([copies(), localStorage.length]).toEqual([["a"], 0]);
  expect((await tab()).joined).not.toBeNull();
});

test("signing out is refused while the server lacks something", async () => {
  const student = await member();
  server.failing = "record-away";
  await student.learn("a");
  await expect(student.signOut()).rejects.toThrow();
  expect(student.progress.letters).toBe("a");
  server.failing = null;
  await student.signOut();
  expect([copies(), student.progress.letters, student.state.answer]).toEqual([["a"], "", null]);
});

test("a personal link is followed only if the student agrees, and a dead one is explained", async () => {
  const secret = (await member()).joined?.secret as string;
  vi.stubGlobal("localStorage", area());
  const phone = await tab();
  phone.ask("dead");
  await pass();
  expect([phone.state.news, phone.state.invitation?.member]).toEqual(["staleLink", null]);
  phone.ask(secret);
  await pass();
  expect([phone.joined, phone.state.invitation?.member?.pseudonym]).toEqual([null, "Teal Swan"]);
  await phone.join(false);
  expect([phone.joined?.secret, server.members.size]).toEqual([secret, 1]);
});
