/** What a person types into the search box, as a pattern for folded names; as `idisc.search.patterns` reads it. */

import { SourceError } from "../../data/errors";
import { fold, isAscii } from "./normalisation";

const LENGTH_MOST = 1000;
const SPECIAL = /[\\.+*?()|[\]{}^$]/;
const TOKEN = new RegExp(
  [
    String.raw`\\Q(?<quoted>.*?)(?:\\E|$)`,
    String.raw`(?<set>\[\^?\]?(?:\[:\^?[a-z]+:\]|\\.|[^\]\\])*\])`,
    String.raw`\(\?[imsU]*(?:-[imsU]+)?(?<close>[:)])`,
    String.raw`(?<named>\(\?P?<\w+>)`,
    String.raw`\(\?(?:<[=!]|[=!>(]|P=)|\\[pPx]\{[^}]*\}|\\[0-7]{3}|\\k[<{']|\\.|.`,
  ].join("|"),
  "gsu",
);
const UNSUPPORTED: [token: RegExp, name: string][] = [
  [/^\(\?<[=!]$/, "Look-behind"],
  [/^\(\?[=!]$/, "Look-ahead"],
  [/^(\(\?P=|\\k[<{']|\\[1-9])$/, "A back-reference"],
  [/^\(\?>$/, "An atomic group"],
  [/^\(\?\($/, "A conditional group"],
];
const ANCHORS: Record<string, string> = { "\\A": "^", "\\z": "$", "\\Z": "$" };
const RANGE_FOLDED_MOST = 512;

export interface Pattern {
  /** To look for as it stands, if there is no `source` or that turns out invalid. */
  text: string;
  source: string | null;
  /** Whether it is already known to be no valid pattern. */
  literal: boolean;
}

export const tooLarge = (): SourceError =>
  new SourceError("This pattern is too large. Use smaller repeat counts.", "costly-pattern");

export function checkLength(raw: string): void {
  if ([...raw].length > LENGTH_MOST) {
    throw new SourceError(
      `A search can be at most ${LENGTH_MOST.toLocaleString("en")} characters long.`,
      "costly-pattern",
    );
  }
}

/** Throws a `SourceError`. */
export function readPattern(raw: string): Pattern {
  checkLength(raw);
  const typed = raw.normalize("NFC").replace(/\p{White_Space}/gu, " ");
  const text = fold(typed);
  if (!SPECIAL.test(typed)) return { text, source: null, literal: false };
  const tokens = [...typed.matchAll(TOKEN)];
  const source = tokens.map(translated).join("");
  const literal = tokens.some(([token]) => token === "\\C");
  return { text, source: literal ? null : source, literal };
}

function translated({ 0: token, groups = {} }: RegExpMatchArray): string {
  const unsupported = UNSUPPORTED.find(([form]) => form.test(token));
  if (unsupported)
    throw new SourceError(
      `${unsupported[1]}, as in “${token}”, is not supported in a search.`,
      "unsupported-pattern",
    );
  if (groups.quoted !== undefined) return escaped(fold(groups.quoted));
  if (groups.set) return withFoldedMembers(token);
  if (groups.close) return groups.close === ":" ? "(?:" : "(?i)";
  // RE2 lets two groups have one name, and re2js does not.
  if (groups.named) return "(?:";
  if (isAscii(token)) return ANCHORS[token] ?? token;
  const letters = fold([...token].at(-1) ?? "");
  return letters && `(?:${escaped(letters)})`;
}

const code = (letter: string): number => letter.codePointAt(0) ?? 0;

const escaped = (text: string): string => [...text].map((each) => `\\x{${code(each).toString(16)}}`).join("");

/** `[éè]` has to match the "e" that those letters have become. */
function withFoldedMembers(members: string): string {
  const letters = new Set([...members].filter((letter) => !isAscii(letter)));
  for (const [, low, high] of members.matchAll(/(\P{ASCII})-(\P{ASCII})/gu)) {
    const end = Math.min(code(high), code(low) + RANGE_FOLDED_MOST);
    for (let each = code(low); each < end; each++) letters.add(String.fromCodePoint(each));
  }
  const folded = new Set([...letters].flatMap((letter) => [...fold(letter)]));
  const added = [...folded].filter((letter) => !letters.has(letter)).sort((a, b) => code(a) - code(b));
  const start = members.startsWith("[^") ? 2 : 1;
  const rest = members.slice(start);
  return members.slice(0, start) + escaped(added.join("")) + (/^[\]-]./s.test(rest) ? `\\${rest}` : rest);
}
