import { gradeHalves } from "../../../../viewer/src/features/paths/findings/grade-halves";

const students = Array.from({ length: 10 }, (_, at) => ({ coverage: (10 - at) / 10, grade: at }));

test("those who opened most are set against the others, and students without a grade are in neither half", () => {
  expect(gradeHalves([...students, { coverage: 1, grade: null }])).toEqual([
    { members: [0, 1, 2, 3, 4], grade: 2 },
    { members: [5, 6, 7, 8, 9], grade: 7 },
  ]);
});

test("nothing is said of too few students, or of a class in which all opened as much", () => {
  expect(gradeHalves([])).toBeNull();
  expect(gradeHalves(students.slice(1))).toBeNull();
  expect(gradeHalves(students.map(({ grade }) => ({ coverage: 1, grade })))).toBeNull();
});
