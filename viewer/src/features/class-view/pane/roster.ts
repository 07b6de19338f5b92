/** The students, a cell each. Pointing at one colours the disc, and pointing at a topic colours the cells. */

import { html, nothing, svg } from "lit";
import { Memo } from "../../../caches";
import type { ClassPresence, StudentState, Theme, Whereabouts } from "../../../data/types";
import { PALETTES } from "../../../geometry/colours";
import { figure } from "../../../localisation/translator";
import type { Store } from "../../../state/store";
import { iconButton } from "../../../ui/icons";
import { topicLink } from "../../../ui/widgets";
import { STEPS } from "../../scale";
import { STATES } from "../disc/colours";
import { dateOf } from "../disc/legend";
import { t } from "../messages";
import type { Monitor } from "../monitor";
import { qualified } from "./advice";
import { Grid, type Shape, shapeAt, WIDTH } from "./grid";

const MOST_NAMES = 12;

/** On a topic. Without one, those stand out who are present, or who are stuck anywhere. */
type State = StudentState | "here" | "other";

const SHAPES: Record<State, Shape> = {
  none: "dot",
  opened: "round",
  done: "square",
  stuck: "triangle",
  here: "round",
  other: "dot",
};

function colourOf(state: State, theme: Theme): string {
  const { blue, green, orange } = STEPS[theme];
  const { faint, text } = PALETTES[theme];
  return {
    none: faint,
    opened: blue[2],
    done: green[3],
    stuck: orange[theme === "light" ? 2 : 3],
    other: faint,
    here: text,
  }[state];
}

const plain = (text: string): string => text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");

export class Roster {
  private readonly state: { query: string };
  private readonly groups = new Memo<Map<State, number[]>>();
  private readonly pictures = new Memo<unknown>();

  constructor(private readonly store: Store) {
    this.state = store.observe({ query: "" });
  }

  render(monitor: Monitor, presence: ClassPresence, ofStuck: boolean, theme: Theme): unknown {
    const { students } = presence;
    const { choices } = monitor;
    const onTopic = monitor.onTopic.value;
    const past = monitor.frame >= 0;
    const stateOf = ({ student, present, stuck }: Whereabouts): State => {
      if (onTopic) return onTopic.states.get(student) ?? "none";
      return past ? "other" : ofStuck ? (stuck ? "stuck" : "other") : present ? "here" : "other";
    };
    const groups = this.groups.from([students, onTopic, past, ofStuck], () => {
      const states: State[] = onTopic ? STATES : [ofStuck ? "stuck" : "here", "other"];
      const cells = new Map(states.map((state): [State, number[]] => [state, []]));
      for (const [cell, student] of students.entries()) cells.get(stateOf(student))?.push(cell);
      return cells;
    });
    const cursor = students.findIndex(({ student }) => student === (choices.pointed ?? choices.kept));
    const typed = (event: Event): void => {
      this.state.query = (event.target as HTMLInputElement).value;
    };
    const found = this.found(students, onTopic?.topic === this.store.view.topics.at(-1) ? groups : null);
    const enter = ({ key }: KeyboardEvent): void => {
      if (key === "Enter" && found.length) choices.kept = students[found[0]].student;
    };
    const current: Whereabouts | undefined = students[cursor];
    return html`<section class="class-roster">
      <div class="heading">
        <h3>${t("roster")}</h3>
        <input type="text" autocomplete="off" aria-label=${t("findStudent")} placeholder=${t("findStudent")}
          .value=${this.state.query} @input=${typed} @keydown=${enter} />
      </div>
      ${this.cells(monitor, students, groups, cursor, current && stateOf(current), theme)}
      <div class="class-key">${current ? this.about(monitor, presence, current) : groups.get("other")?.length === students.length ? t("roster.hint") : key(groups, theme)}</div>
      ${this.names(
        monitor,
        found.map((cell) => students[cell].student),
      )}
    </section>`;
  }

  /** Those whose pseudonym was typed, or else those who are stuck on the selected topic. */
  private found(students: Whereabouts[], onSelected: Map<State, number[]> | null): number[] {
    const query = plain(this.state.query);
    if (query) return students.flatMap(({ student }, cell) => (plain(student).includes(query) ? cell : []));
    return (onSelected?.has("none") && onSelected.get("stuck")) || [];
  }

  private names({ choices }: Monitor, names: string[]): unknown {
    const { query } = this.state;
    if (!names.length)
      return query.trim() ? html`<p class="soft" role="status">${t("noStudent")}</p>` : nothing;
    const button = (name: string): unknown => {
      const keep = (): void => {
        choices.kept = choices.kept === name ? null : name;
      };
      return html`<button class="small" aria-pressed=${choices.kept === name} @click=${keep}>${name}</button>`;
    };
    return html`<p class="class-names">
      ${query.trim() ? nothing : html`<span class="soft">${t("stuckHere")}</span>`}
      ${names.slice(0, MOST_NAMES).map(button)}
      ${names.length > MOST_NAMES ? html`<span class="soft">+${figure(names.length - MOST_NAMES)}</span>` : nothing}
    </p>`;
  }

  private about({ choices, frame }: Monitor, { topics }: ClassPresence, who: Whereabouts): unknown {
    const topic = frame < 0 ? topics[who.topic] : undefined;
    const values = {
      topic: topic && topicLink(this.store, qualified(this.store, topic)),
      date: dateOf(who.time ?? 0),
    };
    const letGo = (): void => {
      choices.kept = choices.pointed = null;
    };
    return html`<span class="class-student"><b>${who.student}</b> ${topic ? t.parts(who.present ? "isAt" : "wasAt", values) : nothing}</span>
      ${choices.kept === who.student ? iconButton("close", t("wholeClass"), letGo) : nothing}`;
  }

  /** To a screen reader it is a list, of which only the option at the cursor exists. */
  private cells(
    { choices }: Monitor,
    students: Whereabouts[],
    groups: Map<State, number[]>,
    cursor: number,
    state: State | undefined,
    theme: Theme,
  ): unknown {
    const grid = new Grid(students.length);
    const nameAt = (event: MouseEvent): string | null => {
      const box = (event.currentTarget as Element).getBoundingClientRect();
      const [x, y] = [event.clientX - box.left, event.clientY - box.top].map(
        (value) => (value * WIDTH) / box.width,
      );
      return students[grid.at({ x, y })]?.student ?? null;
    };
    const point = (event: PointerEvent): void => {
      choices.pointed = nameAt(event);
    };
    const leave = (): void => {
      choices.pointed = null;
    };
    const keep = (name: string | null): void => {
      choices.kept = name === choices.kept ? null : name;
    };
    const press = (event: KeyboardEvent): void => {
      const next = grid.step(cursor, event.key);
      if (next !== undefined) choices.pointed = students[next].student;
      else if (event.key === "Enter" || event.key === " ") keep(students[cursor]?.student ?? null);
      else return;
      event.preventDefault();
    };
    const picture = this.pictures.from([groups, theme], () =>
      [...groups].map(
        ([state, cells]) =>
          svg`<path class=${state} fill=${colourOf(state, theme)} d=${cells.map((cell) => grid.path(cell, SHAPES[state], state === "stuck" ? 0.95 : undefined)).join("")}></path>`,
      ),
    );
    const shown = Math.max(0, cursor);
    return html`<div class="class-cells" role="listbox" tabindex="0" aria-label=${t("roster")}
      aria-activedescendant=${cursor < 0 ? nothing : `student-${shown}`}
      @pointermove=${point} @pointerleave=${leave} @blur=${leave} @keydown=${press}
      @pointerup=${(event: PointerEvent) => event.button || keep(nameAt(event))}>
      <svg viewBox="0 0 ${WIDTH} ${grid.height}" aria-hidden="true">${picture}
        <path class="cursor" d=${cursor < 0 ? nothing : grid.path(cursor, "square", 1.1)}></path></svg>
      <span class="visually-hidden" role="option" id="student-${shown}" aria-posinset=${shown + 1} aria-setsize=${students.length}
        aria-selected=${students[shown].student === choices.kept}>${students[shown].student}${state && state !== "other" ? `, ${t(`state.${state}`)}` : ""}</span>
    </div>`;
  }
}

function key(groups: Map<State, number[]>, theme: Theme): unknown {
  return [...groups]
    .filter(([, cells]) => cells.length)
    .map(
      ([state, cells]) => html`<span><svg viewBox="0 0 10 10" aria-hidden="true">
      <path fill=${colourOf(state, theme)} d=${shapeAt({ x: 5, y: 5 }, SHAPES[state], 5)}></path>
    </svg>${figure(cells.length)} ${t(`state.${state}`, { count: cells.length })}</span>`,
    );
}
