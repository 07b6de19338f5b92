/** Places for the texts of the flat map, none of which overlap. One without room waits for a closer look. */

import type { Point } from "../../../geometry/camera";
import { Box } from "../../../geometry/labels/box";
import { cutTo, widthOf, wrapped } from "../../../geometry/labels/wrapping";
import type { Font } from "../../../geometry/marks";

export const LINE = 12;
const NODE = 12;
const WIDTHS = [96, 72, 50];
/** Below, above, beside, then at the corners. */
const SIDES = [
  [0, 1],
  [0, -1],
  [1, 0],
  [-1, 0],
  [0.7, 1],
  [-0.7, 1],
  [0.7, -1],
  [-0.7, -1],
];

/** Centred on its point. */
export interface Caption extends Point {
  lines: string[];
  tilt: 0;
  width: number;
  height: number;
}

function caption(point: Point, lines: string[], font: Font): Caption {
  const width = Math.max(...lines.map((line) => widthOf(line, font)));
  // Less than the text takes, since the test for overlap keeps a gap of its own.
  return { ...point, lines, tilt: 0, width: width - 2, height: LINE * lines.length - 3 };
}

/** On one line, on two even ones, or on two that are cut short at the end. */
function linesOf(name: string, font: Font, room: number): string[] {
  const fits = (line: string): boolean => widthOf(line, font) <= room;
  const whole = [[name], wrapped(name, 2)].find((lines) => lines.every(fits));
  return whole ?? cutTo(name, 2, font, room);
}

export class Captions {
  private readonly taken: Box[];

  constructor(
    private readonly width: number,
    private readonly height: number,
    nodes: Point[],
    /** Whether each node has a row to itself, with room for one long line. */
    private readonly inRows: boolean,
  ) {
    this.taken = nodes.map(({ x, y }) => new Box(x, y, NODE - 4, NODE - 2));
  }

  /** A name beside its node, shortened if it must be. */
  beside(node: Point, name: string, font: Font): Caption | null {
    if (this.inRows) {
      const side = node.x < this.width / 2 ? 1 : -1;
      const room = (side > 0 ? this.width - node.x : node.x) - NODE - 6;
      // Only the poles are bold. They share a row, and so have half of it each.
      const lines = font.weight > 600 ? linesOf(name, font, this.width / 2 - 50) : cutTo(name, 1, font, room);
      const box = caption(node, lines, font);
      const found = this.first([{ ...box, x: node.x + side * (box.width / 2 + NODE) }]);
      if (found) return found;
    }
    for (const room of WIDTHS) {
      const box = caption(node, linesOf(name, font, room), font);
      const [across, down] = [box.width / 2 + NODE - 2, box.height / 2 + NODE - 2.5];
      const found = this.first(
        SIDES.map(([x, y]) => ({ ...box, x: node.x + x * across, y: node.y + y * down })),
      );
      if (found) return found;
    }
    return null;
  }

  /** A value on the line between two nodes. */
  along(from: Point, to: Point, text: string, font: Font): Caption | null {
    const point = (share: number): Point => ({
      x: from.x + (to.x - from.x) * share,
      y: from.y + (to.y - from.y) * share,
    });
    return this.first([0.5, 0.62, 0.38, 0.74, 0.26].map((share) => caption(point(share), [text], font)));
  }

  private first(boxes: Caption[]): Caption | null {
    const isInside = ({ x, y, width, height }: Caption): boolean =>
      Math.abs(x - this.width / 2) + width / 2 + 4 <= this.width / 2 &&
      Math.abs(y - this.height / 2) + height / 2 + 3 <= this.height / 2;
    const box = boxes.find((each) => isInside(each) && Box.of(each).avoids(this.taken));
    if (box) this.taken.push(Box.of(box));
    return box ?? null;
  }
}
