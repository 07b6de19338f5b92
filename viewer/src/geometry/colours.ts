/** The colours that the viewer adds to those of the scene. */

import type { Scene, Theme } from "../data/types";
import type { Prism } from "./prism";

export interface Palette {
  background: string;
  text: string;
  /** Text on an active, locked or found segment. */
  inverse: string;
  locked: string;
  found: string;
  foundText: string;
  /** Parent-child arcs and leader lines. */
  faint: string;
  types: string[];
}

export const PALETTES: Record<Theme, Palette> = {
  light: {
    background: "#f5f6f9",
    text: "#1a2130",
    inverse: "#ffffff",
    locked: "#c2183a",
    found: "#f7b500",
    foundText: "#1a2130",
    faint: "#566074",
    types: [
      "#d55e00",
      "#00875f",
      "#0b69b7",
      "#b8408f",
      "#8f7500",
      "#6a4fd0",
      "#00839b",
      "#8a4b2a",
      "#4f7d12",
    ],
  },
  dark: {
    background: "#11151c",
    text: "#eef1f7",
    inverse: "#11151c",
    locked: "#ff6b81",
    found: "#ffd04d",
    foundText: "#11151c",
    faint: "#aab3c5",
    types: [
      "#ff9c50",
      "#3fd6a0",
      "#66b5ff",
      "#f58ad0",
      "#e3cc4f",
      "#b09cff",
      "#4fd5e8",
      "#d9a688",
      "#a5d95b",
    ],
  },
};

/** Colours that a feature gives the disc, in place of those of its branches. */
export interface Colouring {
  /** As #rrggbb, for each of the scene's segments, aprons too. */
  colours: readonly string[];
  /** Small prisms that lie on the segments, as a pattern. */
  tiles?: readonly Prism[];
}

export const restColour = (scene: Scene, index: number, theme: Theme, colouring?: Colouring): string =>
  colouring?.colours[index] ?? scene.tints[scene.segments[index].tint][theme][0];

/** Black or white, whichever reads better on a colour. One of them always has a contrast of 4.5. */
export function textOn(ground: string): string {
  const [red, green, blue] = channels(ground).map((value) => ((value / 255 + 0.055) / 1.055) ** 2.4);
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue > 0.179 ? "#000000" : "#ffffff";
}

const DASHES = ["", "7 3", "2 3"];
const FOUND_DASH = "4.5 4.5";

/** An association type's line. It is dashed if found in the text, and in other ways once the colours are used up. */
export function lineOf(scene: Scene, type: number, theme: Theme): { colour: string; dash: string } {
  const colours = PALETTES[theme].types;
  const dash = scene.types[type].found
    ? FOUND_DASH
    : DASHES[Math.floor(type / colours.length) % DASHES.length];
  return { colour: colours[type % colours.length], dash };
}

export function channels(colour: string): [number, number, number] {
  const value = Number.parseInt(colour.slice(1), 16);
  return [value >> 16, (value >> 8) & 255, value & 255];
}

export function blend(from: string, to: string, share: number): string {
  if (from === to) return from;
  const target = channels(to);
  const mixed = channels(from).map((value, at) => Math.round(value + (target[at] - value) * share));
  return `#${((1 << 24) | (mixed[0] << 16) | (mixed[1] << 8) | mixed[2]).toString(16).slice(1)}`;
}
