/** Runs a pattern over names. This is the worker's side, and the only user of re2js. */

import { RE2JS } from "re2js";

const PROGRAM_MOST = 20_000;

/** For each name 1 if it matches, or why the pattern cannot be run. */
export type Matches = Uint8Array | "invalid" | "large";

export function match(source: string, names: string[]): Matches {
  let pattern: RE2JS;
  try {
    pattern = RE2JS.compile(source, RE2JS.CASE_INSENSITIVE);
  } catch (error) {
    return /too large/.test(String(error)) ? "large" : "invalid";
  }
  if (pattern.programSize() > PROGRAM_MOST) return "large";
  return Uint8Array.from(names, (name) => (pattern.test(name) ? 1 : 0));
}
