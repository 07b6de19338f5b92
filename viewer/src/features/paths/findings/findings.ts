/** What the paths come to, in plain sentences. */

import { html, nothing } from "lit";
import type { PathGroup, Paths, StudentSet } from "../../../data/types";
import { joined } from "../../../ui/widgets";
import { verdict } from "../charts/forecast";
import { groupColour, groupSymbol } from "../drawing/colours";
import type { Shown } from "../drawing/figure";
import { swatch } from "../drawing/legend";
import { t } from "../messages";
import { ofStudents } from "../selection";
import type { Session } from "../session";
import {
  date,
  described,
  groupName,
  headcount,
  number,
  percent,
  quoted,
  shortened,
  students,
} from "../wording";
import { gradeHalves } from "./grade-halves";

const LONGEST_NAME = 44;

const strong = (text: string): unknown => html`<b>${text}</b>`;

/** So many students, as a button that selects them where they can be told. */
function some(session: Session, { count, members }: StudentSet, label: string): unknown {
  if (!members.length) return strong(headcount(session.state.paths as Paths, count));
  const isSelected = session.state.selection?.label === label;
  const toggle = (): void => session.select(isSelected ? null : ofStudents(label, members));
  return html`<button class="paths-link" aria-pressed=${isSelected} @click=${toggle}>${students(count)}</button>`;
}

function groupCard(session: Session, { selection, theme }: Shown, each: PathGroup, group: number): unknown {
  const colour = groupColour(group, theme);
  return html`<li><button aria-pressed=${selection?.group === group} style="--group: ${colour}" @click=${() => session.toggleGroup(group)}>
    <span>${swatch(groupSymbol(group), colour)} <b>${groupName(group)}</b> <span class="soft">${students(each.count)}</span></span>
    <span>${described(each)}</span>
  </button></li>`;
}

export function groupsFinding({ analysis }: Shown): unknown {
  const { groups, enough_for_groups } = analysis;
  if (!enough_for_groups) return t("finding.tooFewForGroups");
  if (!groups.length) return t.parts("finding.noGroups", { groups: strong(t("groups.none")) });
  return t.parts("finding.groups", { groups: strong(t("groups.count", { count: groups.length })) });
}

function quietFinding(session: Session, { analysis }: Shown): unknown {
  const { quiet, quiet_days, ended } = analysis.summary;
  if (!quiet) return null;
  const days = number(quiet_days);
  const end = ended && t("finding.ended", { date: date(ended, true) });
  if (quiet.count === 0) return end || t("finding.noneQuiet", { days });
  const students = some(session, quiet, t(end ? "selection.stoppedSooner" : "selection.quiet"));
  const told = { students, count: quiet.count ?? 2, days };
  return end ? [end, " ", t.parts("finding.stoppedSooner", told)] : t.parts("finding.quiet", told);
}

function gradesFinding(session: Session, { analysis }: Shown): unknown {
  const halves = gradeHalves(analysis.students);
  if (!halves) return null;
  const [{ members, grade }, rest] = halves;
  return t.parts("finding.grades", {
    students: some(session, { count: members.length, members }, t("selection.openedMost")),
    own: strong(number(grade, 2)),
    rest: strong(number(rest.grade, 2)),
  });
}

export function findings(session: Session, shown: Shown): unknown {
  const { paths, analysis } = shown;
  const { summary, groups, forecast } = analysis;
  const { in_order, least_opened } = summary;
  const taught = paths.taught_order;
  const passed = least_opened.map((topic) => {
    const { id, name } = paths.topics[topic];
    return html`<a href="?${new URLSearchParams({ topic: id })}" title=${name} @click=${(event: Event) => {
      event.preventDefault();
      session.store.visit(id);
    }}>${quoted(shortened(name, LONGEST_NAME))}</a>`;
  });
  const loners = {
    count: null,
    members: analysis.students.flatMap(({ group }, student) => (group === null ? student : [])),
  };
  const sentences = [
    t.parts("finding.coverage", {
      share: strong(percent(summary.coverage)),
      count: number(paths.topics.length),
      chapters: paths.rolled_up,
    }),
    summary.order !== null &&
      t.parts("finding.order", {
        students: some(session, in_order, t("selection.inOrder")),
        count: in_order.count ?? 2,
        share: percent(summary.order),
        taught,
      }),
    quietFinding(session, shown),
    passed.length > 0 && t.parts("finding.passed", { topics: joined(passed) }),
    gradesFinding(session, shown),
    forecast && verdict(forecast),
    [
      groupsFinding(shown),
      " ",
      groups.length && loners.members.length
        ? t.parts("finding.loners", {
            students: some(session, { ...loners, count: loners.members.length }, t("noGroup")),
            count: loners.members.length,
          })
        : nothing,
    ],
  ];
  return html`<ul class="paths-findings">${sentences.map((sentence) => (sentence ? html`<li>${sentence}</li>` : nothing))}</ul>
    ${groups.length ? html`<ul class="paths-groups">${groups.map((each, group) => groupCard(session, shown, each, group))}</ul>` : nothing}`;
}
