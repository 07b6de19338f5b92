/** Progress on the disc, as a few merged paths. All lies on the segments' outer edges, clear of the names. */

import type { Theme } from "../../../data/types";
import { clamp, middle, mix } from "../../../geometry/angles";
import type { Camera } from "../../../geometry/camera";
import { blend } from "../../../geometry/colours";
import type { Disc } from "../../../geometry/disc";
import { at, circle, type Stroke } from "../../../geometry/marks";
import { pie, tick } from "./icons";
import type { Progress, Status } from "./progress";

/** The style sheet has the same. */
const COLOURS: Record<Theme, { green: string; paper: string; grey: string }> = {
  light: { green: "#0c7346", paper: "#ffffff", grey: "#586276" },
  dark: { green: "#62e0a1", paper: "#11151c", grey: "#b9c2d3" },
};
const ARC_STEP = 0.04;
/** A slot narrower than this many pixels has no room for a row of round marks. */
const LEAST_MARK_BREADTH = 15;

class ProgressMarks {
  readonly paths = { track: "", rim: "", halo: "", ring: "", solid: "", tick: "", waiting: "", dot: "" };
  /** Pixels to a radius of the handle, in the middle of the picture. */
  private readonly scale: number;
  private readonly size: number;

  constructor(
    private readonly disc: Disc,
    private readonly camera: Camera,
  ) {
    this.scale = camera.project(Math.PI / 2 - camera.turn, 1, 0).x - camera.x;
    this.size = Math.round(2 * clamp(this.scale / 100, 3, 5)) / 2;
  }

  /** How much of what a segment holds is done. */
  rim(index: number, share: number): void {
    const { start, end } = this.disc.segments[index];
    const { outer } = this.disc.band(index);
    const gap = Math.min(1.5 / this.scale / outer, (end - start) / 6);
    const [from, to] = [start + gap, end - gap];
    const depth = (0.7 * this.size) / this.scale;
    const least = Math.min(2.5 / this.scale / outer, (to - from) / 2);
    this.paths.track += this.sector(index, from, to, depth);
    this.paths.rim += this.sector(index, from, from + Math.max((to - from) * share, least), depth);
  }

  mark(index: number, { state, fill }: Status, fresh: boolean): void {
    const { disc, paths } = this;
    const segment = disc.segments[index];
    const { outer, top } = disc.band(index);
    const breadth = (segment.end - segment.start) * outer * this.scale;
    const thin = breadth < LEAST_MARK_BREADTH;
    if (thin && state === "done") {
      // Slots that are done join into a band.
      const depth = Math.max(5, 1.5 * this.size) / this.scale;
      const gap = breadth > 5 ? 0.6 / this.scale / outer : 0;
      paths.rim += this.sector(index, segment.start + gap, segment.end - gap, depth);
      return;
    }
    const roomy = Math.min(breadth / 6, disc.isFree(index) ? 6 : 4.5);
    const size =
      thin && !fill
        ? clamp(breadth / 2, 2.5, this.size - 0.5)
        : Math.max(this.size, Math.floor(2 * roomy) / 2);
    const [edge, beyond] = [outer, outer + 0.01].map((radius) =>
      this.camera.project(middle(segment), radius, top),
    );
    const share = (size + 0.5) / Math.hypot(beyond.x - edge.x, beyond.y - edge.y);
    const centre = { x: mix(edge.x, beyond.x, share), y: mix(edge.y, beyond.y, share) };
    if (state === "waiting") {
      paths[thin ? "dot" : "waiting"] += `M${at(centre)}h.1`;
      return;
    }
    paths.ring += circle(centre, size);
    if (fresh) paths.halo += circle(centre, size + 4);
    if (state === "started") paths.solid += pie(centre, size, fill);
    if (state !== "done") return;
    paths.solid += circle(centre, size);
    paths.tick += tick(centre, size + 0.5);
  }

  /** A strip just outside a segment. */
  private sector(index: number, from: number, to: number, depth: number): string {
    const { outer, top } = this.disc.band(index);
    const steps = Math.ceil((to - from) / ARC_STEP) || 1;
    const side = (radius: number): string[] =>
      Array.from({ length: steps + 1 }, (_, step) =>
        at(this.camera.project(mix(from, to, step / steps), radius, top)),
      );
    return `M${[...side(outer), ...side(outer + depth).reverse()].join("L")}z`;
  }
}

/** `fresh` has the ids of the topics that have just become ready. */
export function progressMarks(
  disc: Disc,
  camera: Camera,
  theme: Theme,
  progress: Progress,
  fresh: string[],
): Stroke[] {
  const drawing = new ProgressMarks(disc, camera);
  const { course } = progress;
  for (let index = 0; index < disc.count; index++) {
    const { id, order, folded } = disc.segments[index];
    const { done, topics } = progress.tally(order);
    const status = progress.status(order);
    // Readiness is shown once, on the lesson, and a rim says all that there is to say about a chapter.
    const informative =
      course.lessons[order] || (status.fill > 0 && (course.isLeaf(order) || !course.nested));
    const marked = informative && course.counts[order] && status.state !== "plain";
    if (marked) drawing.mark(index, status, fresh.includes(id));
    const isSaid = marked && status.state === "done" && done === topics;
    const isBegun = folded ? progress.holdsProgress(order) : course.nested && !marked && status.fill > 0;
    if (!isSaid && (done || isBegun)) drawing.rim(index, done / topics);
  }
  const { paths } = drawing;
  const { green, paper, grey } = COLOURS[theme];
  return [
    { path: paths.track, colour: green, width: 0.7, opacity: 0.55, fill: blend(paper, green, 0.16) },
    { path: paths.rim, colour: green, width: 0.4, fill: green },
    { path: paths.dot, colour: grey, width: camera.width < 520 ? 1 : 1.8, opacity: 0.6 },
    { path: paths.waiting, colour: grey, width: camera.width < 520 ? 2 : 3, opacity: 0.7 },
    { path: paths.halo, colour: green, width: 4, opacity: 0.35 },
    { path: paths.ring, colour: paper, width: 3.2, opacity: 0.8 },
    { path: paths.ring, colour: green, width: 1.6, fill: paper },
    { path: paths.solid, colour: green, width: 0.1, fill: green },
    { path: paths.tick, colour: paper, width: 1.3 },
  ];
}
