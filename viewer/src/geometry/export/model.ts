/** A 3D model for export: its highlights, its arcs as lines of points, and the names that lie on its segments. */

import { kept } from "../../caches";
import { along, arcShapes, type Curve, parentChildCurves } from "../arcs";
import { Camera, DISTANCE, type DiscPoint } from "../camera";
import { lineOf, PALETTES } from "../colours";
import { LabelCandidates } from "../labels/candidates";
import { type Content, contentOf, type ExportRequest } from "./content";
import { typeset } from "./picture";

const CURVE_STEPS = 24;
/** Of a name above its segment. */
const LIFT = 0.0015;
/** The radius that reaches the edge of the plan. No segment at rest lies further out. */
const PLAN_RADIUS = 0.97;
const CORNERS = [
  [-1, -1],
  [-1, 1],
  [1, 1],
  [1, -1],
];

const xyz = ({ angle, radius, height }: DiscPoint): number[] => [
  radius * Math.sin(angle),
  radius * Math.cos(angle),
  height,
];

function pointsOn(curve: Curve): number[][] {
  const axes = [0, 1, 2].map((axis) => curve.map((point) => xyz(point)[axis]));
  return Array.from({ length: CURVE_STEPS + 1 }, (_, step) =>
    axes.map((axis) => along(axis, step / CURVE_STEPS)),
  );
}

/** A line without every third of its steps. */
const dashes = (points: number[][]): number[][][] =>
  Array.from({ length: CURVE_STEPS / 3 }, (_, dash) => points.slice(3 * dash, 3 * dash + 3));

function tubes({ highlights, arcs }: Content) {
  const { theme, disc } = highlights;
  const byType = new Map<number, Curve[]>();
  arcShapes(highlights, arcs).forEach(({ curves }, at) => {
    kept(byType, arcs[at].type, (): Curve[] => []).push(...curves);
  });
  const all = [...byType].map(([type, curves]) => {
    const { name, found } = disc.scene.types[type];
    const lines = found ? curves.map(pointsOn).flatMap(dashes) : curves.map(pointsOn);
    return { name, colour: lineOf(disc.scene, type, theme).colour, radius: 0.003, lines };
  });
  all.push({
    name: "parent and child",
    colour: PALETTES[theme].faint,
    radius: 0.0012,
    lines: parentChildCurves(highlights).map(pointsOn),
  });
  return all.filter(({ lines }) => lines.length);
}

function names({ highlights }: Content, plan: Camera) {
  const { disc, theme, bySegment } = highlights;
  const candidates = new LabelCandidates(disc, plan, theme, true);
  return [...candidates.segmentLabels].map(([index, fitted]) => {
    const highlight = bySegment.get(index);
    const { top } = disc.band(index);
    const { colour, halo: ground } = candidates.onSegment(index, fitted, highlight, true).label;
    const inSpace = (x: number, y: number) =>
      xyz({ ...plan.unproject(x, y, top), height: (highlight?.top ?? top) + LIFT });
    const [cosine, sine] = [Math.cos(fitted.tilt), Math.sin(fitted.tilt)];
    const onPlan = CORNERS.map(([along, across]) => {
      const [u, v] = [along * (fitted.width / 2 + 1), across * (fitted.height / 2 + 1)];
      return [fitted.x + u * cosine - v * sine, fitted.y + u * sine + v * cosine];
    });
    const label = typeset({ ...fitted, colour });
    return {
      index,
      label,
      ground,
      onPlan,
      centre: inSpace(fitted.x, fitted.y),
      corners: onPlan.map(([x, y]) => inSpace(x, y)),
    };
  });
}

/** The names are laid out on a plan: the disc seen from straight above, on a square with the given side. */
export function layOutModel(request: ExportRequest, side: number) {
  const content = contentOf(request);
  const focal = ((side / 2) * DISTANCE) / PLAN_RADIUS;
  const plan = new Camera(side, side, content.turn, { elevation: Math.PI / 2, focal });
  return {
    camera: plan,
    prisms: content.highlights.prisms,
    tubes: tubes(content),
    names: names(content, plan),
  };
}
