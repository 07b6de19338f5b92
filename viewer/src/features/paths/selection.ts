/** The one selection that all charts and the disc show, and the figures that follow from it. */

import type { Guide, PathAnalysis, Paths, PathTopic } from "../../data/types";
import { groupName } from "./wording";

export interface Selection {
  /** What was chosen, in words. */
  label: string;
  /** Indices of students. There are none in a class that shows totals only. */
  members: ReadonlySet<number>;
  /** Null if they are too few to be told. */
  count: number | null;
  group?: number;
  /** The topics whose readers these are. */
  topics?: ReadonlySet<number>;
}

export function ofStudents(label: string, students: Iterable<number>): Selection {
  const members = new Set(students);
  return { label, members, count: members.size };
}

export function ofGroup({ groups }: PathAnalysis, group: number): Selection {
  const { members, count } = groups[group];
  return { label: groupName(group), members: new Set(members), count, group };
}

/** Those who opened any of some topics. */
export function ofTopics(paths: Paths, label: string, indices: number[]): Selection {
  const topics = new Set(indices);
  if (paths.totals_only) {
    const [only] = indices;
    return {
      label,
      members: new Set(),
      count: indices.length === 1 ? paths.topics[only].opened : null,
      topics,
    };
  }
  const readers = (paths.analysis?.students ?? []).flatMap(({ path }, student) =>
    path.some((interval) => interval.some((topic) => topics.has(topic))) ? student : [],
  );
  return { ...ofStudents(label, readers), topics };
}

/** The topics that lie within a node of the disc or, failing that, the chapter that it lies in. */
export function topicsAt(
  topics: PathTopic[],
  { ids, sizes }: Pick<Guide, "ids" | "sizes">,
  id: string,
): number[] {
  const indices = new Map(topics.map((topic, index) => [topic.id, index]));
  const order = ids.indexOf(id);
  if (order < 0) return [];
  const within = ids.slice(order, order + sizes[order]).flatMap((each) => indices.get(each) ?? []);
  if (within.length) return within;
  const around = ids.findLast((each, at) => at < order && order < at + sizes[at] && indices.has(each));
  return around === undefined ? [] : [indices.get(around) as number];
}

/** For each topic, the share of the selected students who opened it, or of the class. Null where it is withheld. */
export function openedShares(paths: Paths, selection: Selection | null): (number | null)[] {
  const { topics, n, analysis } = paths;
  if (!analysis || !selection?.members.size)
    return topics.map(({ opened }) => (opened === null || !n ? null : Math.min(1, opened / n)));
  const counts = topics.map(() => 0);
  for (const student of selection.members) {
    for (const interval of analysis.students[student].path) for (const topic of interval) counts[topic]++;
  }
  return counts.map((count) => count / selection.members.size);
}

/** The path to draw on the disc: a group's most central one, or one student's own. */
export function pathOf({ groups, students }: PathAnalysis, selection: Selection | null): number[][] | null {
  if (selection?.group !== undefined) return groups[selection.group].path;
  if (selection?.members.size !== 1 || selection.topics) return null;
  const [student] = selection.members;
  return students[student].path;
}

/** The mean of some students' figures in each period, leaving out gaps. */
export function meanLine(lines: (number | null)[][]): (number | null)[] {
  return (lines[0] ?? []).map((_, period) => {
    const values = lines.flatMap((line) => line[period] ?? []);
    return values.length ? values.reduce((sum, value) => sum + value) / values.length : null;
  });
}
