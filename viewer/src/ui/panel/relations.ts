/** What a topic holds, and its associations by type and role. */

import { html, nothing } from "lit";
import { firstReadable } from "../../data/material";
import type { Association, AssociationGroup, Child, Topic } from "../../data/types";
import { explained } from "../../localisation/errors";
import { common } from "../../localisation/messages";
import { figure, isolated } from "../../localisation/translator";
import { PAGE_SIZE } from "../../state/details";
import type { Store } from "../../state/store";
import type { Context } from "../context";
import { icon, iconButton } from "../icons";
import { worded } from "../vocabulary";
import { fullName, joined, swatch, topicLink } from "../widgets";
import { t } from "./messages";
import { caption, type Order, type Rows, row } from "./rows";

/** All of a chapter's sections, but only the beginning of any other list. */
const FIRST_SECTIONS = 30;
const FIRST_CHILDREN = 10;
const FIRST_IN_LARGEST_GROUP = 10;
const FIRST_IN_GROUP = 5;

const extending = (store: Store, topic: Topic) => (): void =>
  void store.details.more(topic.id).catch((error) => store.notify(explained(error)));

const connectedness = ({ others }: Association): number => (others.length === 1 ? others[0].associations : 0);

/** One press opens a section beside the disc. */
function readButton(store: Store, child: Child): unknown {
  const read = async (): Promise<void> => {
    const topic = await store.details.fetch(child.id).catch(() => null);
    await (topic && firstReadable(topic.occurrences) ? store.read(child.id) : store.visit(child.id));
  };
  return iconButton("read", t("read", { name: fullName(child) }), read);
}

/** What a topic holds. In a course its sections come first, and then the terms that it introduces itself. */
export function children(context: Context, rows: Rows, topic: Topic): unknown {
  const { store, disc } = context;
  const total = topic.children_total;
  if (!total) return nothing;
  const { course, occurrences } = disc.scene.map;
  // A list that comes in pages can be neither divided nor sorted here.
  const isWhole = total <= PAGE_SIZE;
  const terms = course && isWhole ? topic.children.filter(({ term }) => term) : [];
  const parts = topic.children.filter((child) => !terms.includes(child));
  const hasPages = course && firstReadable([...topic.occurrences, ...occurrences]) !== undefined;

  const list = (key: string, items: Child[], total: number): unknown => {
    const unit = items.some(({ topics }) => topics) ? "topics" : "associations";
    const order = course ? "teaching" : !isWhole ? "disc" : unit === "topics" ? "size" : "connected";
    if (!course && isWhole) items.sort((a, b) => b[unit] - a[unit] || b.associations - a.associations);
    const first = course && items !== terms ? FIRST_SECTIONS : FIRST_CHILDREN;
    const action = (child: Child): unknown => (hasPages && !child.term ? readButton(store, child) : nothing);
    return [
      caption(total > 1 ? order : null, items.some((child) => child[unit]) ? unit : null),
      rows.list({ key, items, total, first, extend: extending(store, topic) }, (child) =>
        row(
          topicLink(store, child.qualifier === topic.name ? { ...child, qualifier: undefined } : child),
          child[unit],
          unit,
          action(child),
        ),
      ),
    ];
  };
  const open = (): void => {
    // The opened branch is the whole disc, and need not be selected to be found.
    if (!store.view.pins.includes(topic.id)) store.deselect(topic.id, "same");
    store.open(topic.id);
  };
  const termsTitle = html`<h3>${t("terms", { count: terms.length })}</h3>`;
  return html`<section>
      <div class="heading">
        ${parts.length ? html`<h3>${t("holds", { count: topic.topics })}</h3>` : termsTitle}
        ${topic.id === store.view.root ? nothing : html`<button class="small" @click=${open}>${icon("open")}${t("openBranch")}</button>`}
      </div>
      ${parts.length ? list("children", parts, total - terms.length) : list("terms", terms, terms.length)}
    </section>
    ${parts.length && terms.length ? html`<section>${termsTitle}${list("terms", terms, terms.length)}</section>` : nothing}`;
}

export function associations(context: Context, rows: Rows, topic: Topic): unknown {
  const groups = topic.association_groups;
  if (!groups.length || rows.isFull) return nothing;
  const count = groups.reduce((sum, group) => sum + group.total, 0);
  const usual = orderOf(context, topic, 0);
  return html`<section>
    <h3>${common("associations", { count })}</h3>
    ${caption(usual, topic.kind === "topic" ? "associations" : null)}
    ${groups.map((each, position) => (rows.isFull ? nothing : group(context, rows, topic, each, position)))}
  </section>`;
}

function orderOf({ store, disc }: Context, topic: Topic, total: number): Order {
  if (disc.scene.map.course && store.view.by === null) return "teaching";
  return topic.kind === "topic" && total <= PAGE_SIZE ? "connected" : "disc";
}

function group(
  context: Context,
  rows: Rows,
  topic: Topic,
  facts: AssociationGroup,
  position: number,
): unknown {
  const { store, disc, theme } = context;
  const type = disc.scene.types[facts.type];
  if (!type) return nothing;
  const { total } = facts;
  const key = `${facts.type}/${facts.role}`;
  const off = store.view.off.includes(type.id);
  const folded = off || store.folded.has(key);
  const point = (): void => store.point(off ? null : { type: facts.type, role: facts.role });
  const leave = (): void => store.point(null);
  const toggle = (): void =>
    off ? store.switchTypes(store.view.off.filter((id) => id !== type.id)) : store.fold(key, !folded);

  const body = (): unknown => {
    const items = topic.associations.filter((association) => association.group === position);
    const order = orderOf(context, topic, total);
    if (order === "connected") items.sort((a, b) => connectedness(b) - connectedness(a));
    const roles = [...new Set(items.flatMap(({ others }) => others.map((other) => other.role)))];
    const values = { role: type.roles[facts.role]?.name, others: roles.map(isolated).join(", ") };
    const first = position ? FIRST_IN_GROUP : FIRST_IN_LARGEST_GROUP;
    return [
      disc.scene.map.course
        ? nothing
        : html`<p class="roles">${t(roles.length ? "roles" : "role", values)}</p>`,
      items.some(({ concepts }) => concepts) ? html`<p class="roles">${t("hint")}</p>` : nothing,
      order === orderOf(context, topic, 0) ? nothing : caption(order, null),
      rows.list({ key, items, total, first, extend: extending(store, topic) }, (item) =>
        row(players(store, item, roles.length > 1), item.from ? 0 : connectedness(item), "associations"),
      ),
    ];
  };
  const note = [off ? t("switchedOff") : figure(total), type.found && common("foundInText")];
  return html`<div class="group ${off ? "off" : ""}"
    @pointerenter=${(event: PointerEvent) => event.pointerType === "touch" || point()} @pointerleave=${leave}>
    <button class="row" aria-expanded=${!folded} @click=${toggle} @blur=${leave}
      @focus=${(event: Event) => (event.target as Element).matches(":focus-visible") && point()}>
      ${swatch(disc.scene, facts.type, theme)}
      <span><b class=${type.found ? "found-name" : nothing} dir="auto">${worded(store, facts.wording)}</b> <span class="soft">${note.filter(Boolean).join(" · ")}</span></span>
      ${icon("down")}
    </button>
    ${folded ? nothing : body()}
  </div>`;
}

function players(store: Store, { others, from, scope, concepts }: Association, withRoles: boolean): unknown {
  const links = others.map((other) =>
    withRoles
      ? html`${topicLink(store, other)} <span class="soft">(<bdi>${other.role}</bdi>)</span>`
      : topicLink(store, other),
  );
  if (links.length === 1 && !from && !scope?.length) return links[0];
  const through = joined(concepts?.map((concept) => topicLink(store, concept)) ?? []);
  return [
    from ? html`${topicLink(store, from)}${others.length ? " → " : nothing}` : nothing,
    others.length || from ? joined(links, " + ") : html`<span class="soft">${t("alone")}</span>`,
    through.length
      ? html` <span class="soft through">${t.parts("through", { concepts: through })}</span>`
      : scope?.length
        ? html` <span class="soft">[${scope.map(isolated).join(", ")}]</span>`
        : nothing,
  ];
}
