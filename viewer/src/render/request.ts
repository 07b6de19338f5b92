/** A frame as the server is asked for it. The other side of this is `idisc.render.request`. */

import { channels } from "../geometry/colours";
import { Disc } from "../geometry/disc";
import type { Prism } from "../geometry/prism";
import { morph } from "../geometry/transition";
import type { Frame } from "./renderer";

export type Encoding = "rough" | "sharp" | "lossless";

const SHAPE = ["start", "end", "inner", "outer", "bottom", "top"] as const;
const PRISM_BYTES = 4 * SHAPE.length + 4;

function packed(prisms: readonly Prism[]): string {
  const bytes = new Uint8Array(PRISM_BYTES * prisms.length);
  const numbers = new DataView(bytes.buffer);
  prisms.forEach((prism, index) => {
    const first = PRISM_BYTES * index;
    for (const [at, key] of SHAPE.entries()) numbers.setFloat32(first + 4 * at, prism[key], true);
    bytes.set(channels(prism.colour), first + 4 * SHAPE.length);
  });
  let text = "";
  for (const byte of bytes) text += String.fromCharCode(byte);
  return btoa(text);
}

export function requestFor(
  { camera, theme, scene, prisms, colouring }: Frame,
  encoding: Encoding,
  scale: number,
) {
  const { width, height, turn } = camera;
  return {
    revision: scene?.map.revision ?? null,
    root: scene?.root ?? null,
    by: scene?.map.arrangement ?? null,
    lang: scene?.map.language ?? null,
    theme,
    width,
    height,
    turn,
    scale,
    encoding,
    prisms: packed([...(colouring?.tiles ?? []), ...prisms]),
    colours: scene && colouring?.colours.join("").replaceAll("#", ""),
  };
}

/** The same picture as prisms alone, for a server that has moved on to another revision of the map. */
export function selfContained(frame: Frame): Frame {
  if (!frame.scene) return frame;
  const disc = new Disc(frame.scene);
  return {
    ...frame,
    scene: null,
    prisms: [...morph(disc, disc, frame.theme, () => frame.colouring)(0), ...frame.prisms],
  };
}
