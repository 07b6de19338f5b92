/** The panel on one topic: its names, its material, its associations and what it holds. */

import { html, nothing } from "lit";
import type { Association, AssociationGroup, Place, Ref, Topic } from "../../data/types";
import { counted, figure } from "../../geometry/labels/wrapping";
import type { Store } from "../../state/store";
import type { Context } from "../context";
import { icon, iconButton } from "../icons";
import { FOUND, joined, swatch, topicLink } from "../widgets";
import { material } from "./occurrences";

const FIRST_SHOWN = 10;
const MORE_SHOWN = 50;
const CHILDREN = "children";
const HINT = "A hint from the concepts that they share, not a prerequisite.";

/** Commas, unless the names have their own, as "Verdi, Giuseppe" does. */
const separatorOf = (topics: Ref[]): string => (topics.some(({ name }) => name.includes(",")) ? "; " : ", ");

export class TopicPanel {
  /** How much of each of a topic's lists is shown, once a person has asked for more. */
  private readonly state: { lengths: ReadonlyMap<string, number> };
  private id: string | null = null;

  constructor(store: Store) {
    this.state = store.observe({ lengths: new Map() });
  }

  render(context: Context, id: string): unknown {
    const { store, disc, features } = context;
    if (id !== this.id && this.state.lengths.size) this.state.lengths = new Map();
    this.id = id;
    const topic = store.details.known(id);
    const place = store.placeOf(id);
    const index = disc.indexOf(id);
    const failure = store.details.failure(id);
    const locked = store.view.topics.includes(id);
    const ancestors = topic?.trail ?? (index < 0 ? [] : disc.ancestors(index));
    const others = topic?.names.filter((name) => name !== topic.name) ?? [];
    return html`
      <nav class="path" aria-label="Place in the hierarchy">
        ${joined(
          ancestors.slice(-4).map((ancestor) => topicLink(store, ancestor)),
          " › ",
        )}
      </nav>
      <div class="heading">
        <h2 class="${locked ? "locked" : ""} ${place?.found ? "found-name" : ""}" dir="auto" tabindex="-1">${place?.name ?? "…"}</h2>
        ${locked ? this.controls(context, id, index) : nothing}
      </div>
      ${others.length ? html`<p class="soft">also ${joined(others.map((name) => html`<bdi>${name}</bdi>`))}</p>` : nothing}
      ${topic ? this.kinds(context, topic) : nothing}
      ${
        topic
          ? material(
              topic.occurrences,
              store.delivery.source,
              (href) => store.read(topic.id, { href }),
              (href) => features.each((feature) => feature.linkOpened?.(topic, href)),
            )
          : nothing
      }
      ${
        failure
          ? html`<p role="alert">${failure} <button class="text" @click=${() => store.details.fetch(id)}>Try again</button></p>`
          : nothing
      }
      ${topic ? this.sections(context, topic) : nothing}
    `;
  }

  private sections(context: Context, topic: Topic): unknown {
    return [
      context.features.each((feature) => feature.topicSection?.(topic)),
      this.children(context, topic),
      this.associations(context, topic),
      context.features.each((feature) => feature.topicFooter?.(topic)),
    ];
  }

  /** Stepping to a neighbour is how a finger gets to a slot that is thinner than itself. */
  private controls({ store, disc }: Context, id: string, index: number): unknown {
    const step = (name: "left" | "right", label: string, by: 1 | -1): unknown => {
      const other = disc.segments[index < 0 ? -1 : disc.neighbour(index, by)];
      if (!other || other.id === id) return nothing;
      return iconButton(name, `${label}: ${other.name}`, () => store.toggle(other.id, "same"));
    };
    return html`<span class="controls">
      ${step("left", "Previous", -1)}${step("right", "Next", 1)}${iconButton("close", "Unlock", () => store.deselect(id))}
    </span>`;
  }

  private kinds({ store }: Context, topic: Topic): unknown {
    if (topic.kind === "group")
      return html`<p class="soft">A generated group: it is not a topic of the map.</p>`;
    if (topic.kind === "range")
      return html`<p class="soft">Some of its parent's many topics, folded together.</p>`;
    if (topic.found)
      return html`<p class="soft">Found in the text. The author did not mark it as a term.</p>`;
    const types = topic.types.filter((type) => type.id !== topic.parent);
    if (!types.length) return nothing;
    return html`<p class="soft">type: ${joined(types.map((type) => topicLink(store, type)))}</p>`;
  }

  /** The first items of a list, and a button for more. */
  private paged<Item>(
    { store }: Context,
    topic: Topic,
    list: { key: string; items: Item[]; total: number; separator: unknown },
    show: (item: Item) => unknown,
  ): unknown {
    const wanted =
      this.state.lengths.get(list.key) ?? (list.total <= FIRST_SHOWN + 2 ? list.total : FIRST_SHOWN);
    const items = list.items.slice(0, wanted);
    const more = (): void => {
      this.state.lengths = new Map(this.state.lengths).set(list.key, items.length + MORE_SHOWN);
      if (list.items.length < Math.min(list.total, items.length + MORE_SHOWN)) {
        store.details.more(topic.id).catch((error: Error) => store.notify(error.message));
      }
    };
    const rest = list.total - items.length;
    return html`<p class="names">
      ${joined(items.map(show), list.separator)}${
        rest > 0
          ? html`${list.separator}<button class="text" @click=${more}>${figure(rest)} more</button>`
          : nothing
      }
    </p>`;
  }

  private children(context: Context, topic: Topic): unknown {
    const { store } = context;
    if (!topic.children_total) return nothing;
    const list = {
      key: CHILDREN,
      items: topic.children,
      total: topic.children_total,
      separator: separatorOf(topic.children),
    };
    const opened = topic.id === store.view.root;
    const open = (): void => {
      // The opened branch is the whole disc, and needs no lock to be found.
      if (store.view.topics.includes(topic.id)) store.deselect(topic.id, "same");
      store.open(topic.id);
    };
    return html`<section>
      <div class="heading">
        <h3>Holds ${counted(topic.topics, "topic")}</h3>
        ${opened ? nothing : html`<button class="small" @click=${open}>${icon("open")}Open branch</button>`}
      </div>
      ${this.paged(context, topic, list, (child: Place) => topicLink(store, child))}
    </section>`;
  }

  private associations(context: Context, topic: Topic): unknown {
    const groups = topic.association_groups;
    if (!groups.length) return nothing;
    const total = groups.reduce((sum, group) => sum + group.total, 0);
    return html`<section>
      <h3>${counted(total, "association")}</h3>
      ${groups.map((group, at) => this.group(context, topic, group, at))}
    </section>`;
  }

  private group(context: Context, topic: Topic, group: AssociationGroup, position: number): unknown {
    const { store, disc, theme } = context;
    const type = disc.scene.types[group.type];
    if (!type) return nothing;
    const key = `${group.type}/${group.role}`;
    const off = store.view.off.includes(type.id);
    const folded = off || store.folded.has(key);
    const items = topic.associations.filter((association) => association.group === position);
    const point = (): void => store.point(off ? null : { type: group.type, role: group.role });
    const leave = (): void => store.point(null);
    const toggle = (): void =>
      off ? store.switchTypes(store.view.off.filter((id) => id !== type.id)) : store.fold(key, !folded);
    const roles = [...new Set(items.flatMap(({ others }) => others.map((other) => other.role)))];
    const plain = items.every(({ others, from }) => others.length === 1 && !from);
    const ids = new Map<string, string>();
    const namesakes = new Set<string>();
    const partners = items.flatMap(({ others }) => others);
    for (const { id, name } of partners) {
      if ((ids.get(name) ?? id) !== id) namesakes.add(name);
      ids.set(name, id);
    }
    const role = type.roles[group.role]?.name;
    const hints = items.some(({ concepts }) => concepts);
    const separator = hints ? html`<br>` : plain ? separatorOf(partners) : "; ";
    const list = { key, items, total: group.total, separator };
    return html`<div class="group ${off ? "off" : ""}"
      @pointerenter=${(event: PointerEvent) => event.pointerType === "touch" || point()} @pointerleave=${leave}>
      <button class="row" aria-expanded=${!folded} @click=${toggle} @blur=${leave}
        @focus=${(event: Event) => (event.target as Element).matches(":focus-visible") && point()}>
        ${swatch(disc.scene, group.type, theme)}
        <span><b class=${type.found ? "found-name" : nothing} dir="auto">${group.wording}</b> <span class="soft">${off ? "switched off" : figure(group.total)}${type.found ? ` · ${FOUND}` : nothing}</span></span>
        ${icon("down")}
      </button>
      ${
        folded
          ? nothing
          : html`${disc.scene.map.course ? nothing : html`<p class="roles">as ${role}${roles.length ? ` · with ${roles.join(", ")}` : nothing}</p>`}
              ${hints ? html`<p class="roles">${HINT}</p>` : nothing}
              ${this.paged(context, topic, list, (item) => this.players(context, item, roles.length > 1, namesakes))}`
      }
    </div>`;
  }

  /** Topics of one name are told apart by where they are on the disc. */
  private players(
    { store, disc }: Context,
    { others, from, scope, concepts }: Association,
    withRoles: boolean,
    namesakes: ReadonlySet<string>,
  ): unknown {
    const players = others.map((other) => {
      const index = namesakes.has(other.name) ? disc.indexOf(other.id) : -1;
      const parent = index < 0 ? undefined : disc.ancestors(index).at(-1)?.name;
      const role = withRoles && other.role;
      const note = [role, parent && parent !== role && `in ${parent}`].filter(Boolean).join(", ");
      const link = topicLink(store, other);
      return note ? html`${link} <span class="soft">(${note})</span>` : link;
    });
    if (players.length === 1 && !from && !scope?.length) return players[0];
    return [
      from ? html`${topicLink(store, from)}${others.length ? " → " : nothing}` : nothing,
      others.length || from
        ? joined(players, " + ")
        : html`<span class="soft">no other topic takes part</span>`,
      concepts?.length
        ? html` <span class="soft">through ${joined(concepts.map((concept) => topicLink(store, concept)))}</span>`
        : scope?.length
          ? html` <span class="soft">[${scope.join(", ")}]</span>`
          : nothing,
    ];
  }
}
