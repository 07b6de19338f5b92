/**
 * Shows marks as SVG over the rendered disc. Elements are reused, and touched only where they change.
 * The loops are plain ones: an engine drops the compiled code of short-lived closures, and compiles it again
 * in the middle of a hover.
 */

import { FAMILY } from "../geometry/labels/wrapping";
import { baseline, decimal, HALO_WIDTH, type Label, type Marks, type Stroke } from "../geometry/marks";

const SVG = "http://www.w3.org/2000/svg";

/** An element, and what it shows or showed last. */
interface Slot<Mark> {
  element: Element;
  mark: Mark | undefined;
}

const slotOf = <Mark>(tag: string): Slot<Mark> => ({
  element: document.createElementNS(SVG, tag),
  mark: undefined,
});

/** Its first line, set apart from any others like it. */
function keyAmong(taken: Map<string, unknown>, label: Label): string {
  let key = label.lines[0];
  while (taken.has(key)) key += "\n";
  return key;
}

function drawStroke(slot: Slot<Stroke>, stroke: Stroke): void {
  const { element, mark: old } = slot;
  const { path, colour, width, opacity, dash, fill } = stroke;
  slot.mark = stroke;
  if (old?.path !== path) element.setAttribute("d", path);
  if (old?.colour !== colour) element.setAttribute("stroke", colour);
  if (old?.width !== width) element.setAttribute("stroke-width", String(width));
  if (!old || old.opacity !== opacity) element.setAttribute("stroke-opacity", String(opacity ?? 1));
  if (old?.dash !== dash) element.setAttribute("stroke-dasharray", dash || "none");
  if (old?.fill !== fill) element.setAttribute("fill", fill ?? "none");
}

function writeLines(element: Element, label: Label): void {
  if (label.lines.length === 1) {
    const { firstChild } = element;
    if (firstChild instanceof Text) firstChild.data = label.lines[0];
    else element.textContent = label.lines[0];
    return;
  }
  element.replaceChildren(
    ...label.lines.map((text, line) => {
      const span = document.createElementNS(SVG, "tspan");
      span.setAttribute("x", "0");
      span.setAttribute("y", decimal(baseline(label, line)));
      span.textContent = text;
      return span;
    }),
  );
}

function differ(lines: string[], others: string[]): boolean {
  for (let at = 0; at < lines.length; at++) if (lines[at] !== others[at]) return true;
  return false;
}

function drawLabel(slot: Slot<Label>, label: Label): void {
  const { element, mark: old } = slot;
  if (old === label) return;
  const { x, y, tilt, font, lines, colour, halo } = label;
  slot.mark = label;
  if (old?.x !== x || old.y !== y || old.tilt !== tilt) {
    const turn = tilt ? ` rotate(${decimal((tilt * 180) / Math.PI)})` : "";
    element.setAttribute("transform", `translate(${decimal(x)} ${decimal(y)})${turn}`);
  }
  const resized = old?.font.size !== font.size;
  const reshaped = resized || old.lines.length !== lines.length;
  if (resized) element.setAttribute("font-size", String(font.size));
  if (reshaped) element.setAttribute("y", decimal(baseline(label, 0)));
  if (reshaped || differ(lines, old.lines)) writeLines(element, label);
  if (old?.font.weight !== font.weight) element.setAttribute("font-weight", String(font.weight));
  if ((old?.font.italic ?? false) !== font.italic)
    element.setAttribute("font-style", font.italic ? "italic" : "normal");
  if (old?.colour !== colour) element.setAttribute("fill", colour);
  if (old?.halo !== halo) element.setAttribute("stroke", halo ?? "none");
}

export class Overlay {
  readonly element = document.createElementNS(SVG, "svg");
  private readonly strokeGroup = document.createElementNS(SVG, "g");
  private readonly labelGroup = document.createElementNS(SVG, "g");
  private readonly strokes: Slot<Stroke>[] = [];
  private strokeCount = 0;
  private labels = new Map<string, Slot<Label>>();
  /** Those that are out of the page. Most have the font and colour of the next callout already. */
  private readonly idle: Slot<Label>[] = [];

  constructor() {
    this.element.setAttribute("aria-hidden", "true");
    this.strokeGroup.setAttribute("fill", "none");
    this.labelGroup.setAttribute("class", "labels");
    this.labelGroup.setAttribute("font-family", FAMILY);
    this.labelGroup.setAttribute("stroke-width", String(HALO_WIDTH));
    this.element.append(this.strokeGroup, this.labelGroup);
  }

  show({ strokes, labels }: Marks): void {
    this.showStrokes(strokes);
    this.showLabels(labels);
  }

  private showStrokes(strokes: Stroke[]): void {
    let count = 0;
    for (const stroke of strokes) {
      if (!stroke.path) continue;
      this.strokes[count] ??= slotOf("path");
      const slot = this.strokes[count++];
      drawStroke(slot, stroke);
      if (count > this.strokeCount) this.strokeGroup.appendChild(slot.element);
    }
    for (let at = count; at < this.strokeCount; at++) this.strokes[at].element.remove();
    this.strokeCount = count;
  }

  private showLabels(labels: Label[]): void {
    const before = this.labels;
    this.labels = new Map();
    // A name that stays keeps its element, which spares the browser from shaping it again.
    const fresh: Label[] = [];
    for (const label of labels) {
      const key = keyAmong(this.labels, label);
      const slot = before.get(key);
      if (slot) {
        before.delete(key);
        this.labels.set(key, slot);
        drawLabel(slot, label);
      } else {
        fresh.push(label);
      }
    }
    const spare = [...before.values()];
    for (const label of fresh) {
      const shown = spare.pop();
      const slot = shown ?? this.idle.pop() ?? slotOf("text");
      this.labels.set(keyAmong(this.labels, label), slot);
      drawLabel(slot, label);
      if (!shown) this.labelGroup.appendChild(slot.element);
    }
    for (const slot of spare) {
      slot.element.remove();
      this.idle.push(slot);
    }
  }
}
