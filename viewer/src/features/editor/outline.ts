/** The outline that follows the disc, in which topics are moved by dragging and by keys. */

import { html, nothing } from "lit";
import { guard } from "lit/directives/guard.js";
import { ref } from "lit/directives/ref.js";
import { repeat } from "lit/directives/repeat.js";
import type { OutlineRow } from "../../data/types";
import { icon } from "../../ui/icons";
import { foundNote } from "../../ui/widgets";
import { focusSoon } from "./controls";
import { t } from "./messages";
import type { Session } from "./session";
import type { Position, Shift } from "./tree";

const SHIFTS: Record<string, Shift> = {
  ArrowUp: "up",
  ArrowDown: "down",
  ArrowRight: "in",
  ArrowLeft: "out",
};
const INDENT_PX = 14;

export class Outline {
  private readonly state: {
    unfolded: ReadonlySet<string>;
    drop: { id: string; position: Position } | null;
  };
  private dragged: OutlineRow | undefined;
  private revealed = "";
  private element: Element | undefined;

  constructor(private readonly session: Session) {
    this.state = session.store.observe({ unfolded: new Set(), drop: null });
  }

  /** Unfold the way to the selected topic, when that has changed or moved. */
  reveal(): void {
    const { row, state } = this.session;
    const way = row ? state.tree.ancestors(row).map(({ id }) => id) : [];
    const key = JSON.stringify([row?.id, way, row && state.tree.sibling(row, -1)?.id]);
    if (key === this.revealed) return;
    this.revealed = key;
    this.state.unfolded = new Set([...this.state.unfolded, ...way]);
    requestAnimationFrame(() =>
      this.element?.querySelector("[aria-selected=true]")?.scrollIntoView({ block: "nearest" }),
    );
  }

  fold(id: string, folded: boolean): void {
    const others = [...this.state.unfolded].filter((other) => other !== id);
    this.state.unfolded = new Set(folded ? others : [...others, id]);
  }

  render(): unknown {
    const { tree, selected } = this.session.state;
    const { unfolded, drop } = this.state;
    if (!tree.rows.length) return nothing;
    const items = (): unknown =>
      repeat(
        tree.visible(unfolded),
        ({ id }) => id,
        (row) => this.item(row),
      );
    // The focus stays on the tree, so that it is not lost when a row moves or goes.
    return html`<div class="edit-tree" role="tree" tabindex="0" aria-label=${t("tab.outline")}
      aria-activedescendant=${this.isShown() ? "edited-row" : nothing} ${ref(this.rendered)}
      @keydown=${(event: KeyboardEvent) => this.press(event)}>
      ${guard([tree, selected, unfolded, drop], items)}
    </div>`;
  }

  private readonly rendered = (element?: Element): void => {
    this.element = element;
  };

  private isShown(): boolean {
    const { row, state } = this.session;
    return Boolean(row && state.tree.ancestors(row).every(({ id }) => this.state.unfolded.has(id)));
  }

  private item(row: OutlineRow): unknown {
    const { session } = this;
    const { tree, selected } = session.state;
    const { unfolded, drop } = this.state;
    const depth = tree.ancestors(row).length;
    const open = unfolded.has(row.id);
    const branch = tree.children(row.id).length > 0;
    const twist = (event: Event): void => {
      event.stopPropagation();
      this.fold(row.id, open);
    };
    const classes = [
      tree.isHidden(row) && "is-hidden",
      (row.found || row.kind === "group") && "found-name",
      drop?.id === row.id && `drop-${drop.position}`,
    ];
    return html`<div role="treeitem" id=${row.id === selected ? "edited-row" : nothing}
      class=${classes.filter(Boolean).join(" ")} aria-level=${depth + 1} aria-selected=${row.id === selected}
      aria-expanded=${branch ? open : nothing} draggable=${row.kind === "topic"}
      .style=${`padding-left: ${depth * INDENT_PX}px`}
      @click=${() => session.select(row.id)}
      @dblclick=${() => focusSoon(this.element, ".name-field")}
      @pointerenter=${() => tree.isHidden(row) || session.store.hover(row.id)}
      @pointerleave=${() => session.store.hover(null)}
      @dragstart=${(event: DragEvent) => this.dragStart(event, row)}
      @dragover=${(event: DragEvent) => this.dragOver(event, row)}
      @drop=${(event: DragEvent) => this.dropOn(event, row)}
      @dragend=${() => this.dragEnd()}>
      <span class="twist" @click=${twist}>${branch ? icon(open ? "down" : "right") : nothing}</span>
      <bdi>${row.name}</bdi>${foundNote(row)}${row.hidden ? html`<span class="tag">${t("hidden")}</span>` : nothing}
    </div>`;
  }

  private dragStart(event: DragEvent, row: OutlineRow): void {
    this.dragged = row;
    event.dataTransfer?.setData("text/plain", row.name);
  }

  private dragOver(event: DragEvent, row: OutlineRow): void {
    if (!this.dragged) return;
    event.preventDefault();
    const { top, height } = (event.currentTarget as Element).getBoundingClientRect();
    const share = (event.clientY - top) / height;
    const position = share < 0.28 ? "before" : share > 0.72 ? "after" : "into";
    const { drop } = this.state;
    if (drop?.id !== row.id || drop.position !== position) this.state.drop = { id: row.id, position };
  }

  private async dropOn(event: DragEvent, target: OutlineRow): Promise<void> {
    event.preventDefault();
    const { dragged, session } = this;
    const { drop } = this.state;
    this.dragEnd();
    const edit = dragged && drop && session.state.tree.put(dragged, drop.position, target);
    if (edit && (await session.edit([edit]))) session.select(dragged.id);
  }

  private dragEnd(): void {
    this.dragged = undefined;
    this.state.drop = null;
  }

  private press(event: KeyboardEvent): void {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const action = this.moveFor(event) ?? this.editFor(event);
    if (!action) return;
    event.preventDefault();
    action();
  }

  /** What a key does that only moves about. */
  private moveFor({ key, shiftKey }: KeyboardEvent): (() => unknown) | undefined {
    const { session } = this;
    const { row, state } = session;
    if (shiftKey) return;
    const rows = state.tree.visible(this.state.unfolded);
    const at = row ? rows.indexOf(row) : -1;
    const go = (to: OutlineRow | undefined) => () => to && session.select(to.id);
    const [child] = row ? state.tree.children(row.id) : [];
    const open = row && child && this.state.unfolded.has(row.id);
    return {
      ArrowDown: go(rows[at + 1]),
      ArrowUp: go(rows[at - 1]),
      Home: go(rows[0]),
      End: go(rows.at(-1)),
      ArrowRight: open || !row ? go(child) : () => this.fold(row.id, false),
      ArrowLeft: open ? () => this.fold(row.id, true) : go(state.tree.get(row?.parent ?? null)),
    }[key];
  }

  private editFor({ key, shiftKey }: KeyboardEvent): (() => unknown) | undefined {
    const { session, element } = this;
    const { row, state } = session;
    if (key === "Insert" || key === "+") return () => focusSoon(element, ".add input");
    if (row?.kind !== "topic") return;
    if (shiftKey && key in SHIFTS) {
      const edit = state.tree.shift(row, SHIFTS[key]);
      return () => edit && !state.saving && session.edit([edit]);
    }
    const rename = (): void => focusSoon(element, ".name-field");
    const remove = async (): Promise<void> => {
      const next = state.tree.sibling(row, 1) ?? state.tree.sibling(row, -1);
      if (await session.edit([{ op: "delete", id: row.id }])) session.select(next?.id ?? row.parent);
    };
    return {
      Enter: rename,
      F2: rename,
      Delete: remove,
      h: () => session.edit([{ op: row.hidden ? "show" : "hide", id: row.id }]),
      l: () => focusSoon(element, ".picker input"),
    }[key];
  }
}
