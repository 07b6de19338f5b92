/** The worker of an export's search. It is sent the names once, and then patterns. */

import { match } from "../offline/queries/matching";

let names: string[] = [];

self.onmessage = ({ data }: MessageEvent<string | string[]>) => {
  if (typeof data === "string") postMessage(match(data, names));
  else names = data;
};
