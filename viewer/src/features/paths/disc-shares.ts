/** The topics' shares, carried over to the disc's segments. */

import type { Paths } from "../../data/types";
import { mean } from "../../geometry/angles";
import type { Disc } from "../../geometry/disc";

/** The most students that a withheld share can stand for. */
const MOST_WITHHELD = 4;
const TOLERANCE = 0.1;

/**
 * A chapter has the mean of its topics, unless those that are withheld leave that in doubt. Where chapters are
 * compared, what lies in one has its share. `orders` and `shares` have an entry for each topic.
 */
export function segmentShares(
  disc: Disc,
  { n, rolled_up }: Pick<Paths, "n" | "rolled_up">,
  orders: number[],
  shares: (number | null)[],
): (index: number) => number | null {
  const within = disc.segments.map((): number[] => []);
  orders.forEach((order, topic) => {
    for (let index = disc.holder(order); index >= 0; index = disc.segments[index].parent)
      within[index].push(topic);
  });
  const topicAt = new Map(orders.map((order, topic) => [order, topic]));
  return (index) => {
    const topics = within[index];
    if (!topics.length) {
      const chapter = rolled_up
        ? disc.ancestors(index).findLast(({ order }) => topicAt.has(order))
        : undefined;
      return chapter ? shares[topicAt.get(chapter.order) as number] : null;
    }
    const withheld = mean(topics.map((topic) => Number(shares[topic] === null)));
    const isInDoubt = withheld === 1 || (withheld * MOST_WITHHELD) / (n ?? 1) > TOLERANCE;
    return isInDoubt ? null : mean(topics.map((topic) => shares[topic] ?? 0));
  };
}
