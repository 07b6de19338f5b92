/** The panel when it is about no topic: what the map, or the opened branch, is about. */

import { html, nothing } from "lit";
import type { Ref } from "../../data/types";
import { counted, figure } from "../../geometry/labels/wrapping";
import type { Context } from "../context";
import { dot } from "../widgets";
import { material } from "./occurrences";

const MOST_BRANCHES = 24;
const LONG_ABOUT = 420;

function menu(label: string, options: Ref[], chosen: string, choose: (id: string) => void): unknown {
  if (options.length < 2) return nothing;
  return html`<label class="menu"><span>${label}</span>
    <select @change=${(event: Event) => choose((event.target as HTMLSelectElement).value)}>
      ${options.map(({ id, name }) => html`<option value=${id} .selected=${id === chosen}>${name}</option>`)}
    </select>
  </label>`;
}

/** The menus that choose how the map is presented: its arrangement and its language. */
export function presentationMenus({ store, disc }: Context): unknown {
  const { arrangements, arrangement, languages, language } = disc.scene.map;
  return [
    menu("Arrange by", arrangements, arrangement, (id) =>
      store.reload({ by: id === arrangements[0].id ? null : id }),
    ),
    menu("Language", languages, language ?? "und", (lang) => store.reload({ lang })),
  ];
}

/** The map's own material, folded where it would push the branches out of sight. */
function about({ store, disc }: Context): unknown {
  const { occurrences } = disc.scene.map;
  const shown = material(
    occurrences,
    store.delivery.source,
    (href) => store.read(null, { href }),
    () => {},
  );
  const length = occurrences.reduce((sum, { value }) => sum + Math.max(40, value?.length ?? 0), 0);
  return length > LONG_ABOUT
    ? html`<details class="about"><summary>About this map</summary>${shown}</details>`
    : shown;
}

export function welcome(context: Context): unknown {
  const { store, disc, features, theme } = context;
  const { map, root } = disc.scene;
  const size = (index: number): number =>
    map.course || root !== null ? 0 : disc.isGrey(index) ? -1 : disc.segments[index].topics;
  const branches = [...disc.branches].sort((a, b) => size(b) - size(a));
  const row = (index: number): unknown => {
    const segment = disc.segments[index];
    return html`<li><button class="row" @click=${() => store.visit(segment.id)}>
      ${dot(store, segment, theme)}<span class=${segment.kind} dir="auto">${segment.name}</span>
      <span class="soft">${segment.topics ? figure(segment.topics) : nothing}</span>
    </button></li>`;
  };
  const rest = branches.length - MOST_BRANCHES;
  return html`
    <h2 dir="auto" tabindex="-1">${root === null ? map.title : disc.segments[0].name}</h2>
    <p class="soft">${
      root === null
        ? `${counted(map.topics, "topic")} · ${counted(map.associations, "association")}`
        : `${counted(disc.segments[0].topics, "topic")} of ${figure(map.topics)}`
    }</p>
    ${root === null ? about(context) : nothing}
    ${context.cramped ? html`<div class="menus">${presentationMenus(context)}</div>` : nothing}
    ${features.each((feature) => feature.mapSection?.())}
    ${
      branches.length
        ? html`<section>
            <h3>${map.course || root !== null ? "Contents" : "Main branches"}</h3>
            <ul class="branches">${branches.slice(0, MOST_BRANCHES).map(row)}</ul>
            ${rest > 0 ? html`<p class="soft">and ${figure(rest)} more, which the outline lists</p>` : nothing}
          </section>`
        : nothing
    }
  `;
}
