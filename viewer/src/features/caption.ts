/** A saved picture of the disc, with its legend underneath. Without that, its colours would say nothing. */

import type { Theme } from "../data/types";
import { PALETTES } from "../geometry/colours";
import { cssFont } from "../geometry/labels/wrapping";

/** The caption is laid out as if the picture were this wide. */
const WIDTH = 900;
const HEIGHT = 84;
const STEP_WIDTH = 70;

export function captioned(
  picture: OffscreenCanvas,
  theme: Theme,
  [title, subtitle]: string[],
  steps: [colour: string, text: string][],
): OffscreenCanvas {
  const { background, text, faint } = PALETTES[theme];
  const scale = picture.width / WIDTH;
  const canvas = new OffscreenCanvas(picture.width, picture.height + Math.round(HEIGHT * scale));
  const context = canvas.getContext("2d") as OffscreenCanvasRenderingContext2D;
  const write = (words: string, x: number, y: number, size: number, colour: string): void => {
    context.font = cssFont({ size, weight: colour === text ? 700 : 500, italic: false });
    context.fillStyle = colour;
    context.fillText(words, x, y, WIDTH - 20);
  };
  context.fillStyle = background;
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.drawImage(picture, 0, 0);
  context.setTransform(scale, 0, 0, scale, 0, picture.height);
  Object.assign(context, { textAlign: "center", strokeStyle: faint, lineWidth: 0.4 });
  write(title, WIDTH / 2, 14, 15, text);
  write(subtitle, WIDTH / 2, 32, 12, faint);
  for (const [at, [colour, words]] of steps.entries()) {
    const x = WIDTH / 2 + (at - steps.length / 2) * STEP_WIDTH;
    context.fillStyle = colour;
    context.fillRect(x + 1, 42, STEP_WIDTH - 2, 12);
    context.strokeRect(x + 1, 42, STEP_WIDTH - 2, 12);
    write(words, x + STEP_WIDTH / 2, 68, 11, faint);
  }
  return canvas;
}
