/** The editor's outline as a tree, and the edits that put a topic somewhere else in it. */

import type { OutlineRow } from "../../data/types";
import type { Edit } from "./edit";

export type Position = "before" | "into" | "after";
export type Shift = "up" | "down" | "in" | "out";

export class Tree {
  private readonly byId = new Map<string, OutlineRow>();
  private readonly families = new Map<string | null, OutlineRow[]>();

  constructor(readonly rows: OutlineRow[]) {
    for (const row of rows) {
      this.byId.set(row.id, row);
      const family = this.families.get(row.parent);
      if (family) family.push(row);
      else this.families.set(row.parent, [row]);
    }
  }

  get(id: string | null): OutlineRow | undefined {
    return id === null ? undefined : this.byId.get(id);
  }

  children(id: string | null): OutlineRow[] {
    return this.families.get(id) ?? [];
  }

  /** The nearest first. */
  ancestors(row: OutlineRow): OutlineRow[] {
    const parent = this.get(row.parent);
    return parent ? [parent, ...this.ancestors(parent)] : [];
  }

  /** By itself, or with a topic above it. */
  isHidden(row: OutlineRow): boolean {
    return [row, ...this.ancestors(row)].some(({ hidden }) => hidden);
  }

  visible(unfolded: ReadonlySet<string>, parent: string | null = null): OutlineRow[] {
    return this.children(parent).flatMap((row) =>
      unfolded.has(row.id) ? [row, ...this.visible(unfolded, row.id)] : row,
    );
  }

  sibling(row: OutlineRow, step: number): OutlineRow | undefined {
    const siblings = this.children(row.parent);
    return siblings[siblings.indexOf(row) + step];
  }

  /** The topic that takes what is put into a row. A generated group takes nothing, so its owner does. */
  container(id: string | null): string | null {
    const row = this.get(id);
    return row?.kind === "group" ? this.container(row.parent) : id;
  }

  /** Null where the topic is there already. */
  put(row: OutlineRow, position: Position, target: OutlineRow): Edit | null {
    const { id } = row;
    if (target === row) return null;
    if (position === "into") return { op: "move", id, parent: this.container(target.id) };
    const next = position === "before" ? target : this.sibling(target, 1);
    const stays = row.parent === target.parent;
    if (stays && (next === row || next === this.sibling(row, 1))) return null;
    const before = next?.kind === "topic" ? next.id : null;
    if (stays) return { op: "reorder", id, before };
    const parent = this.container(target.parent);
    return { op: "move", id, parent, before: parent === target.parent ? before : null };
  }

  /** One step. Null where there is nowhere to go. */
  shift(row: OutlineRow, shift: Shift): Edit | null {
    const target = shift === "out" ? this.get(row.parent) : this.sibling(row, shift === "down" ? 1 : -1);
    const position = ({ up: "before", down: "after", in: "into", out: "after" } as const)[shift];
    return target && row.kind === "topic" ? this.put(row, position, target) : null;
  }

  /** The topics whose names hold a text, those that begin with it first. */
  named(text: string): OutlineRow[] {
    const wanted = text.trim().toLocaleLowerCase();
    const at = (row: OutlineRow): number => row.name.toLocaleLowerCase().indexOf(wanted);
    const hits = wanted ? this.rows.filter((row) => row.kind === "topic" && at(row) >= 0) : [];
    return hits.sort((a, b) => Math.sign(at(a)) - Math.sign(at(b)) || a.name.length - b.name.length);
  }
}
