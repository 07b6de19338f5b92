/** Paints marks on a canvas, for a saved picture. They look as the overlay shows them. */

import { cssFont } from "../geometry/labels/wrapping";
import { baseline, HALO_WIDTH, type Marks, written } from "../geometry/marks";

export function paint(context: OffscreenCanvasRenderingContext2D, { strokes, labels }: Marks): void {
  context.lineJoin = context.lineCap = "round";
  for (const stroke of strokes) {
    const path = new Path2D(stroke.path);
    context.save();
    if (stroke.fill) {
      context.fillStyle = stroke.fill;
      context.fill(path);
    }
    context.globalAlpha = stroke.opacity ?? 1;
    context.strokeStyle = stroke.colour;
    context.lineWidth = stroke.width;
    context.setLineDash(stroke.dash ? stroke.dash.split(" ").map(Number) : []);
    context.stroke(path);
    context.restore();
  }
  context.textAlign = "center";
  context.lineWidth = HALO_WIDTH;
  for (const label of labels) {
    context.save();
    context.translate(label.x, label.y);
    context.rotate(label.tilt);
    context.font = cssFont(label.font);
    context.fillStyle = label.colour;
    context.strokeStyle = label.halo ?? "transparent";
    written(label).forEach((text, line) => {
      context.strokeText(text, 0, baseline(label, line));
      context.fillText(text, 0, baseline(label, line));
    });
    context.restore();
  }
}
