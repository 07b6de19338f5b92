/** Puts the questions on standard input to the packed source of a one-file export, and prints its replies. */

import { readFileSync } from "node:fs";
import { Course } from "../../../../viewer/src/features/guidance/prerequisites/course";
import { Progress } from "../../../../viewer/src/features/guidance/progress/progress";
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

/** By id, the path that guidance shows to a student who has done nothing yet. */
source.paths = async (presentation) => {
  const course = new Course(await source.guide(presentation));
  const progress = new Progress(course, new Map());
  const path = (order) => progress.path(order).map((step) => course.ids[step]);
  return Object.fromEntries(course.ids.map((id, order) => [id, path(order)]));
};

const replies = [];
for (const [method, ...parameters] of JSON.parse(readFileSync(0, "utf8"))) {
  replies.push(await source[method](...parameters).catch(({ code, message }) => ({ error: message, code })));
}
process.stdout.write(JSON.stringify(replies));
