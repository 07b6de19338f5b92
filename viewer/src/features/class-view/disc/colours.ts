/** The disc's colours for a class's figures, for its weeks of first opening, and for one student. */

import type { ClassFigures, StudentState, StudentStates, Theme } from "../../../data/types";
import type { Colouring } from "../../../geometry/colours";
import type { Disc } from "../../../geometry/disc";
import { colouringBy, NEUTRAL, STEPS, shareColour } from "../../scale";
import { type Count, type Figures, HUES, type OnDisc, shareOf } from "../figures";
import { openingsOf, type WeekScale, weave } from "./weeks";

export interface ClassColouring extends Colouring {
  /** The segments whose figure is withheld. They are hatched. */
  withheld: number[];
  /** By segment, for one student. */
  states?: StudentState[];
}

export const STATES: StudentState[] = ["none", "opened", "done", "stuck"];

export function stateColour(state: StudentState, theme: Theme): string {
  const { blue, green, orange } = STEPS[theme];
  const stuck = orange[theme === "light" ? 2 : 3];
  return { none: NEUTRAL[theme].zero, opened: blue[1], done: green[theme === "light" ? 3 : 4], stuck }[state];
}

/** A segment's entry in a list that may go by another disc. */
const entry = <Value>(list: Value[], of: Disc, disc: Disc, index: number): Value | undefined =>
  list[of === disc ? index : of.indexOf(disc.segments[index].id)];

/** `colourOf` gives null for what is withheld, and nothing for what is not known yet. */
function colouring(
  disc: Disc,
  theme: Theme,
  colourOf: (index: number) => string | null | undefined,
): ClassColouring {
  const withheld: number[] = [];
  const { colours } = colouringBy(disc, theme, (index) => {
    const colour = colourOf(index);
    if (colour === null) withheld.push(index);
    return colour ?? NEUTRAL[theme].none;
  });
  return { colours, withheld };
}

export function byShare(
  disc: Disc,
  theme: Theme,
  figures: Figures,
  count: Count,
  most: number,
): ClassColouring {
  return colouring(disc, theme, (index) => {
    const students = entry(figures[count], figures.disc, disc, index);
    if (students === undefined) return;
    const share = shareOf(students, figures.n);
    return share === null ? null : shareColour(share, theme, HUES[count], most);
  });
}

export function byWeek(
  disc: Disc,
  theme: Theme,
  figures: OnDisc<ClassFigures>,
  scale: WeekScale,
  woven: boolean,
): ClassColouring {
  const weeksOf = (index: number) => entry(figures.weeks, figures.disc, disc, index);
  const blended = colouring(disc, theme, (index) => {
    const weeks = weeksOf(index);
    const openings = weeks && openingsOf(weeks);
    if (openings) return scale.blended(openings, theme);
    return weeks && (figures.totals_only ? null : NEUTRAL[theme].zero);
  });
  return woven ? { ...blended, tiles: weave(disc, scale, (index) => weeksOf(index) ?? []) } : blended;
}

export function byStudent(disc: Disc, theme: Theme, student: OnDisc<StudentStates>): ClassColouring {
  const stateOf = (index: number) => entry(student.states, student.disc, disc, index);
  const states = Array.from({ length: disc.count }, (_, index) => stateOf(index) ?? "none");
  return {
    ...colouring(disc, theme, (index) => stateOf(index) && stateColour(states[index], theme)),
    states,
  };
}
