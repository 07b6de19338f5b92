/** Shows marks as SVG over the rendered disc, and paints the same on a canvas for a saved picture. */

import { type Label, LINE_HEIGHT, type Marks, type Stroke } from "../disc/marks";
import { cssFont, FAMILY } from "../disc/text";

const SVG = "http://www.w3.org/2000/svg";
const HALO_WIDTH = 3.2;
/** From the middle of a line down to its baseline, in font sizes. */
const BASELINE = 0.35;

type Attributes = Record<string, string | number>;

const baseline = (label: Label, line: number): number =>
  label.font.size * ((line - (label.lines.length - 1) / 2) * LINE_HEIGHT + BASELINE);

/** A group whose children are reused from frame to frame, and touched only where they change. */
class Pool {
  readonly group = document.createElementNS(SVG, "g");
  private readonly known = new WeakMap<Element, Attributes>();
  private readonly byKey = new Map<string, Element>();

  constructor(private readonly tag: string) {}

  show<Item>(
    items: Item[],
    keyOf: (item: Item, at: number) => string,
    dress: (item: Item) => Attributes,
    fill?: (element: Element, item: Item) => void,
  ): void {
    const unused = new Set(this.byKey.keys());
    items.forEach((item, at) => {
      let key = keyOf(item, at);
      if (this.byKey.has(key) && !unused.has(key)) key += `\n${at}`;
      unused.delete(key);
      let element = this.byKey.get(key);
      if (!element) {
        element = this.group.appendChild(document.createElementNS(SVG, this.tag));
        this.byKey.set(key, element);
        fill?.(element, item);
      }
      const before = this.known.get(element);
      const attributes = dress(item);
      for (const name in attributes) {
        if (before?.[name] !== attributes[name]) element.setAttribute(name, String(attributes[name]));
      }
      this.known.set(element, attributes);
    });
    for (const key of unused) {
      this.byKey.get(key)?.remove();
      this.byKey.delete(key);
    }
  }
}

function strokeAttributes(stroke: Stroke): Attributes {
  return {
    d: stroke.path,
    stroke: stroke.colour,
    "stroke-width": stroke.width,
    "stroke-opacity": stroke.opacity ?? 1,
    "stroke-dasharray": stroke.dash || "none",
    fill: stroke.fill ?? "none",
  };
}

function labelAttributes({ x, y, tilt, font, colour, halo }: Label): Attributes {
  return {
    transform: `translate(${x.toFixed(1)} ${y.toFixed(1)}) rotate(${((tilt * 180) / Math.PI).toFixed(1)})`,
    "font-size": font.size,
    "font-weight": font.weight,
    "font-style": font.italic ? "italic" : "normal",
    fill: colour,
    stroke: halo ?? "none",
  };
}

function writeLines(element: Element, label: Label): void {
  label.lines.forEach((text, line) => {
    const span = element.appendChild(document.createElementNS(SVG, "tspan"));
    span.setAttribute("x", "0");
    span.setAttribute("y", baseline(label, line).toFixed(1));
    span.textContent = text;
  });
}

export class Overlay {
  readonly element = document.createElementNS(SVG, "svg");
  private readonly strokes = new Pool("path");
  private readonly labels = new Pool("text");

  constructor() {
    this.element.setAttribute("aria-hidden", "true");
    this.labels.group.setAttribute("class", "labels");
    this.labels.group.setAttribute("font-family", FAMILY);
    this.labels.group.setAttribute("stroke-width", String(HALO_WIDTH));
    this.element.append(this.strokes.group, this.labels.group);
  }

  show({ strokes, labels }: Marks): void {
    const drawn = strokes.filter((stroke) => stroke.path);
    this.strokes.show(drawn, (_, at) => String(at), strokeAttributes);
    this.labels.show(
      labels,
      (label) => [label.font.size, ...label.lines].join("\n"),
      labelAttributes,
      writeLines,
    );
  }
}

export function paint(context: OffscreenCanvasRenderingContext2D, { strokes, labels }: Marks): void {
  context.lineJoin = "round";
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
    label.lines.forEach((text, line) => {
      context.strokeText(text, 0, baseline(label, line));
      context.fillText(text, 0, baseline(label, line));
    });
    context.restore();
  }
}
