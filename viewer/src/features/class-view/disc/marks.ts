/** What is drawn over the colours: hatching where a figure is withheld, a student's states, and where students are. */

import type { ClassPresence, StudentState, Theme } from "../../../data/types";
import { middle, mix } from "../../../geometry/angles";
import { apart, type Camera, type Point } from "../../../geometry/camera";
import { PALETTES, textOn } from "../../../geometry/colours";
import type { Disc } from "../../../geometry/disc";
import { at, circle, type Label, type Route, type Stroke } from "../../../geometry/marks";
import { stateColour } from "./colours";

const HATCH_PIXELS = 9;
/** A thinner slot has no room for a sign. */
const LEAST_SIGN_PIXELS = 9;
const DOT = 3.5;

/** How many students are at each segment itself, by its id. */
export type Places = Map<string, number>;

/** Pixels to a radius of the handle, in the middle of the picture. */
const scaleOf = (camera: Camera): number => camera.project(Math.PI / 2 - camera.turn, 1, 0).x - camera.x;

/** Slanted lines, which go on from one segment into the next. */
export function hatching(disc: Disc, camera: Camera, theme: Theme, withheld: number[]): Stroke {
  const scale = scaleOf(camera);
  let path = "";
  for (const index of withheld) {
    const { start, end } = disc.segments[index];
    const { inner, outer, top } = disc.band(index);
    const radius = (inner + outer) / 2;
    const [step, slant] = [HATCH_PIXELS / scale / radius, Math.min(0.25, (outer - inner) / radius)];
    for (let foot = Math.ceil((start - slant) / step) * step; foot < end; foot += step) {
      const ends = [Math.max(0, (start - foot) / slant), Math.min(1, (end - foot) / slant)];
      const [from, to] = ends.map((way) =>
        at(camera.project(foot + way * slant, mix(inner, outer, way), top)),
      );
      path += `M${from}L${to}`;
    }
  }
  return { path, colour: PALETTES[theme].faint, width: 1, opacity: 0.3 };
}

/** A tick where a student is done, and an exclamation mark where they are stuck. */
export function signs(disc: Disc, camera: Camera, theme: Theme, states: StudentState[]): Stroke[] {
  const scale = scaleOf(camera);
  const paths = { done: "", stuck: "", ground: "" };
  states.forEach((state, index) => {
    const segment = disc.segments[index];
    const { outer, top } = disc.band(index);
    const point = camera.project(middle(segment), outer - 7 / scale, top);
    if (state === "stuck") {
      paths.ground += circle(point, 6);
      paths.stuck += `M${at(point)}m0-3v3.2m0 2.8v.1`;
    } else if (state === "done" && (segment.end - segment.start) * outer * scale > LEAST_SIGN_PIXELS) {
      paths.done += `M${at(point)}m-2.6 0l1.8 2 3.4-4`;
    }
  });
  const [done, stuck] = [stateColour("done", theme), stateColour("stuck", theme)];
  return [
    { path: paths.done, colour: textOn(done), width: 1.3 },
    { path: paths.ground, colour: textOn(stuck), width: 1, fill: stuck },
    { path: paths.stuck, colour: textOn(stuck), width: 1.6 },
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

/** One at the outer edge of each segment with students. The smaller of two that would touch joins the larger. */
export function badgesOf(disc: Disc, camera: Camera, places: Places): Badge[] {
  const scale = scaleOf(camera);
  const badges: Badge[] = [];
  for (const [id, count] of [...places].sort((a, b) => b[1] - a[1])) {
    const index = disc.indexOf(id);
    if (index < 0) continue;
    const { outer, top } = disc.band(index);
    const beyond = disc.isFree(index) ? (radiusOf(count) + 2) / scale : 0;
    let badge = { ...camera.project(middle(disc.segments[index]), outer + beyond, top), count };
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
