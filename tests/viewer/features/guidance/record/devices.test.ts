import {
  BLANK,
  changedAfter,
  goals,
  merge,
  mergeDevices,
  parse,
  type Study,
  serialise,
} from "../../../../../viewer/src/features/guidance/record/format";
import { entry, randoms, studyOf } from "../samples";

const doneIn = (study: Study) => [...study.topics].flatMap(([id, { done }]) => (done ? id : [])).sort();

test("opening a topic on a device that had not heard of its mark does not undo it", () => {
  const phone = studyOf({ sets: entry({ at: 9, done: false, opened: [2], share: 0.5 }) });
  const laptop = studyOf({ sets: entry({ at: 5, opened: [1], share: 1 }) });
  expect(mergeDevices(phone, laptop, false).topics.get("sets")).toMatchObject({
    done: true,
    opened: [2, 1],
    share: 1,
  });
});

test("an undoing spreads, also if the topic was opened again after it", () => {
  const phone = parse(serialise(studyOf({ sets: entry({ at: 9, done: false, undone: 7 }) })));
  expect(doneIn(mergeDevices(studyOf({ sets: entry({ at: 5 }) }), phone, false))).toEqual([]);
  expect(doneIn(mergeDevices(studyOf({ sets: entry({ at: 8 }) }), phone, false))).toEqual(["sets"]);
});

test("what a device erased or undid binds the others only once they have met", () => {
  const laptop = studyOf(
    { sets: entry({ at: 5 }), maps: entry({ at: 5 }) },
    { lists: new Map([["maps", { at: 5, on: true }]]) },
  );
  const phone = studyOf(
    { maps: entry({ at: 9, done: false, undone: 9 }), union: entry({ at: 9 }) },
    { erased: 7 },
  );
  for (const met of [mergeDevices(phone, laptop, true), mergeDevices(laptop, phone, true)]) {
    // The browser's storage merges it once more with what it held.
    expect(doneIn(merge(met, phone))).toEqual(["maps", "sets", "union"]);
    expect(goals(merge(met, phone))).toEqual(["maps"]);
  }
  expect(doneIn(mergeDevices(laptop, phone, false))).toEqual(["union"]);
});

test("devices agree after one exchange, and then leave the copy as it is", () => {
  for (let seed = 0; seed < 200; seed++) {
    const random = randoms(seed);
    const time = () => 1 + Math.floor(random() * 9);
    const anyEntry = () => {
      const [at, done] = [time(), random() < 0.5];
      return entry({
        at,
        done,
        opened: [time()],
        share: time() / 10,
        ...(!done && random() < 0.5 && { undone: at }),
      });
    };
    const device = () => studyOf({ a: anyEntry(), [`t${time() % 2}`]: anyEntry() }, { erased: time() % 4 });
    const [one, other] = [device(), device()];
    const copy = mergeDevices(other, mergeDevices(one, BLANK, true), seed % 2 === 0);
    for (const own of [one, other, copy])
      expect(serialise(mergeDevices(own, copy, false))).toBe(serialise(copy));
  }
});

test("after an erasure the copy gets only what has changed since, and keeps what other devices have put there", () => {
  const own = studyOf(
    { old: entry({ at: 5 }), theirs: entry({ at: 4 }), fresh: entry({ at: 6 }) },
    {
      lists: new Map([["old", { at: 3, on: true }]]),
      path: { at: 2, goal: "old", steps: ["old"] },
      guidance: { at: 1, on: false },
    },
  );
  const sent = changedAfter(own, 5, studyOf({ theirs: entry({ at: 4 }) }));
  expect(serialise(sent)).toBe(serialise(studyOf({ theirs: entry({ at: 4 }), fresh: entry({ at: 6 }) })));
});
