/** The topics that are named at rest besides the main ones: the best connected of the disc, and of each branch. */

import type { Connected } from "../../data/types";
import { type Disc, LEADING } from "../disc";
import { circle } from "../marks";
import type { LabelCandidates } from "./candidates";

const LEAST_ASSOCIATIONS = 2;
/** A branch gets one name, and another for each such angle. */
const ANGLE_FOR_NAME = 0.55;
const MOST_IN_BRANCH = 8;
const PROMINENT_ANGLE = 0.035;

const MOST_NAMES = { small: 11, large: 32 };
/** In pixels of leader. */
const WORTH = { leading: 3000, other: 170 };

/** The disc's best come first, then the best of every branch, then each one's second best, and so on. */
function bestConnected(disc: Disc, isUnnamed: (topic: Connected) => boolean): Connected[] {
  const { segments, scene } = disc;
  const branches = [...new Set([...disc.mains, ...disc.branches])].filter(
    (index) => !disc.isPart(index) && !disc.isGrey(index),
  );
  branches.sort((a, b) => segments[b].topics - segments[a].topics);
  const shown = new Set(disc.mains.map((index) => segments[index].name.toLowerCase()));
  const adds = (name: string): boolean => !disc.recurs(name) && !shown.has(name.toLowerCase());
  const rankings = branches.map((index) => {
    const { order, size, start, end } = segments[index];
    const children = disc.children[index].map((child) => segments[child]);
    // Beside an alphabet, the topics that were given room for a name should have one.
    const prominent = children.some(({ kind }) => kind === "range")
      ? children.filter((child) => child.kind === "topic" && child.end - child.start > PROMINENT_ANGLE)
      : [];
    return segments
      .slice(index + 1, disc.holder(order + size - 1) + 1)
      .filter(({ associations, name }) => associations >= LEAST_ASSOCIATIONS && adds(name))
      .filter(isUnnamed)
      .sort((a, b) => b.associations - a.associations)
      .slice(0, Math.max(prominent.length, 1 + Math.min(3, Math.floor((end - start) / ANGLE_FOR_NAME))));
  });
  const place = (at: number): Connected[] => rankings.flatMap((ranking) => ranking[at] ?? []);
  const all = [
    ...scene.connected.slice(0, LEADING),
    ...place(0),
    ...scene.connected.slice(LEADING),
    ...Array.from({ length: MOST_IN_BRANCH - 1 }, (_, at) => place(at + 1)).flat(),
  ];
  return [...new Map(all.map((each) => [each.id, each])).values()].filter(isUnnamed);
}

/** The names for the rim, of those that their segments do not show. Each has a dot on its topic. */
export function restingNames(
  disc: Disc,
  { camera, fonts, palette, theme, small, segmentLabels }: LabelCandidates,
) {
  const unnamed = bestConnected(disc, ({ id }) => {
    const index = disc.indexOf(id);
    return !disc.segments[index]?.main && !segmentLabels.get(index)?.whole;
  });
  return unnamed.slice(0, MOST_NAMES[small ? "small" : "large"]).map(({ id, name, order, found }, at) => {
    const holder = disc.holder(order);
    const { inner, outer, top } = disc.band(holder);
    const radius = Math.max((inner + outer) / 2, outer - 0.03);
    const tip = { angle: disc.angleOf(order) ?? 0, radius, height: top };
    const leads = disc.isLeading(id);
    const fill = disc.scene.tints[disc.segments[holder].tint][theme][1];
    const path = circle(camera.show(tip), (leads ? 3.6 : 2.4) - (small ? 0.6 : 0));
    return {
      id,
      name,
      tip,
      font: { ...fonts[leads ? "strong" : "plain"], italic: Boolean(found) },
      colour: leads ? palette.text : palette.faint,
      worth: leads ? WORTH.leading * (1 - at / 20) : WORTH.other - at,
      dot: { path, fill, colour: palette.background, width: 1 },
    };
  });
}
