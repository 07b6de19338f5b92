/** Puts the steps of a path in an order to learn them. */

/** Each step, with the steps that have to come before it. */
export type Needs = ReadonlyMap<number, ReadonlySet<number>>;

/** A longer path is left as it is, since the search for detours grows with the square of its length. */
const MOST_SHORTENED = 80;
const LONGEST_RUN = 6;

/** At each point the free step that costs least after the one before. */
function greedily(needs: Needs, cost: (step: number, last: number) => number): number[] {
  const left = new Map([...needs].map(([step, before]) => [step, new Set(before)]));
  const path: number[] = [];
  while (left.size) {
    const free = [...left.keys()].filter((step) => !left.get(step)?.size);
    const last = path.at(-1) ?? 0;
    // Chapters that need each other's sections leave no step free.
    const best = (free.length ? free : [...left.keys()]).reduce((a, b) =>
      cost(b, last) < cost(a, last) ? b : a,
    );
    path.push(best);
    left.delete(best);
    for (const before of left.values()) before.delete(best);
  }
  return path;
}

export const inTeachingOrder = (needs: Needs): number[] => greedily(needs, (step) => step);

/** With few jumps round a disc of `count` places, which also keeps to one subject at a time. */
export function byNearness(needs: Needs, goal: number, count: number): number[] {
  const apart = (a: number | undefined, b: number): number =>
    a === undefined ? 0 : Math.min(Math.abs(a - b), count - Math.abs(a - b));
  const path = [...greedily(needs, apart), goal];
  /** Swap two runs that follow each other, if the prerequisites allow it and the way gets shorter. */
  const shorten = (): boolean => {
    for (let from = 0; from < path.length - 2; from++) {
      for (let middle = from + 1; middle < path.length - 1; middle++) {
        const first = path.slice(from, middle);
        const longest = first.length > LONGEST_RUN ? LONGEST_RUN : path.length;
        for (let last = middle; last < Math.min(path.length - 1, middle + longest); last++) {
          if (first.some((step) => needs.get(path[last])?.has(step))) break;
          const [a, b, c, d, e, f] = [from - 1, from, middle - 1, middle, last, last + 1].map(
            (at) => path[at],
          );
          if (apart(a, d) + apart(e, b) + apart(c, f) >= apart(a, b) + apart(c, d) + apart(e, f)) continue;
          path.splice(from, 0, ...path.splice(middle, last + 1 - middle));
          return true;
        }
      }
    }
    return false;
  };
  while (needs.size <= MOST_SHORTENED && shorten());
  return path.slice(0, -1);
}
