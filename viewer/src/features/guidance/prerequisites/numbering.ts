/** A path's steps keep their numbers while the student works through them. */

import type { Progress } from "../progress/progress";

export interface NumberedPath {
  goal: number;
  /** Those that remain. */
  steps: { order: number; number: number }[];
  /** How many there were. */
  total: number;
}

/** `begun` has the ids of the steps as they were at first. If the path needs others now, it is numbered anew. */
export function numbered(progress: Progress, goal: number, begun: readonly string[] = []): NumberedPath {
  const left = progress.isDone(goal) ? [] : progress.path(goal);
  const places = new Map(begun.map((id, at) => [progress.course.orderOf(id), at]));
  const holds = left.every((order) => places.has(order));
  const steps = left.map((order, at) => ({
    order,
    number: 1 + (holds ? (places.get(order) as number) : at),
  }));
  return {
    goal,
    steps: steps.sort((a, b) => a.number - b.number),
    total: holds ? begun.length : left.length,
  };
}
