import { binned } from "../../../../viewer/src/features/paths/charts/histogram";
import { timing } from "../../../../viewer/src/features/paths/charts/order";
import {
  meanLine,
  ofGroup,
  ofStudents,
  ofTopics,
  openedShares,
  pathOf,
  topicsAt,
} from "../../../../viewer/src/features/paths/selection";

const topics = [
  ["a1", 3],
  ["a2", 1],
  ["b1", 2],
].map(([id, opened]) => ({ id, name: id, opened }));
const students = [[[0], [1, 2]], [[2], [0]], [[0]], []].map((path) => ({ path }));
const analysis = { students, groups: [{ members: [0, 1], count: 2, path: [[2]] }] };
const paths = { n: 4, topics, analysis, totals_only: false };
const guide = { ids: ["a", "a1", "term", "a2", "b", "b1", "c"], sizes: [4, 2, 1, 1, 2, 1, 1] };

test("a topic selects those who opened it, and several those who opened any", () => {
  expect([...ofTopics(paths, "", [2]).members]).toEqual([0, 1]);
  expect(ofTopics(paths, "", [0, 1]).count).toBe(3);
});

test("with totals only, a topic has its count and selects nobody", () => {
  const totals = { ...paths, totals_only: true, analysis: { students: [] } };
  expect(ofTopics(totals, "", [0])).toMatchObject({ count: 3, members: new Set() });
  expect(ofTopics(totals, "", [0, 1]).count).toBeNull();
});

test("a chapter on the disc stands for its topics, and a term for the topic that it lies in", () => {
  expect(["a", "a2", "term", "c", "gone"].map((id) => topicsAt(topics, guide, id))).toEqual([
    [0, 1],
    [1],
    [0],
    [],
    [],
  ]);
});

test("shares are of the selection, or of the class, and stay withheld", () => {
  expect(openedShares(paths, ofStudents("", [1, 2]))).toEqual([1, 0, 0.5]);
  expect(openedShares({ ...paths, topics: [...topics, { opened: null }] }, null)).toEqual([
    0.75,
    0.25,
    0.5,
    null,
  ]);
});

test("the disc shows the path of a group or of one student, and of no other selection", () => {
  const selections = [ofGroup(analysis, 0), ofStudents("", [1]), ofStudents("", [0, 1]), null];
  expect(selections.map((selection) => pathOf(analysis, selection))).toEqual([[[2]], [[2], [0]], null, null]);
});

test("a mean line leaves out gaps", () => {
  expect(
    meanLine([
      [0, null, null],
      [1, 3, null],
    ]),
  ).toEqual([0.5, 3, null]);
});

test("a bin has as many students as the server counted, even where rounding moved one onto its edge", () => {
  const graded = [5, null, 9, 5, 1].map((grade) => ({ grade }));
  expect(binned({ measure: "grade", edges: [0, 5, 10], counts: [2, 2] }, graded)).toEqual([
    [4, 0],
    [3, 2],
  ]);
});

test("topics that were opened together are equally early in a path", () => {
  expect([...timing([[7], [3, 4, 5], [1]]).values()]).toEqual([0, 0.5, 0.5, 0.5, 1]);
});
