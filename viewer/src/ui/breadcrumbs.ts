/** The ways out of an opened branch: breadcrumbs, and a small picture of the whole map. */

import { html, nothing, svg } from "lit";
import { guard } from "lit/directives/guard.js";
import type { Patch, Place, Scene, Theme } from "../data/types";
import { mix } from "../geometry/angles";
import { PALETTES } from "../geometry/colours";
import { contains } from "../geometry/disc";
import type { Context } from "./context";
import { t } from "./messages";
import { joined } from "./widgets";

const HOLE = 9;
const RIM = 36;
const LEAST_SPAN = 0.09;
const MOST_CRUMBS = 4;

function sector(start: number, end: number, inner: number, outer: number): string {
  const corner = (angle: number, radius: number): string =>
    `${(radius * Math.sin(angle)).toFixed(2)} ${(-radius * Math.cos(angle)).toFixed(2)}`;
  // In halves, since one arc cannot be a whole circle.
  const half = (start + end) / 2;
  const arc = (radius: number, sweep: number, to: number): string =>
    `A${radius} ${radius} 0 0 ${sweep} ${corner(to, radius)}`;
  const there = arc(outer, 1, half) + arc(outer, 1, end);
  return `M${corner(start, outer)}${there}L${corner(end, inner)}${arc(inner, 0, half)}${arc(inner, 0, start)}Z`;
}

function overview(scene: Scene, locked: Place[], theme: Theme): unknown {
  const depth = (RIM - HOLE) / (1 + Math.max(0, ...scene.overview.map((patch) => patch.ring)));
  const edge = (patch: Patch, order: number): number =>
    mix(patch.start, patch.end, (order - patch.order) / patch.size);
  const mark = (place: Place, colour: string): unknown => {
    const patch = scene.overview.findLast((other) => contains(other, place.order));
    if (!patch) return nothing;
    const [start, end] = [edge(patch, place.order), edge(patch, place.order + place.size)];
    const slack = Math.max(0, LEAST_SPAN - (end - start)) / 2;
    return svg`<path d=${sector(start - slack, end + slack, RIM + 1.5, RIM + 6)} fill=${colour}></path>`;
  };
  const root = scene.segments[0];
  const patches = scene.overview.map((patch) => {
    const lit = contains(patch, root.order) || contains(root, patch.order);
    const path = sector(
      patch.start,
      patch.end,
      HOLE + patch.ring * depth,
      HOLE + (patch.ring + 1) * depth - 1,
    );
    return svg`<path d=${path} fill=${scene.tints[patch.tint][theme][lit && patch.ring ? 1 : 0]}></path>`;
  });
  return html`<svg viewBox="-43 -43 86 86" aria-hidden="true">
    ${patches}${mark(root, PALETTES[theme].text)}${locked.map((place) => mark(place, PALETTES[theme].locked))}
  </svg>`;
}

export function breadcrumbs({ store, disc }: Context): unknown {
  const { scene } = disc;
  if (scene.root === null) return nothing;
  const crumb = ({ id, name }: { id: string | null; name: string }): unknown =>
    id === scene.root
      ? html`<b aria-current="location" dir="auto">${name}</b>`
      : html`<button class="text" dir="auto" @click=${() => store.open(id)}>${name}</button>`;
  const skipped =
    scene.trail.length > MOST_CRUMBS
      ? [{ ...scene.trail[scene.trail.length - MOST_CRUMBS - 1], name: "…" }]
      : [];
  const crumbs = [{ id: null, name: t("wholeMap") }, ...skipped, ...scene.trail.slice(-MOST_CRUMBS)];
  return html`<nav class="breadcrumbs" aria-label=${t("openedBranch")}>${joined(crumbs.map(crumb), html`<span aria-hidden="true">›</span>`)}</nav>`;
}

export function overviewButton({ store, disc: { scene }, theme }: Context): unknown {
  if (scene.root === null) return nothing;
  return html`<button class="overview" aria-label=${t("backToMap")} title=${t("backToMap")} @click=${() => store.open(null)}>
      ${guard([scene, store.view.topics, theme], () => overview(scene, store.locked, theme))}
    </button>`;
}
