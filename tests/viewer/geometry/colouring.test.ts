import { colouringBy, NEUTRAL, percent, STEPS, shareColour } from "../../../viewer/src/features/scale";
import { Camera } from "../../../viewer/src/geometry/camera";
import { channels, PALETTES, textOn } from "../../../viewer/src/geometry/colours";
import { Disc } from "../../../viewer/src/geometry/disc";
import { LabelCandidates } from "../../../viewer/src/geometry/labels/candidates";
import { measureWith } from "../../../viewer/src/geometry/labels/wrapping";
import { morph } from "../../../viewer/src/geometry/transition";
import { emphasisOf, sceneOf } from "../scenes";

measureWith((text) => text.length * 0.55);

const scene = sceneOf({ A: ["a", "b"], B: ["c", "d"] });
const disc = new Disc(scene);
const all = (colour: string) => colouringBy(disc, "light", () => colour);

function luminance(colour: string): number {
  const linear = (value: number) => (value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4);
  const [red, green, blue] = channels(colour).map((value) => linear(value / 255));
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}

function contrast(...colours: string[]): number {
  const [dark, light] = colours.map(luminance).sort((a, b) => a - b);
  return (light + 0.05) / (dark + 0.05);
}

test("text can be read on any colour", () => {
  for (let value = 0; value < 1 << 24; value += 4099) {
    const ground = `#${value.toString(16).padStart(6, "0")}`;
    expect(contrast(ground, textOn(ground))).toBeGreaterThanOrEqual(4.5);
  }
});

test("a name changes its colour with its segment's", () => {
  const candidates = new LabelCandidates(disc, new Camera(1000, 700, 0), "light");
  const [[index, fitted]] = candidates.segmentLabels;
  const on = (colour: string) => candidates.onSegment(index, fitted, undefined, true, all(colour)).label;
  expect(on("#102040")).toMatchObject({ colour: "#ffffff", halo: "#102040" });
  expect(on("#e0e8f0")).toMatchObject({ colour: "#000000", halo: "#e0e8f0" });
});

test("a segment keeps a feature's colour when it stands out or moves, but not when it is selected", () => {
  const colouring = all("#123456");
  const { bySegment } = emphasisOf(scene, { colouring, hovered: "A", locked: [scene.segments[4]] });
  expect([0, 1, 4].map((index) => bySegment.get(index)?.colour)).toEqual([
    "#123456",
    "#123456",
    PALETTES.light.locked,
  ]);
  const [, ...moving] = morph(disc, disc, "light", () => colouring)(0.5);
  expect(new Set(moving.map(({ colour }) => colour))).toEqual(new Set(["#123456"]));
});

test("a coloured disc has no arcs", () => {
  const linked = sceneOf({ A: ["a", "b"], B: ["c", "d"] }, [[0, "a", "c"]]);
  expect(emphasisOf(linked, { hovered: "a" }).links.size).toBe(1);
  expect(emphasisOf(linked, { hovered: "a", colouring: all("#123456") }).links.size).toBe(0);
});

test.each(["light", "dark"] as const)("the steps of a %s scale differ by lightness alone", (theme) => {
  for (const steps of Object.values(STEPS[theme])) {
    const { zero } = NEUTRAL[theme];
    const away = [zero, ...steps].map((colour) => contrast(colour, zero));
    for (let at = 1; at < away.length; at++) expect(away[at] / away[at - 1]).toBeGreaterThan(1.15);
  }
});

test("a step includes its upper bound, and nobody is a step of its own", () => {
  const { blue } = STEPS.light;
  const colours = [0, 0.001, 0.2, 0.21, 3 / 5, 1].map((share) => shareColour(share, "light"));
  expect(colours).toEqual([NEUTRAL.light.zero, blue[0], blue[0], blue[1], blue[2], blue[4]]);
  expect([0, 0.001, 0.999, 1].map(percent)).toEqual(["0%", "<\u00a01%", ">\u00a099%", "100%"]);
});
