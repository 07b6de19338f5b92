/** What the viewer asks about a map. What it is told is generated from the server's types. */

import type { Found, Guide, Pulls, Readings, Scene, Similar, TextFound, Topic } from "./replies";

export type * from "./replies";

export type Theme = "light" | "dark";

/** How a map is to be read. An absent field means the map's default. */
export interface Presentation {
  /** The id of an arrangement. */
  by?: string;
  /** Language tags in order of preference, separated by commas. */
  lang?: string;
}

export interface Page {
  limit: number;
  offset: number;
}

/** Where the viewer gets its data. A failure is a `SourceError`. */
export interface Source {
  scene(root: string | null, presentation: Presentation): Promise<Scene>;
  topic(id: string, presentation: Presentation, page: Page): Promise<Topic>;
  search(pattern: string, root: string | null, presentation: Presentation, page: Page): Promise<Found>;
  find(query: string, presentation: Presentation, page: Page): Promise<TextFound>;
  guide(presentation: Presentation): Promise<Guide>;
  /** At least those of a file, by its path in the map's folder. */
  readings(file: string): Promise<Readings>;
  similar(id: string, presentation: Presentation): Promise<Similar>;
  /** How similar other topics are to each of several. */
  pulls(ids: readonly string[], presentation: Presentation): Promise<Pulls>;
  /** The address at which an occurrence's `href` opens. */
  link(href: string): string;
}
