/** The path to a topic on the disc. Arcs fly; this lies flat, follows the rings, and has arrows and numbers. */

import type { Theme } from "../../../data/types";
import { between, clamp, mix } from "../../../geometry/angles";
import { apart, type Camera, type DiscPoint, type Point } from "../../../geometry/camera";
import { PALETTES } from "../../../geometry/colours";
import type { Disc } from "../../../geometry/disc";
import { at, circle, type Label, type Route } from "../../../geometry/marks";
import type { NumberedPath } from "./numbering";

/** A path in teaching order runs one way round, so more of it can be followed by eye. */
const MOST_JOINED = { taught: 20, other: 8 };
/** Of a longer path, so many are numbered and joined. The others are dots until their turn comes. */
const NEAR_STEPS = { taught: 12, other: 6 };
const MOST_NAMED = 8;
const LEAST_NAMED_BREADTH = 11;
/** In a narrower picture, names would have to lie across the path. */
const LEAST_NAMING_WIDTH = 520;
const DOT = 2.5;
const BOW = 0.05;
const ARC_STEP = 0.03;

interface Stop {
  spot: DiscPoint;
  point: Point;
  /** Its place in the path. */
  step: number;
  /** Whether it has room for its number. */
  numbered: boolean;
}

/** Whether a segment is too thin to have a name on it. */
function isThin(disc: Disc, camera: Camera, index: number): boolean {
  const { start, end } = disc.segments[index];
  const { angle, radius, height } = disc.centre(index);
  const [here, beside] = [angle, angle + 0.01].map((each) => camera.project(each, radius, height));
  return 100 * apart(here, beside) * (end - start) < LEAST_NAMED_BREADTH;
}

/** Where a step may stand, the best first. `along` is how far into the path it comes, within 0..1. */
function spotsFor(disc: Disc, camera: Camera, order: number, along: number, size: number): DiscPoint[] {
  const index = disc.holder(order);
  const angle = disc.angleOf(order);
  if (angle === null) return [];
  const { inner, outer, top } = disc.band(index);
  const radial =
    apart(camera.project(angle, inner, top), camera.project(angle, outer, top)) / (outer - inner);
  const unit = size / radial;
  // Over thin slots the path winds outwards, so that it does not run over itself.
  const thin = isThin(disc, camera, index);
  const wanted = thin ? mix(inner + unit, outer - 1.5 * unit, along) : outer + unit;
  return [0, 1, -1, 2, -2, 3, -3, 4, -4, 5, -5]
    .map((shift) => wanted + 2.15 * unit * shift)
    .filter((radius) => radius >= (thin ? inner : outer) && radius < 0.96)
    .map((radius) => ({ angle, radius, height: top }));
}

/** From one stop to the next round the ring, and an arrowhead where it arrives. */
function leg(camera: Camera, from: Stop, to: Stop, size: number, bow: number): [line: string, head: string] {
  const turn = between(from.spot.angle, to.spot.angle);
  const steps = Math.ceil(Math.abs(turn) / ARC_STEP) + 24;
  const points = Array.from({ length: steps + 1 }, (_, step) => {
    const share = step / steps;
    const bulge = bow * Math.min(1, Math.abs(turn) * 1.5) * Math.sqrt(Math.sin(Math.PI * share) + 1e-9);
    return camera.project(
      from.spot.angle + turn * share,
      mix(from.spot.radius, to.spot.radius, share) + bulge,
      mix(from.spot.height, to.spot.height, share),
    );
  });
  const line = `M${points.map(at).join("L")}`;
  const before = points.findLast((point) => apart(point, to.point) > size + 6);
  if (!before || apart(from.point, to.point) < 2 * size + 7) return [line, ""];
  const distance = apart(before, to.point);
  const [dx, dy] = [(before.x - to.point.x) / distance, (before.y - to.point.y) / distance];
  const corner = (back: number, aside: number): string =>
    at({ x: to.point.x + dx * back - dy * aside, y: to.point.y + dy * back + dx * aside });
  return [line, `M${corner(size + 1.5, 0)}L${corner(size + 7.5, 3.3)}L${corner(size + 7.5, -3.3)}z`];
}

/** Steps outside an opened branch are passed over. */
export function route(disc: Disc, camera: Camera, theme: Theme, path: NumberedPath): Route {
  const orders = [...path.steps.map(({ order }) => order), path.goal];
  const numberOf = (step: number): number => path.steps[step]?.number ?? 0;
  const size = clamp(Math.round(camera.focal / 210), 6.5, 8);
  const goal = orders.length - 1;
  const kind = disc.scene.map.course ? "taught" : "other";
  const joined = goal <= MOST_JOINED[kind] ? goal : NEAR_STEPS[kind];
  const placed: Stop[] = [];
  for (const step of [goal, ...Array(joined).keys()]) {
    const spots = spotsFor(disc, camera, orders[step], Math.min(1, step / joined), size);
    const isClear = (spot: DiscPoint): boolean =>
      placed.every(({ point, numbered }) => !numbered || apart(point, camera.show(spot)) > 2 * size + 0.5);
    const clear = spots.find(isClear);
    const spot = clear ?? spots[0];
    if (spot) placed.push({ spot, point: camera.show(spot), step, numbered: Boolean(clear) });
  }
  const stops = placed.sort((a, b) => a.step - b.step);
  // In a course a leg swings round the steps that it passes, but not into an opened branch's names.
  const bow = disc.scene.map.course && disc.scene.root === null ? BOW : 0;
  const legs = stops.slice(1).flatMap((to, position) => {
    const from = stops[position];
    if (from.step + 1 !== Math.min(to.step, joined)) return [];
    const [line, head] = leg(camera, from, to, size, bow);
    return { line, head, near: to.step === from.step + 1 };
  });
  const [near, far] = [true, false].map((wanted) =>
    legs.map(({ line, near }) => (near === wanted ? line : "")).join(""),
  );
  const later = orders
    .slice(joined, goal)
    .flatMap((order) => spotsFor(disc, camera, order, 0.5, size).slice(0, 1))
    .map((spot) => circle(camera.show(spot), DOT - 0.5));
  // A number is wider than a thin slot, so a line shows which slot is meant.
  const slots = stops.map(({ spot, step }) => {
    const { inner, outer } = disc.band(disc.holder(orders[step]));
    const [from, to] = [inner, outer].map((radius) => at(camera.show({ ...spot, radius })));
    return step !== goal && isThin(disc, camera, disc.holder(orders[step])) ? `M${from}L${to}` : "";
  });
  const numbered = stops.filter((stop) => stop.numbered);
  const end = stops.find((stop) => stop.step === goal)?.point;
  const { text, background } = PALETTES[theme];
  const label = ({ point, step }: Stop): Label => ({
    ...point,
    lines: [step === goal ? "" : String(numberOf(step))],
    font: { size: size + (numberOf(step) < 10 ? 2.5 : 1.5), weight: 650, italic: false },
    tilt: 0,
    width: 1.5 * size,
    height: 1.5 * size,
    colour: background,
  });
  const discs = stops.map((stop) => circle(stop.point, stop.numbered ? size : DOT));
  const named = stops
    .slice(0, camera.width < LEAST_NAMING_WIDTH ? 0 : MOST_NAMED)
    .map(({ step }) => ({ step, index: disc.holder(orders[step]) }))
    .filter(({ step, index }) => step !== goal && !disc.segments[index].folded)
    // A name stands at the rim, where another step's number may be the nearest.
    .map(({ step, index }) => ({ index, text: `${numberOf(step)} · ${disc.segments[index].name}` }));
  return {
    strokes: [
      { path: slots.join(""), colour: text, width: size / 3, opacity: 0.22 },
      { path: far, colour: text, width: 1.2, opacity: 0.6, dash: "2 4" },
      { path: later.join(""), colour: text, width: 0.1, fill: text },
      { path: near, colour: background, width: 3.6, opacity: 0.6 },
      { path: near, colour: text, width: 1.4, opacity: 0.85 },
      { path: legs.map(({ head }) => head).join(""), colour: text, width: 0.6, fill: text },
      { path: discs.join(""), colour: background, width: 1, fill: text },
      { path: end ? circle(end, size - 3.5) + circle(end, 0.7) : "", colour: background, width: 1.5 },
    ],
    labels: numbered.map(label),
    named,
  };
}
