/** The labels that do not lie within their segments, with the lines that go with them. */

import { kept } from "../../caches";
import { blend, type Palette } from "../colours";
import { at, LINE_HEIGHT, type Stroke } from "../marks";
import type { Candidate } from "./candidates";
import { widthOf } from "./wrapping";

export interface Floating {
  /** The id of what it names. */
  topic: string;
  candidate: Candidate;
  /** Whether it is its topic's name, and not a remark such as "3 found". */
  isName: boolean;
  /** Path data. */
  leader?: string;
  /** At the rim a name has a ground of its own, which interrupts the handle. */
  grounded?: boolean;
  /** Set for the names that are shown at rest, and give way to a hover. */
  dot?: Stroke;
}

const faded = new WeakMap<Floating, Floating>();

/** The same, stepping back behind the names that a hover brings. */
export function fade(floating: Floating, { faint, background }: Palette): Floating {
  return kept(faded, floating, () => {
    const label = { ...floating.candidate.label, colour: blend(faint, background, 0.4) };
    return { ...floating, candidate: { ...floating.candidate, label } };
  });
}

export function strokesOf(all: Floating[], { faint, background }: Palette, size: number): Stroke[] {
  let [leaders, grounds] = ["", ""];
  const dots: Stroke[] = [];
  for (const { candidate, leader = "", grounded, dot } of all) {
    leaders += leader;
    if (dot) dots.push(dot);
    if (!grounded) continue;
    const { x, y, lines, font } = candidate.label;
    lines.forEach((line, number) => {
      const length = Math.max(0, widthOf(line, font) - size + 2);
      const below = font.size * LINE_HEIGHT * (number - (lines.length - 1) / 2);
      grounds += `M${at({ x: x - length / 2, y: y + below })}h${Math.round(length)}`;
    });
  }
  return [
    { path: grounds, colour: background, width: size + 5 },
    { path: leaders, colour: faint, width: 1, opacity: 0.6 },
    ...dots,
  ];
}
