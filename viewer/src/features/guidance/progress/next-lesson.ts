/** What "Done, next" finishes, and where it leads. Topics are named by their order. */

import type { Place } from "../../../data/types";
import { contains } from "../../../geometry/disc";
import type { Course } from "../prerequisites/course";
import type { Progress } from "./progress";

/** The opened branch, or null for the whole map. */
export type Branch = Pick<Place, "order" | "size"> | null;

export const inBranch = (orders: number[], branch: Branch): number[] =>
  branch ? orders.filter((order) => contains(branch, order)) : orders;

const isLesson = (course: Course, order: number): boolean =>
  course.lessons[order] === 1 && !course.isTerm(order);

function lessonsIn(course: Course, order: number): number[] {
  return [order, ...course.parts(order)].filter((part) => isLesson(course, part));
}

/** The unit that is read for a topic: for a term, the one that introduces it. */
export function unitOf(course: Course, order: number): number {
  const isUnit = (each: number): boolean => course.counts[each] === 1 && !course.isTerm(each);
  return [order, ...course.wholes(order)].find(isUnit) ?? order;
}

/**
 * The topics that are done once a unit has been read. A chapter's own text finishes only the terms that it
 * introduces. Its last lesson finishes all of it.
 */
export function finishedWith(progress: Progress, unit: number): number[] {
  const { course } = progress;
  const isLast = (whole: number): boolean =>
    lessonsIn(course, whole).every((lesson) => lesson === unit || progress.isDone(lesson));
  const widest = [unit, ...course.wholes(unit)].findLast(isLast);
  const topics =
    widest === undefined
      ? course.children(unit).filter((child) => course.isTerm(child))
      : [widest, ...course.parts(widest)];
  return topics.filter((topic) => course.counts[topic] && !progress.isDone(topic));
}

/** The first lesson of a path's steps that is still to do. */
export function nextOnPath(progress: Progress, steps: number[], unit: number): number | undefined {
  const isOpen = (order: number): boolean => order !== unit && !progress.isDone(order);
  return steps.flatMap((step) => [...lessonsIn(progress.course, step), step]).find(isOpen);
}

/** The lesson after a unit that is still to do, or else the first that was left out. A `review` skips none. */
export function nextInOrder(
  progress: Progress,
  unit: number,
  branch: Branch,
  review: boolean,
): number | undefined {
  const { course } = progress;
  const isOther = (order: number): boolean => order !== unit;
  if (!course.nested && course.hasPrerequisites)
    return inBranch(progress.next(Infinity), branch).find(isOther);
  const lessons = inBranch([...course.ids.keys()], branch).filter(
    (order) => isLesson(course, order) && isOther(order),
  );
  const isOpen = (order: number): boolean => !progress.isDone(order);
  return lessons.find((order) => order > unit && (review || isOpen(order))) ?? lessons.find(isOpen);
}

/** The chapters that begin with a lesson, and that one enters by going there from a unit. The widest comes first. */
export function entered(course: Course, lesson: number, unit: number): number[] {
  const isNew = (whole: number): boolean => course.counts[whole] === 1 && !course.holds(whole, unit);
  return course
    .wholes(lesson)
    .filter((whole) => isNew(whole) && lessonsIn(course, whole)[0] === lesson)
    .reverse();
}
