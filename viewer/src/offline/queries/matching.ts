/** Runs a pattern over names or passages. This is the worker's side, and the only user of re2js. */

import { RE2JS } from "re2js";

const PROGRAM_MOST = 20_000;

export interface Question {
  source: string;
  /** Whether it matters where a line matches. */
  spans?: boolean;
}

/** For each line 1 if it matches or, for `spans`, a start (or -1) and an end. Or why the pattern cannot be run. */
export type Matches = Int32Array | "invalid" | "large";

export function match({ source, spans }: Question, lines: string[]): Matches {
  let pattern: RE2JS;
  try {
    pattern = RE2JS.compile(source, RE2JS.CASE_INSENSITIVE);
  } catch (error) {
    return /too large/.test(String(error)) ? "large" : "invalid";
  }
  if (pattern.programSize() > PROGRAM_MOST) return "large";
  if (!spans) return Int32Array.from(lines, (line) => (pattern.test(line) ? 1 : 0));
  const span = (line: string): number[] => {
    const matcher = pattern.test(line) ? pattern.matcher(line) : null;
    return matcher?.find() ? [matcher.start(), matcher.end()] : [-1, -1];
  };
  return Int32Array.from(lines.flatMap(span));
}
