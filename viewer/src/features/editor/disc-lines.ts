/** The editor's lines on the disc. They are dashed, since none of them is an association yet. */

import type { Camera, Point } from "../../geometry/camera";
import { apart } from "../../geometry/camera";
import { PALETTES } from "../../geometry/colours";
import type { Highlights } from "../../geometry/highlights";
import { at, circle, type Stroke } from "../../geometry/marks";
import type { Tree } from "./tree";

export interface Line {
  from: string;
  /** A topic, or where the pointer is. */
  to: string | Point;
  strong: boolean;
}

const RISE = 0.22;

export function strokesOf(lines: Line[], tree: Tree, { disc, theme }: Highlights, camera: Camera): Stroke[] {
  /** A topic that is folded away is at the wedge that holds it. */
  const pointOf = (end: string | Point): Point | undefined => {
    if (typeof end !== "string") return end;
    const row = tree.get(end);
    const index = (row ? [row, ...tree.ancestors(row)] : [])
      .map(({ id }) => disc.indexOf(id))
      .find((i) => i >= 0);
    return index === undefined ? undefined : camera.show(disc.centre(index));
  };
  return lines.flatMap(({ from, to, strong }) => {
    const [start, end] = [pointOf(from), pointOf(to)];
    if (!start || !end) return [];
    const crest = { x: (start.x + end.x) / 2, y: (start.y + end.y) / 2 - RISE * apart(start, end) };
    const colour = PALETTES[theme].text;
    const opacity = strong ? 1 : 0.55;
    const width = strong ? 2.2 : 1.2;
    return [
      { path: `M${at(start)}Q${at(crest)} ${at(end)}`, colour, width, opacity, dash: "5 4" },
      { path: circle(end, 1.5 * width), colour, width: 0, opacity, fill: colour },
    ];
  });
}
