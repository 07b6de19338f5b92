import {
  type Entry,
  goals,
  Newer,
  type Study,
  Unreadable,
} from "../../../../../viewer/src/features/guidance/record/format";
import {
  MOST_LISTS,
  NO_ABSENT_TOPICS,
  pack,
  unpack,
} from "../../../../../viewer/src/features/guidance/record/suspend-data";
import { entry, randoms, studyOf } from "../samples";

const CAPACITY = 4096;
const idsOf = (count: number, name = "topic") =>
  Array.from({ length: count }, (_, at) => `chapter.${name}-${at}`);
const begun = (share: number, at = 1) => entry({ at, done: false, share, opened: [1, 2, 65535] });
const grade = (it?: Entry) => (it?.done ? "done" : !it?.share ? "none" : it.share < 0.5 ? "begun" : "half");
const grades = (study: Study, ids: string[]) => ids.map((id) => grade(study.topics.get(id)));
const packed = (study: Study, ids: string[], absentTopics = NO_ABSENT_TOPICS) =>
  pack(study, ids, absentTopics, CAPACITY) as string;

const STATES: Record<string, (random: number) => Entry | null> = {
  untouched: () => null,
  "all done": () => entry(),
  "all begun": (random) => begun(0.01 + 0.99 * random),
  "half done": (random) => (random < 0.5 ? entry() : null),
  "all touched": (random) => (random < 0.33 ? entry() : begun(random < 0.66 ? 0.49 : 0.5)),
  mixed: (random) => [null, entry(), begun(0.2), begun(0.9)][Math.floor(4 * random)],
};

function course(state: string, seed: number) {
  const [ids, random] = [idsOf(2000, `topic${seed}`), randoms(seed)];
  const topics = new Map(
    ids.map((id) => [id, STATES[state](random())] as [string, Entry]).filter(([, it]) => it),
  );
  const lists = new Map(ids.slice(0, MOST_LISTS).map((id) => [id, { at: 1, on: true }]));
  return { ids, study: studyOf({}, { topics, lists }) };
}

test.each(Object.keys(STATES))(
  "2,000 topics fit 4,096 plain characters and come back exactly: %s",
  (state) => {
    for (let seed = 0; seed < 2; seed++) {
      const { ids, study } = course(state, seed);
      const text = packed(study, ids);
      expect(text.length).toBeLessThanOrEqual(CAPACITY);
      expect(text).toMatch(/^idisc1:[\w-]+$/);
      const back = unpack(text, ids).study;
      expect(grades(back, ids)).toEqual(grades(study, ids));
      expect(goals(back)).toEqual(goals(study));
    }
  },
);

test("a record of the first format opens", () => {
  const { study } = unpack("idisc1:wPgAATDbWcDF5BO12AABDkW99TYxoAMNtZwOtVEhgACAAX__g", [
    "sets",
    "maps",
    "rings",
  ]);
  expect(grades(study, ["sets", "maps", "rings"])).toEqual(["done", "half", "none"]);
  expect([study.topics.get("maps")?.opened, goals(study), study.guidance.on]).toEqual([
    [1, 2, 65535],
    ["rings"],
    true,
  ]);
});

test("where room is short, the topics begun last keep which links were opened", () => {
  const { ids, study } = course("all begun", 1);
  const topics = new Map(study.topics).set(ids[700], begun(0.6, 99));
  expect(unpack(packed({ ...study, topics }, ids), ids).study.topics.get(ids[700])?.opened).toEqual([
    1, 2, 65535,
  ]);
});

test("a full record survives a rebuilt course, and hardly a new topic is taken for an old one", () => {
  const { ids, study } = course("all touched", 2);
  const [kept, added] = [ids.slice(300).reverse(), idsOf(300, "new")];
  const back = unpack(packed(study, ids), [...added, ...kept]).study;
  expect(grades(back, kept)).toEqual(grades(study, kept));
  expect(added.filter((id) => back.topics.has(id)).length).toBeLessThan(9);
});

test("topics that go missing are kept until they return", () => {
  const { ids, study } = course("mixed", 3);
  const fewer = ids.slice(500);
  const meanwhile = unpack(packed(study, ids), fewer);
  const back = unpack(packed(meanwhile.study, fewer, meanwhile.absentTopics), ids).study;
  expect(grades(back, ids)).toEqual(grades(study, ids));
  expect(goals(back)).toEqual(goals(study));
});

test("missing topics give way to those of the course", () => {
  const [old, now] = [course("all done", 4), course("all touched", 5)];
  const { absentTopics } = unpack(packed(old.study, old.ids), now.ids);
  const back = unpack(packed(now.study, now.ids, absentTopics), now.ids).study;
  expect(grades(back, now.ids)).toEqual(grades(now.study, now.ids));
});

test("what cannot fit is refused rather than cut", () => {
  const { ids, study } = course("mixed", 6);
  expect(pack(study, ids, NO_ABSENT_TOPICS, 500)).toBeNull();
});

test("damage is noticed, and told from a newer format", () => {
  const { ids, study } = course("half done", 7);
  for (const text of ["other", "idisc1:", "idisc1:!?", packed(study, ids).slice(0, 900)]) {
    expect(() => unpack(text, ids)).toThrow(Unreadable);
  }
  expect(() => unpack("idisc2:{}", ids)).toThrow(Newer);
});
