/** The panel when it is about no topic: what the map, or the opened branch, is about. */

import { html, nothing } from "lit";
import { kept } from "../../caches";
import type { Place, Ref } from "../../data/types";
import { figure } from "../../localisation/translator";
import type { Context } from "../context";
import { worded } from "../vocabulary";
import { dot, mapSize, topicLink, whereIs } from "../widgets";
import { t } from "./messages";
import { material } from "./occurrences";
import { caption, type Rows, row } from "./rows";

const FIRST_CONNECTED = 5;
const FIRST_BRANCHES = 30;
const LONG_ABOUT = 420;

/** By disc, which of its best-connected topics have a namesake on it. */
const sharedNames = new WeakMap<object, Set<string>>();

function menu(label: string, options: Ref[], chosen: string, choose: (id: string) => void): unknown {
  if (options.length < 2) return nothing;
  return html`<label class="menu"><span>${label}</span>
    <select @change=${(event: Event) => choose((event.target as HTMLSelectElement).value)}>
      ${options.map(({ id, name }) => html`<option value=${id} dir="auto" .selected=${id === chosen}>${name}</option>`)}
    </select>
  </label>`;
}

/** The menus that choose how the map is presented: its arrangement and its language. */
export function presentationMenus({ store, disc }: Context): unknown {
  const { arrangements, arrangement, languages, language } = disc.scene.map;
  const offered = arrangements.map(({ id, name }) => ({ id, name: worded(store, name) }));
  return [
    menu(t("arrangeBy"), offered, arrangement, (id) =>
      store.reload({ by: id === arrangements[0].id ? null : id }),
    ),
    menu(t("language"), languages, language ?? "und", (lang) => store.reload({ lang })),
  ];
}

/** The map's own material, folded where it would push the lists out of sight. */
function about({ store, disc }: Context): unknown {
  const { occurrences } = disc.scene.map;
  const shown = material(occurrences, store, null, () => {});
  const length = occurrences.reduce((sum, { value }) => sum + Math.max(40, value?.length ?? 0), 0);
  return length > LONG_ABOUT
    ? html`<details class="about"><summary>${t("about")}</summary>${shown}</details>`
    : html`<div class="brief">${shown}</div>`;
}

const entry = ({ store, theme }: Context, place: Place): unknown => [
  dot(store, place, theme),
  topicLink(store, place),
];

function mostConnected(context: Context, rows: Rows): unknown {
  const { store, disc } = context;
  const items = disc.scene.connected;
  if (!items.length) return nothing;
  const shared = kept(sharedNames, disc, () => {
    const others = [...disc.segments, ...items];
    const isShared = ({ id, name }: Ref): boolean =>
      others.some((other) => other.name === name && other.id !== id);
    return new Set(items.filter(isShared).map(({ name }) => name));
  });
  const list = { key: "connected", items, total: items.length, first: FIRST_CONNECTED };
  return html`<section class="connected">
    <div class="heading"><h3>${t("connected")}</h3>${caption(null, "associations")}</div>
    ${rows.list(list, (place) => {
      const qualified = { ...place, qualifier: shared.has(place.name) ? whereIs(store, place) : undefined };
      return row(entry(context, qualified), place.associations, "associations");
    })}
  </section>`;
}

function branches(context: Context, rows: Rows): unknown {
  const { disc } = context;
  const { map, root } = disc.scene;
  const size = (index: number): number => (disc.isGrey(index) ? -1 : disc.segments[index].topics);
  const isInOrder = map.course || root !== null;
  const indices = isInOrder ? disc.branches : [...disc.branches].sort((a, b) => size(b) - size(a));
  const items = indices.map((index) => disc.segments[index]);
  if (!items.length) return nothing;
  const unit = items.some(({ topics }) => topics) ? "topics" : "associations";
  return html`<section class="branches">
    <h3>${t(isInOrder ? "contents" : "branches")}</h3>
    ${caption(map.course ? "teaching" : isInOrder ? "disc" : "size", unit)}
    ${rows.list({ key: "branches", items, total: items.length, first: FIRST_BRANCHES }, (segment) =>
      row(entry(context, segment), segment[unit], unit),
    )}
  </section>`;
}

export function welcome(context: Context, rows: Rows): unknown {
  const { disc, features } = context;
  const { map, root } = disc.scene;
  const added = features.each((feature) => feature.mapSection?.());
  const connected = mostConnected(context, rows);
  const [top] = disc.segments;
  return html`
    <div class=${root === null ? "whole-map" : nothing}>
      <h2 class="map-title" dir="auto" tabindex="-1">${root === null ? map.title : top.name}</h2>
      <p class="soft">${root === null ? mapSize(map) : t("share", { count: top.topics, all: figure(map.topics) })}</p>
    </div>
    ${root === null ? about(context) : nothing}
    ${map.course ? [added, connected] : [connected, added]}
    ${branches(context, rows)}
    ${context.cramped ? html`<div class="menus">${presentationMenus(context)}</div>` : nothing}
  `;
}
