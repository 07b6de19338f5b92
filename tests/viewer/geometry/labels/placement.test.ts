import type { Scene } from "../../../../viewer/src/data/types";
import { FRONT, middle } from "../../../../viewer/src/geometry/angles";
import { bundle, drawArcs } from "../../../../viewer/src/geometry/arcs";
import { Camera } from "../../../../viewer/src/geometry/camera";
import { PALETTES } from "../../../../viewer/src/geometry/colours";
import type { Focus } from "../../../../viewer/src/geometry/highlights";
import { Box } from "../../../../viewer/src/geometry/labels/box";
import { LabelCandidates } from "../../../../viewer/src/geometry/labels/candidates";
import { Labeller } from "../../../../viewer/src/geometry/labels/placement";
import { measureWith } from "../../../../viewer/src/geometry/labels/wrapping";
import type { Circumstances } from "../../../../viewer/src/geometry/labels/writer";
import { type Label, written } from "../../../../viewer/src/geometry/marks";
import { Picker } from "../../../../viewer/src/geometry/picking";
import { emphasisOf, numbered, sceneOf } from "../../scenes";

measureWith((text, weight) => text.length * (weight > 500 ? 0.62 : 0.55));

const SIZES = { desktop: [1100, 690], half: [560, 690], frame: [504, 380], phone: [390, 407] };
const sizes = Object.keys(SIZES) as (keyof typeof SIZES)[];
const CHAPTERS = numbered("Chapter title ", 22);
const sectionsOf = (chapter: number, count = 12) => numbered(`Section ${chapter}.`, count);
const BEST = [3, 8, 12, 15, 20].map((chapter) => `Section ${chapter}.5`);

/** In each chapter, section 5 is the best connected, and the later sections are better than the earlier. */
function book(sections = 12): Scene {
  const scene = sceneOf(Object.fromEntries(CHAPTERS.map((name, at) => [name, sectionsOf(at, sections)])));
  for (const segment of scene.segments) {
    const number = Number(segment.name.split(".")[1]);
    if (segment.ring === 0) segment.main = true;
    else segment.associations = BEST.includes(segment.id) ? 200 : number === 5 ? 100 : number;
  }
  scene.connected = scene.segments.filter(({ id }) => BEST.includes(id));
  scene.rings = [
    { inner: 0.14, outer: 0.58, top: 0.04 },
    { inner: 0.8, outer: 0.89, top: 0.03 },
  ];
  return scene;
}

const segmentOf = (scene: Scene, name: string) => scene.segments.filter(({ id }) => id === name)[0];
const textOf = ({ lines }: Label): string => lines.join(" ");

function labelled(
  scene: Scene,
  size: keyof typeof SIZES,
  { turn = 0, ...focus }: Partial<Focus> & { turn?: number } = {},
  circumstances: Circumstances = {},
) {
  const highlights = emphasisOf(scene, focus);
  const camera = new Camera(SIZES[size][0], SIZES[size][1], turn);
  const labeller = new Labeller(
    highlights,
    new LabelCandidates(highlights.disc, camera, "light"),
    circumstances,
  );
  const route = { strokes: [], labels: [], named: [] };
  const placed = labeller.place(drawArcs(highlights, bundle(highlights), camera), route);
  return {
    ...placed,
    texts: placed.labels.map(textOf),
    picker: new Picker(highlights, camera, placed.targets),
  };
}

function selecting(scene: Scene, name: string) {
  const segment = segmentOf(scene, name);
  return { locked: [segment], turn: FRONT - middle(segment) };
}

test.each(sizes)("at rest, every chapter and the five best-connected topics are named (%s)", (size) => {
  for (const turn of [0, 1, 2.5, 4]) {
    expect(labelled(book(), size, { turn }).texts).toEqual(expect.arrayContaining([...CHAPTERS, ...BEST]));
  }
});

test("on a desktop, nearly every chapter has its best-connected topic at the rim, and no other", () => {
  const sections = labelled(book(), "desktop").texts.filter((text) => !CHAPTERS.includes(text));
  expect(sections.length).toBeGreaterThanOrEqual(20);
  expect(sections.filter((text) => !text.endsWith(".5"))).toEqual([]);
});

test.each(sizes)("every label picks the topic that it names, and none meets another (%s)", (size) => {
  const scene = book();
  for (const focus of [{}, selecting(scene, CHAPTERS[4]), { locked: [segmentOf(scene, "Section 6.2")] }]) {
    const { labels, picker } = labelled(scene, size, focus);
    const boxes = labels.map(({ x, y, width, height, tilt }) => new Box(x, y, width - 5, height - 4, tilt));
    labels.forEach((label, at) => {
      expect([picker.exact(label), picker.near(label)]).toEqual([textOf(label), textOf(label)]);
      expect(boxes[at].avoids(boxes.slice(0, at))).toBe(true);
    });
  }
});

test.each(sizes)("selecting a chapter names its sections, and the chapters' names stay (%s)", (size) => {
  const scene = book(8);
  const { texts } = labelled(scene, size, selecting(scene, CHAPTERS[4]));
  expect(texts).toEqual(expect.arrayContaining([...CHAPTERS, ...sectionsOf(4, 8)]));
});

test("where not all children fit, the most important are named", () => {
  const scene = book(40);
  const { texts } = labelled(scene, "phone", selecting(scene, CHAPTERS[4]));
  const named = sectionsOf(4, 40).filter((name) => texts.includes(name));
  expect(named.length).toBeLessThan(40);
  expect(named).toEqual(expect.arrayContaining(["Section 4.5", "Section 4.39", "Section 4.38"]));
  expect(named).not.toContain("Section 4.0");
});

test("a selected section is named on a phone without covering its chapter's name", () => {
  const scene = book();
  for (const chapter of [0, 5, 11, 17]) {
    const { texts } = labelled(scene, "phone", { locked: [segmentOf(scene, `Section ${chapter}.6`)] });
    expect(texts).toEqual(expect.arrayContaining([...CHAPTERS, `Section ${chapter}.6`]));
  }
});

test("a name at the rim stays under the pointer that hovers over it, and so do the others", () => {
  const unhovered = labelled(book(), "desktop");
  const places = ({ targets }: typeof unhovered) =>
    Object.fromEntries(targets.map(({ topic, label }) => [topic, [label.x, label.y]]));
  const hovering = labelled(book(), "desktop", { hovered: BEST[0] }, { unhovered });
  expect(places(hovering)).toEqual(places(unhovered));
  expect(hovering.texts.filter((text) => text === BEST[0])).toHaveLength(1);
});

test("a selected chapter's name that runs on over its sections has the page's contrast", () => {
  const scene = book();
  const { labels } = labelled(scene, "phone", selecting(scene, CHAPTERS[14]));
  const { text, background } = PALETTES.light;
  const name = labels.find((label) => textOf(label) === CHAPTERS[14]);
  expect(name).toMatchObject({ long: true, colour: text, halo: background });
});

test("a turning disc has only its chapters' names", () => {
  expect(labelled(book(), "desktop", {}, { moving: true }).texts).toEqual(CHAPTERS);
});

test("each line of a right-to-left name is marked as such, and no other name is", () => {
  const lines = (...lines: string[]) => written({ lines } as Label);
  expect(lines("3. שלום", "C++ · 12")).toEqual(["\u202b3. שלום\u202c", "\u202bC++ · 12\u202c"]);
  expect(lines("Cairo القاهرة")).toEqual(["Cairo القاهرة"]);
});
