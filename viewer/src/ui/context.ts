import type { Theme } from "../data/types";
import type { Disc } from "../disc/disc";
import type { Store } from "../state/store";
import type { Layer } from "./layer";

/** What the parts of the interface draw from, once there is a disc. */
export interface Context {
  store: Store;
  disc: Disc;
  layer: Layer;
  theme: Theme;
  /** Whether the panel is a bottom sheet. */
  narrow: boolean;
}
