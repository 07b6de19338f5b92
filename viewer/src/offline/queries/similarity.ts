/**
 * TF-IDF vectors and their cosines, as `idisc.queries.similarity` has them, down to its single precision.
 * Its replies for all topics would take longer to make, and more room, than all the rest of an export.
 */

import type { Pulls, Similar } from "../../data/types";
import { type Bags, startsOf, summed } from "../tables";
import { layOut } from "./spring-layout";
import type { Tree } from "./tree";

const RESULTS = 10;
const NEAREST = 14;
const SHARED_WORDS = 5;
const DIFFERENT_CHOICES = 20;

const rounded = (value: number, digits: number): number => Math.round(value * 10 ** digits) / 10 ** digits;

function crc32(text: string): number {
  let sum = -1;
  for (const byte of new TextEncoder().encode(text)) {
    sum ^= byte;
    for (let bit = 0; bit < 8; bit++) sum = (sum >>> 1) ^ (sum & 1 ? 0xedb88320 : 0);
  }
  return ~sum >>> 0;
}

export class Similarity {
  private readonly starts: number[];
  private readonly used: number[];
  private readonly weights: Float32Array;

  constructor(private readonly bags: Bags) {
    const { lengths, counts } = bags;
    this.starts = startsOf(lengths);
    this.used = summed(bags.used);
    this.weights = new Float32Array(counts.length);
    const spread = new Int32Array(bags.words.length);
    for (const word of this.used) spread[word]++;
    const rarity = Array.from(spread, (topics) => 1 + Math.log((1 + lengths.length) / (1 + topics)));
    lengths.forEach((length, topic) => {
      const first = this.starts[topic];
      const own = counts
        .slice(first, first + length)
        .map((count, at) => (1 + Math.log(count)) * rarity[this.used[first + at]]);
      const norm = Math.sqrt(own.reduce((sum, weight) => sum + weight * weight, 0));
      for (let at = 0; at < length; at++) this.weights[first + at] = own[at] / norm;
    });
  }

  reply(tree: Tree, topic: number): Similar {
    const { content } = this.bags;
    const own = this.dense(topic);
    const scores = content.map((_, other) => this.cosine(own, other, Math.fround));
    const eligible = this.eligible([topic]);
    const nearest = eligible
      .filter((other) => scores[other] > 0)
      .sort((one, other) => scores[other] - scores[one] || tree.orders[one] - tree.orders[other])
      .slice(0, NEAREST);

    const shown = [topic, ...nearest];
    const table = shown.map((one) => {
      const vector = this.dense(one);
      return shown.map((other) => this.cosine(vector, other, Number));
    });
    const { points, pairs } = layOut(table);
    const different = this.different(tree.ids[topic], scores, eligible);
    return {
      results: nearest.slice(0, RESULTS).map((other) => ({
        ...tree.qualified(tree.placed(other)),
        score: rounded(scores[other], 4),
        shared: this.shared(own, other),
      })),
      different: different === undefined || different === nearest[0] ? null : tree.ref(different),
      nodes: shown.map((each, at) => ({
        ...tree.qualified(tree.placed(each)),
        x: rounded(points[at].x, 3),
        y: rounded(points[at].y, 3),
      })),
      edges: pairs.map(([one, other]) => [one, other, rounded(table[one][other], 4)]),
    };
  }

  pulls(tree: Tree, poles: number[]): Pulls {
    const eligible = this.eligible(poles);
    const scores = poles.map((pole) => {
      const own = this.dense(pole);
      return eligible.map((other) => this.cosine(own, other, Math.fround));
    });
    const best = scores.map((row) => row.reduce((most, score) => Math.max(most, score), 1e-9));
    const nodes = eligible
      .map((topic, at) => {
        const pulls = scores.map((row) => row[at]);
        const weight = pulls.reduce((sum, pull, pole) => sum + Math.sqrt(pull / best[pole]), 0);
        return { topic, pulls, weight: rounded(weight, 4) };
      })
      .filter(({ weight }) => weight)
      .sort((one, other) => other.weight - one.weight || tree.orders[one.topic] - tree.orders[other.topic]);
    const share = Math.max(1, Math.floor(NEAREST / 2 / poles.length));
    const own = poles.flatMap((_, pole) =>
      [...nodes].sort((one, other) => other.pulls[pole] - one.pulls[pole]).slice(0, share),
    );
    const chosen = new Set([...new Set([...own, ...nodes.slice(0, NEAREST)])].slice(0, NEAREST));
    return {
      poles: poles.map((pole) => tree.qualified(tree.placed(pole))),
      nodes: nodes
        .filter((node) => chosen.has(node))
        .map(({ topic, pulls }) => ({
          ...tree.qualified(tree.placed(topic)),
          pulls: pulls.map((pull) => rounded(pull, 4)),
        })),
    };
  }

  private eligible(asked: number[]): number[] {
    const { content } = this.bags;
    const least = Math.min(...asked.map((topic) => content[topic]));
    return [...content.keys()].filter((other) => content[other] >= least && !asked.includes(other));
  }

  private dense(topic: number): Float32Array {
    const vector = new Float32Array(this.bags.words.length);
    for (let at = this.starts[topic]; at < this.starts[topic + 1]; at++)
      vector[this.used[at]] = this.weights[at];
    return vector;
  }

  private cosine(vector: Float32Array, topic: number, precision: (product: number) => number): number {
    let sum = 0;
    for (let at = this.starts[topic]; at < this.starts[topic + 1]; at++) {
      sum += precision(vector[this.used[at]] * this.weights[at]);
    }
    return rounded(sum, 6);
  }

  /** The words that add most to their similarity. */
  private shared(vector: Float32Array, topic: number): string[] {
    const first = this.starts[topic];
    return this.used
      .slice(first, this.starts[topic + 1])
      .map((word, at) => ({ word, share: Math.fround(vector[word] * this.weights[first + at]) }))
      .filter(({ share }) => share > 0)
      .sort((one, other) => other.share - one.share)
      .slice(0, SHARED_WORDS)
      .map(({ word }) => this.bags.words[word]);
  }

  /** One of the best-connected among the least similar, so that it is worth a visit. */
  private different(id: string, scores: number[], eligible: number[]): number | undefined {
    const { degrees } = this.bags;
    const least = eligible.reduce((lowest, each) => Math.min(lowest, scores[each]), Infinity);
    const best = eligible
      .filter((each) => scores[each] === least)
      .sort((one, other) => degrees[other] - degrees[one])
      .slice(0, DIFFERENT_CHOICES);
    return best[crc32(id) % Math.max(1, best.filter((each) => degrees[each]).length)];
  }
}
