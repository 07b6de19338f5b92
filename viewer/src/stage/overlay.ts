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

interface Shown {
  element: Element;
  attributes: Attributes;
}

/** A group whose children are reused from frame to frame, and touched only where they change. */
class Pool<Item> {
  readonly group = document.createElementNS(SVG, "g");
  private shown = new Map<string, Shown>();

  /** Items of one key have the same content, which `fill` gives to an element. */
  constructor(
    private readonly tag: string,
    private readonly keyOf: (item: Item, at: number) => string,
    private readonly dress: (item: Item) => Attributes,
    private readonly fill?: (element: Element, item: Item) => void,
  ) {}

  show(items: Item[]): void {
    const wanted = new Map<string, Item>();
    items.forEach((item, at) => {
      const key = this.keyOf(item, at);
      wanted.set(wanted.has(key) ? `${key}\n${at}` : key, item);
    });
    const before = this.shown;
    const spare = [...before].flatMap(([key, shown]) => (wanted.has(key) ? [] : shown));
    this.shown = new Map();
    for (const [key, item] of wanted) {
      const { element, attributes: known } = before.get(key) ?? spare.pop() ?? this.add();
      if (!before.has(key)) this.fill?.(element, item);
      const attributes = this.dress(item);
      for (const name in attributes) {
        if (known[name] !== attributes[name]) element.setAttribute(name, String(attributes[name]));
      }
      this.shown.set(key, { element, attributes });
    }
    for (const { element } of spare) element.remove();
  }

  private add(): Shown {
    return { element: this.group.appendChild(document.createElementNS(SVG, this.tag)), attributes: {} };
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
    y: (font.size * BASELINE).toFixed(1),
    "font-size": font.size,
    "font-weight": font.weight,
    "font-style": font.italic ? "italic" : "normal",
    fill: colour,
    stroke: halo ?? "none",
  };
}

function writeLines(element: Element, label: Label): void {
  if (label.lines.length === 1) {
    element.textContent = label.lines[0];
    return;
  }
  element.replaceChildren(
    ...label.lines.map((text, line) => {
      const span = document.createElementNS(SVG, "tspan");
      span.setAttribute("x", "0");
      span.setAttribute("y", baseline(label, line).toFixed(1));
      span.textContent = text;
      return span;
    }),
  );
}

export class Overlay {
  readonly element = document.createElementNS(SVG, "svg");
  private readonly strokes = new Pool<Stroke>("path", (_, at) => String(at), strokeAttributes);
  private readonly labels = new Pool<Label>(
    "text",
    (label) => [label.font.size, ...label.lines].join("\n"),
    labelAttributes,
    writeLines,
  );

  constructor() {
    this.element.setAttribute("aria-hidden", "true");
    this.labels.group.setAttribute("class", "labels");
    this.labels.group.setAttribute("font-family", FAMILY);
    this.labels.group.setAttribute("stroke-width", String(HALO_WIDTH));
    this.element.append(this.strokes.group, this.labels.group);
  }

  show({ strokes, labels }: Marks): void {
    this.strokes.show(strokes.filter((stroke) => stroke.path));
    this.labels.show(labels);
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
