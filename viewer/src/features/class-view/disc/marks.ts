/** What is drawn over the colours: seams, hatching, a student's states, and where students are. */

import type { ClassPresence, StudentState, Theme } from "../../../data/types";
import { clamp, middle, mix, TAU, wrap } from "../../../geometry/angles";
import { apart, type Camera, type Point } from "../../../geometry/camera";
import { PALETTES, textOn } from "../../../geometry/colours";
import type { Disc } from "../../../geometry/disc";
import { THICKNESS } from "../../../geometry/highlight-shapes";
import type { Highlights } from "../../../geometry/highlights";
import { at, circle, type Label, type Route, type Stroke } from "../../../geometry/marks";
import type { Prism } from "../../../geometry/prism";
import { stateColour } from "./colours";

const HATCH_PIXELS = 9;
const LEAST_SEAM_PIXELS = 14;
const DOT = 4;
/** No badge comes nearer to the picture's edge. */
const EDGE = 13;
/** What lies beyond a narrower segment is still plainly its own. */
const WIDE_RADIANS = 0.3;

/** How many students are at each segment itself, by its id. */
export type Places = Map<string, number>;

/** Pixels to a radius of the handle, in the middle of the picture. */
const scaleOf = (camera: Camera): number => camera.project(Math.PI / 2 - camera.turn, 1, 0).x - camera.x;

/** Neighbours often have one colour, and would look like one segment. A raised segment hides its seams. */
export function seams({ disc, theme, bySegment }: Highlights, camera: Camera): Stroke[] {
  const scale = scaleOf(camera);
  const paths = { main: "", other: "" };
  for (let index = 0; index < disc.count; index++) {
    const { start, end, main, ring } = disc.segments[index];
    const { inner, outer, top } = disc.band(index);
    if (end - start >= TAU || (end - start) * outer * scale < LEAST_SEAM_PIXELS) continue;
    if (bySegment.has(index) || bySegment.has(disc.at(ring, wrap(start - 1e-6)))) continue;
    const [from, to] = [inner, outer].map((radius) => at(camera.project(start, radius, top)));
    paths[main ? "main" : "other"] += `M${from}L${to}`;
  }
  const colour = PALETTES[theme].background;
  return [
    { path: paths.main, colour, width: 1.5 },
    { path: paths.other, colour, width: 0.8, opacity: 0.6 },
  ];
}

/** Slanted lines, which go on from one segment into the next. */
export function hatching(disc: Disc, camera: Camera, theme: Theme, withheld: number[]): Stroke {
  const scale = scaleOf(camera);
  let path = "";
  for (const index of withheld) {
    const { start, end } = disc.segments[index];
    const { inner, outer, top } = disc.band(index);
    const radius = (inner + outer) / 2;
    const [step, slant] = [HATCH_PIXELS / scale / radius, (0.8 * (outer - inner)) / radius];
    for (let foot = Math.ceil((start - slant) / step) * step; foot < end; foot += step) {
      const [from, to] = [Math.max(0, (start - foot) / slant), Math.min(1, (end - foot) / slant)];
      // A line follows the ring's curve, or it would leave a wide segment.
      const pieces = Math.ceil(((to - from) * slant) / 0.15) || 1;
      for (let piece = 0; piece <= pieces; piece++) {
        const way = mix(from, to, piece / pieces);
        path += `${piece ? "L" : "M"}${at(camera.project(foot + way * slant, mix(inner, outer, way), top))}`;
      }
    }
  }
  return { path, colour: PALETTES[theme].faint, width: 1, opacity: 0.3 };
}

/** An exclamation mark where a student is stuck. Their other states differ in lightness. */
export function signs(disc: Disc, camera: Camera, theme: Theme, states: StudentState[]): Stroke[] {
  const points = states.flatMap((state, index) => {
    const { outer, top } = disc.band(index);
    return state === "stuck" ? camera.project(middle(disc.segments[index]), outer, top) : [];
  });
  const fill = stateColour("stuck", theme);
  const colour = textOn(fill);
  return [
    { path: points.map((point) => circle(point, 6)).join(""), colour, width: 1, fill },
    { path: points.map((point) => `M${at(point)}m0-3v3.2m0 2.8v.1`).join(""), colour, width: 1.6 },
  ];
}

/** The edge of the segment that is pointed at, which keeps its colour. */
export function outline({ start, end, inner, outer, top }: Prism, camera: Camera, theme: Theme): Stroke[] {
  const steps = Math.ceil((end - start) / 0.04);
  const side = (radius: number): string[] =>
    Array.from({ length: steps + 1 }, (_, step) =>
      at(camera.project(mix(start, end, step / steps), radius, top)),
    );
  const path = `M${[...side(outer), ...side(inner).reverse()].join("L")}z`;
  const { background, text } = PALETTES[theme];
  return [
    { path, colour: background, width: 4 },
    { path, colour: text, width: 1.6 },
  ];
}

/** `segments` has one for each student, or -1. */
export function placesOf(disc: Disc, segments: number[]): Places {
  const places: Places = new Map();
  for (const index of segments) {
    const id = disc.segments[index]?.id;
    if (id !== undefined) places.set(id, (places.get(id) ?? 0) + 1);
  }
  return places;
}

/** With totals only, students are shown on the outermost segments whose figure is not withheld. */
export function placesOfTotals(disc: Disc, here: ClassPresence["here"]): Places {
  const isOutermost = (index: number): boolean => !disc.children[index].some((child) => here[child]);
  return new Map(
    here.flatMap((count, index) => (count && isOutermost(index) ? [[disc.segments[index].id, count]] : [])),
  );
}

interface Badge extends Point {
  count: number;
}

const radiusOf = (count: number): number => (count === 1 ? DOT : 4.5 + 2.6 * String(count).length);

/**
 * One for each segment with students: beyond all that it holds, clear of the names, or on the edge of a wide one.
 * The smaller of two that would touch joins the larger.
 */
export function badgesOf(disc: Disc, camera: Camera, places: Places): Badge[] {
  const scale = scaleOf(camera);
  const badges: Badge[] = [];
  const isTopic = (index: number, angle: number): boolean =>
    index >= 0 && index < disc.count && angle < disc.segments[index].end;
  for (const [id, count] of [...places].sort((a, b) => b[1] - a[1])) {
    const index = disc.indexOf(id);
    if (index < 0) continue;
    const { start, end, ring } = disc.segments[index];
    const angle = middle({ start, end });
    let last = ring;
    const isWide = end - start > WIDE_RADIANS && !disc.isFree(index);
    while (!isWide && isTopic(disc.at(last + 1, angle), angle)) last++;
    const { outer, top } = disc.scene.rings[last];
    const beyond = isWide ? 0 : (radiusOf(count) + 9) / scale;
    const { x, y } = camera.project(angle, outer + beyond, isWide ? top : top - THICKNESS / 2);
    let badge = { x: clamp(x, EDGE, camera.width - EDGE), y: clamp(y, EDGE, camera.height - EDGE), count };
    // A badge grows with its number, and may then touch another.
    for (;;) {
      const touched = badges.findIndex(
        (other) => apart(other, badge) < radiusOf(other.count) + radiusOf(badge.count) + 1,
      );
      if (touched < 0) break;
      const [other] = badges.splice(touched, 1);
      badge = { ...(other.count < badge.count ? badge : other), count: other.count + badge.count };
    }
    badges.push(badge);
  }
  return badges;
}

/** A dot for one student, and a number for more. */
export function studentMarks(disc: Disc, camera: Camera, theme: Theme, places: Places): Route {
  const { text, background } = PALETTES[theme];
  const badges = badgesOf(disc, camera, places);
  const labels = badges.map(({ x, y, count }): Label => {
    const size = 2 * radiusOf(count);
    const font = { size: 10, weight: 700, italic: false };
    const lines = [count === 1 ? "" : String(count)];
    return { x, y, lines, font, tilt: 0, width: size, height: size, colour: background };
  });
  const path = badges.map((badge) => circle(badge, radiusOf(badge.count))).join("");
  return { strokes: [{ path, colour: background, width: 1.2, fill: text }], labels, named: [] };
}
