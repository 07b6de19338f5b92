import type { Theme } from "../data/types";
import type { Features } from "../features/features";
import type { Disc } from "../geometry/disc";
import type { Store } from "../state/store";

/** What the parts of the interface draw from, once there is a disc. */
export interface Context {
  store: Store;
  disc: Disc;
  features: Features;
  theme: Theme;
  /** Whether the panel is a bottom sheet. */
  narrow: boolean;
  /** Whether the line above the disc has no room for menus. */
  cramped: boolean;
}

/** What the element knows of its place. */
export interface HostState {
  host: HTMLElement;
  width: number;
  height: number;
  compact: boolean;
  /** Whether the viewer is the whole page. */
  page: boolean;
  /** The address of the list of maps. */
  home: string | null;
  progress: { text: string; fraction: number | null } | null;
}
