/** The worker of an export's search. It is sent the names or the passages once, and then patterns. */

import { match, type Question } from "../offline/queries/matching";

let lines: string[] = [];

self.onmessage = ({ data }: MessageEvent<Question | string[]>) => {
  if (Array.isArray(data)) lines = data;
  else postMessage(match(data, lines));
};
