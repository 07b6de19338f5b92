/** Shows marks as SVG over the rendered disc. Elements are reused, and touched only where they change. */

import { FAMILY } from "../geometry/labels/wrapping";
import {
  at,
  baseline,
  decimal,
  HALO_WIDTH,
  type Label,
  type Marks,
  type Stroke,
  written,
} from "../geometry/marks";

type Attributes = Record<string, string | number>;

interface Shown {
  element: Element;
  label: Label;
}

function update(element: Element, attributes: Attributes): void {
  for (const name in attributes) {
    const value = String(attributes[name]);
    if (element.getAttribute(name) !== value) element.setAttribute(name, value);
  }
}

function add(parent: Element, tag: string, attributes: Attributes = {}): Element {
  const element = document.createElementNS(parent.namespaceURI, tag);
  update(element, attributes);
  return parent.appendChild(element);
}

export class Overlay {
  readonly element = document.createElementNS("http://www.w3.org/2000/svg", "svg");
  private readonly strokeGroup = add(this.element, "g");
  private readonly labelGroup = add(this.element, "g", { class: "labels" });
  /** By font and text. A name that stays keeps its element, which spares the browser from shaping it again. */
  private labels = new Map<string, Shown>();

  constructor() {
    this.element.setAttribute("aria-hidden", "true");
    update(this.labelGroup, { "font-family": FAMILY, "stroke-width": HALO_WIDTH, direction: "ltr" });
  }

  show({ strokes, labels }: Marks): void {
    this.showStrokes(strokes.filter(({ path }) => path));
    this.showLabels(labels);
  }

  private showStrokes(strokes: Stroke[]): void {
    const spare = [...this.strokeGroup.children];
    for (const { path, colour, width, opacity = 1, dash, fill = "none" } of strokes) {
      update(spare.shift() ?? add(this.strokeGroup, "path"), {
        d: path,
        fill,
        stroke: colour,
        "stroke-width": width,
        "stroke-opacity": opacity,
        "stroke-dasharray": dash || "none",
      });
    }
    for (const element of spare) element.remove();
  }

  private showLabels(labels: Label[]): void {
    const spare = this.labels;
    this.labels = new Map();
    for (const label of labels) {
      const { size, weight, italic } = label.font;
      let key = [size, weight, italic, ...label.lines].join("\n");
      while (this.labels.has(key)) key = ` ${key}`;
      const before = spare.get(key);
      const element = before?.element ?? this.addText(label);
      spare.delete(key);
      this.labels.set(key, { element, label });
      if (before?.label === label) continue;
      const turn = label.tilt ? ` rotate(${decimal((label.tilt * 180) / Math.PI)})` : "";
      const transform = `translate(${at(label)})${turn}`;
      update(element, { transform, fill: label.colour, stroke: label.halo ?? "none" });
    }
    for (const { element } of spare.values()) element.remove();
  }

  private addText(label: Label): Element {
    const { size, weight, italic } = label.font;
    const font = { "font-size": size, "font-weight": weight, "font-style": italic ? "italic" : "normal" };
    const text = add(this.labelGroup, "text", font);
    for (const [line, words] of written(label).entries()) {
      add(text, "tspan", { x: 0, y: decimal(baseline(label, line)) }).textContent = words;
    }
    return text;
  }
}
