/** The packed form of a map, as `idisc.export.offline` writes it. A topic's number indexes `ids`. */

import type { Guide, Occurrence, ReportIndex, Scene, Segment, Topic } from "../data/types";

export const FORMAT = 1;

/** Stands in the page. All else is in parts. */
export interface Index {
  format: number;
  key: string;
  start: string;
  /** How many topics each of the parts `holdings-N` and `names-PRESENTATION-N` has. */
  topicsInPart: number;
  /** The first is the default. */
  presentations: { by: string; lang: string | null }[];
  /** In one file: the path and media type of what each part `file-N` holds. */
  files?: [path: string, type: string][];
  /** Otherwise: the folder of the parts, and the material that lies under another name than the map's. */
  data?: string;
  renamed?: [path: string, stored: string][];
  /** In a folder: the same for the files that parts hold again, for when the page is opened from disk. */
  copies?: Index["files"];
  scorm?: boolean;
  /** Whether a SCORM package reports one. */
  score?: boolean;
  /** Only in the report on a class's paths. */
  report?: ReportIndex;
}

/** Each number as its difference from the one before. */
export type Differences = number[];

export function summed(differences: Differences): number[] {
  let sum = 0;
  return differences.map((difference) => (sum += difference));
}

/** Where each of several runs begins, and then where the last one ends. */
export const startsOf = (lengths: number[]): number[] => [0, ...summed(lengths)];

/** The part `associations`. `players` and `facets` have an entry for each role. */
export interface Associations {
  arities: number[];
  players: number[];
  facets: number[];
  /** By facet: indices into the scene's types and that type's roles, then the two topics' numbers. */
  meanings: [type: number, role: number, typeTopic: number, roleTopic: number][];
  scopes: Record<number, number[]>;
}

/** An entry of `holdings-N`. Its occurrences have ids for `type` and `scope`. */
export interface Holding {
  types: number[];
  occurrences: Occurrence[];
}

/** The part `bags`: each topic's words, one topic after the other. */
export interface Bags {
  words: string[];
  lengths: number[];
  used: Differences;
  counts: number[];
  /** 0 for vocabulary. */
  content: number[];
  degrees: number[];
}

/** The part `wording-PRESENTATION`, which has the number of the first presentation in its language. */
export interface Wording {
  labels: string[];
  /** By facet. */
  wordings: string[];
}

/** The part `tree-PRESENTATION`, by order. */
export interface PackedTree extends Pick<Guide, "nested" | "requires" | "inherits"> {
  /** -1 for a group or range. */
  topics: Differences;
  sizes: number[];
  homes: Differences;
  qualifiers: Guide["qualifiers"];
  generated: Record<number, Pick<Topic, "id" | "name" | "kind">>;
  /** Not by order: indices of roles, in the order in which their players' details list them. */
  roles: Differences;
  /** Not by order, but a list of orders. */
  terms: Differences;
  /** Not by order: the numbers of the concepts and association types that were found in the text. */
  found: number[];
}

export interface PackedScene
  extends Pick<Scene, "links" | "exits" | "rings" | "handle" | "tints" | "connected"> {
  orders: Differences;
  /** In millionths of a radian. */
  starts: Differences;
  widths: number[];
  /** The segments' other fields. Null stands for what the tree says. */
  columns: { [Field in keyof Segment]?: (Segment[Field] | null)[] };
  /** The fields of `idisc.disc.mesh.Prism`, but with the width for `end`. */
  solids: Record<string, Differences>;
  patchTints: number[];
}

/** The part `presentation-PRESENTATION`. Each part `scenes-PRESENTATION-N` has packed scenes by their root's order. */
export interface Overview extends Pick<Scene, "format" | "map" | "types" | "overview"> {
  scene: PackedScene;
  /** The lowest order in each part of scenes. */
  firsts: number[];
}
