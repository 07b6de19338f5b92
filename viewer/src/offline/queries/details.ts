/** All that is known of one topic, group or range, a page at a time; as `idisc.queries.topic_details` gives it. */

import type { Association, Page, Topic } from "../../data/types";
import { type Associations, type Holding, startsOf, summed } from "../tables";
import type { Tree } from "./tree";

const paged = <Item>(items: Item[], { limit, offset }: Page): Item[] => items.slice(offset, offset + limit);

export class Details {
  /** By association: its first role. */
  private readonly starts: number[];
  /** By role: its association. */
  private readonly owners: Int32Array;
  /** By their player's order, so that those of a subtree lie together. */
  private readonly roles: number[];
  private readonly roleStarts: number[];
  private readonly terms: Set<number>;

  constructor(
    private readonly tree: Tree,
    private readonly table: Associations,
  ) {
    this.starts = startsOf(table.arities);
    this.owners = new Int32Array(table.players.length);
    for (let at = 0; at < table.arities.length; at++)
      this.owners.fill(at, this.starts[at], this.starts[at + 1]);
    this.terms = new Set(summed(tree.packed.terms));
    this.roles = summed(tree.packed.roles);
    const counts = tree.sizes.map(() => 0);
    for (const role of this.roles) counts[tree.orders[table.players[role]]]++;
    this.roleStarts = startsOf(counts);
  }

  /** `names` is null where the label is the only one. */
  reply(order: number, page: Page, holding: Holding | null, names: string[] | null): Topic {
    const { tree } = this;
    const place = tree.place(order);
    const ancestors = tree.ancestors(order);
    const parent = ancestors.findLast((ancestor) => tree.kind(ancestor) !== "range");
    const children = this.children(order);
    return {
      ...tree.qualified(place),
      kind: tree.kind(order),
      names: names ?? [place.name],
      parent: parent === undefined ? null : tree.place(parent).id,
      trail: ancestors.map((ancestor) => tree.place(ancestor)),
      topics: tree.topicsBelow(order),
      children: paged(children, page).map((child) => ({
        ...tree.qualified(tree.place(child)),
        topics: tree.topicsBelow(child),
        associations: this.degree(child),
        term: Boolean(tree.place(child).found) || this.terms.has(child),
      })),
      children_total: children.length,
      types: holding?.types.map((type) => tree.ref(type)) ?? [],
      ...this.associations(order, page),
      occurrences: (holding?.occurrences ?? []).map(({ type, scope, ...target }) => ({
        type: tree.label(type),
        ...target,
        ...(scope && { scope: scope.map((theme) => tree.label(theme)).sort() }),
      })),
      home: tree.homes[order] < 0 ? null : tree.place(tree.homes[order]).id,
    };
  }

  private degree(order: number): number {
    return this.roleStarts[order + 1] - this.roleStarts[order];
  }

  private children(order: number): number[] {
    const { tree } = this;
    const found = [];
    for (let child = order + 1; child < order + tree.sizes[order]; ) {
      const isRange = tree.kind(child) === "range";
      if (!isRange) found.push(child);
      child += isRange ? 1 : tree.sizes[child];
    }
    return found;
  }

  private associations(order: number, page: Page): Pick<Topic, "associations" | "association_groups"> {
    const { tree, table } = this;
    const own = tree.kind(order) === "topic";
    const end = this.roleStarts[order + (own ? 1 : tree.sizes[order])];
    const byFacet = new Map<number, number[]>();
    const roles = this.roles.slice(this.roleStarts[order], end);
    // An association between members of one group is listed once, from one role's side.
    const sides = new Map<number, number>();
    for (const role of roles) {
      const side = sides.get(this.owners[role]);
      if (side === undefined || table.facets[role] < table.facets[side]) sides.set(this.owners[role], role);
    }
    for (const role of roles.filter((each) => sides.get(this.owners[each]) === each)) {
      const facet = table.facets[role];
      if (!byFacet.get(facet)?.push(role)) byFacet.set(facet, [role]);
    }
    const groups = [...byFacet].sort(
      ([one, its], [other, theirs]) => theirs.length - its.length || one - other,
    );
    return {
      associations: groups.flatMap(([, roles], group) =>
        paged(roles, page).map((role) => this.association(role, group, own)),
      ),
      association_groups: groups.map(([facet, roles]) => {
        const [type, role] = table.meanings[facet];
        return { type, role, wording: tree.wording.wordings[facet], total: roles.length };
      }),
    };
  }

  private association(role: number, group: number, own: boolean): Association {
    const { tree, table } = this;
    const { labels } = tree.wording;
    const index = this.owners[role];
    const first = this.starts[index];
    const others = table.players.slice(first, this.starts[index + 1]).map((player, at) => ({
      ...tree.qualified(tree.placed(player)),
      associations: this.degree(tree.orders[player]),
      role: labels[table.meanings[table.facets[first + at]][3]],
    }));
    const [itself] = others.splice(role - first, 1);
    const scope = table.scopes[index]?.map((theme) => labels[theme]).sort();
    const type = tree.ref(table.meanings[table.facets[role]][2]);
    const themes = type.found && table.scopes[index]?.filter((theme) => theme < tree.orders.length);
    return {
      ...{ type: type.name, role: itself.role, others, group },
      ...(!own && { from: itself }),
      ...(scope && { scope }),
      ...(themes && { concepts: themes.map((theme) => tree.ref(theme)) }),
    };
  }
}
