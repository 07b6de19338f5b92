/** What the class view puts on the disc. Each piece is worked out anew only when its inputs change. */

import { Memo } from "../../../caches";
import type { Theme } from "../../../data/types";
import type { Camera } from "../../../geometry/camera";
import type { Disc } from "../../../geometry/disc";
import type { Highlights } from "../../../geometry/highlights";
import type { Route, Stroke } from "../../../geometry/marks";
import { isCount, type Measure } from "../figures";
import type { Monitor } from "../monitor";
import { byShare, byStudent, byWeek, type ClassColouring } from "./colours";
import {
  hatching,
  outline,
  type Places,
  placesOf,
  placesOfTotals,
  seams,
  signs,
  studentMarks,
} from "./marks";
import { WeekScale } from "./weeks";

export const weekScale = ({ present, firstOpenings }: Monitor): WeekScale =>
  new WeekScale(Math.max(present.value?.week_count ?? 0, firstOpenings?.week_count ?? 0));

export class Drawing {
  private readonly colourings = new Memo<ClassColouring | undefined>();
  private readonly whereabouts = new Memo<Places>();
  private readonly hatched = new Memo<Stroke>();
  private readonly over = new Memo<Route>();

  colouring(monitor: Monitor, measure: Measure, disc: Disc, theme: Theme): ClassColouring | undefined {
    const { figures, firstOpenings, stuckEnd } = monitor;
    const student = monitor.student.value;
    const shown = student ?? (isCount(measure) ? figures : firstOpenings);
    return this.colourings.from([disc, theme, measure, shown], () => {
      if (student) return byStudent(disc, theme, student);
      if (!figures || !firstOpenings) return;
      if (isCount(measure)) return byShare(disc, theme, figures, measure, measure === "stuck" ? stuckEnd : 1);
      return byWeek(disc, theme, firstOpenings, weekScale(monitor), measure === "woven");
    });
  }

  /** Where the students are who are present, or in a replay where all were last. Of a chosen student, only they. */
  places(monitor: Monitor): Places {
    const { frame } = monitor;
    const [presence, frames] = [monitor.presence.value, frame < 0 ? null : monitor.frames.value];
    const one = monitor.student.value?.student;
    return this.whereabouts.from([frames ?? presence, frame, one], () => {
      if (frames) {
        const all = frames.places[frame] ?? [];
        return placesOf(frames.disc, one ? [all[frames.students.indexOf(one)]] : all);
      }
      if (!presence) return new Map();
      if (presence.totals_only) return placesOfTotals(presence.disc, presence.here);
      const shown = presence.students.filter(({ student, present }) => (one ? student === one : present));
      const segments = shown.map(({ segment }) => segment);
      return placesOf(presence.disc, segments);
    });
  }

  strokes(colouring: ClassColouring, highlights: Highlights, camera: Camera): Stroke[] {
    const { disc, theme, bySegment, focus } = highlights;
    const hovered = bySegment.get(disc.indexOf(focus.hovered));
    return [
      this.hatched.from([colouring, camera], () => hatching(disc, camera, theme, colouring.withheld)),
      ...seams(highlights, camera),
      ...(hovered ? outline(hovered, camera, theme) : []),
    ];
  }

  route(colouring: ClassColouring, places: Places, disc: Disc, camera: Camera, theme: Theme): Route {
    return this.over.from([colouring, places, camera], () => {
      const marks = studentMarks(disc, camera, theme, places);
      return { ...marks, strokes: [...signs(disc, camera, theme, colouring.states ?? []), ...marks.strokes] };
    });
  }
}
