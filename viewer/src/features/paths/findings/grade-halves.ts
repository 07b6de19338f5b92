/** The grades of those who opened more, beside those of the others. */

import type { StudentPath } from "../../../data/types";

const FEWEST = 5;

export interface Half {
  members: number[];
  grade: number;
}

/** Students of equal coverage stay together. Null if either half would be too small to say anything. */
export function gradeHalves(students: Pick<StudentPath, "coverage" | "grade">[]): [Half, Half] | null {
  const graded = students.flatMap(({ coverage, grade }, student) =>
    grade === null ? [] : { coverage, grade, student },
  );
  const coverages = graded.map(({ coverage }) => coverage).sort((a, b) => a - b);
  const middle = coverages[coverages.length >> 1];
  const half = (isUpper: boolean): Half => {
    const own = graded.filter(({ coverage }) => coverage >= middle === isUpper);
    const sum = own.reduce((total, { grade }) => total + grade, 0);
    return { members: own.map(({ student }) => student), grade: sum / own.length };
  };
  const halves: [Half, Half] = [half(true), half(false)];
  return halves.every(({ members }) => members.length >= FEWEST) ? halves : null;
}
