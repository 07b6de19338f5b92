/** Puts the questions on standard input to the packed source of a one-file export, and prints its replies. */

import { readFileSync } from "node:fs";
import { Parts } from "../../../../viewer/src/offline/parts";
import { match } from "../../../../viewer/src/offline/queries/matching";
import { PackedSource } from "../../../../viewer/src/offline/source";

const page = readFileSync(process.argv[2], "utf8");
const blocks = new Map(
  [...page.matchAll(/id="([\w-]+)">([^<]*)<\/script>/g)].map(([, id, text]) => [id, text]),
);
const source = new PackedSource(
  JSON.parse(blocks.get("index")),
  new Parts(async (name) => blocks.get(`part-${name}`)),
  (names) => async (pattern) => match(pattern, names),
  (href) => href,
);

const replies = [];
for (const [method, ...parameters] of JSON.parse(readFileSync(0, "utf8"))) {
  replies.push(await source[method](...parameters).catch(({ name, message }) => ({ error: message, name })));
}
process.stdout.write(JSON.stringify(replies));
