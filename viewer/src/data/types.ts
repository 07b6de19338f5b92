/** What the viewer is told about a map. The server's side of this is `idisc.queries`. */

export type Theme = "light" | "dark";

export interface Ref {
  id: string;
  name: string;
}

export interface Problem {
  message: string;
  file: string | null;
  line: number | null;
}

/** How a map is to be read. An absent field means the map's default. */
export interface Presentation {
  /** The id of an arrangement. */
  by?: string;
  /** Language tags in order of preference, separated by commas. */
  lang?: string;
}

export interface MapFacts {
  name: string;
  title: string;
  /** Changes with the map's content, and is the same on every replica. */
  revision: string;
  topics: number;
  associations: number;
  /** The material of the map itself. */
  occurrences: Occurrence[];
  /** Whether the map has a teaching order. */
  course: boolean;
  /** Whether any topic requires another. */
  prerequisites: boolean;
  /** What "Arrange by" offers; the first is the default. */
  arrangements: Ref[];
  arrangement: string;
  /** The id of a language is its tag. Empty where no name is scoped by one. */
  languages: Ref[];
  language: string | null;
  warnings: Problem[];
}

/** A node of the hierarchy. Those below it are numbered `order + 1` to `order + size - 1`. */
export interface Place extends Ref {
  order: number;
  size: number;
}

export interface Segment extends Place {
  /** An apron fills a ring beyond a run of childless topics. It has order -1 and size 0. */
  kind: "topic" | "group" | "range" | "apron";
  /** An index into the scene's segments, or -1. */
  parent: number;
  ring: number;
  /** Radians, clockwise as seen from above. */
  start: number;
  end: number;
  /** Topics below it, drawn or not. */
  topics: number;
  folded: boolean;
  /** An index into the scene's tints. */
  tint: number;
}

/** Colours as #rrggbb: at rest, and when active. */
export type Tint = Record<Theme, [rest: string, active: string]>;

export interface Band {
  inner: number;
  outer: number;
  top: number;
}

export interface AssociationType extends Ref {
  /** In the whole map. */
  count: number;
  roles: Ref[];
}

/**
 * Associations of one type between the same segments, merged:
 * `[type, count, end, role, end, role, ...]`. `type` indexes the scene's types and `role` that type's
 * roles. An end is the index of the segment that is or holds the player, or `-1 - i` for exit `i`.
 */
export type Link = number[];

/** A main branch of the whole map, as the overview has it. Arcs leave an opened branch towards one. */
export interface Exit extends Ref {
  angle: number;
}

/** A piece of the small picture of the whole map. */
export interface Patch {
  order: number;
  size: number;
  ring: number;
  start: number;
  end: number;
  tint: number;
}

/** Little-endian arrays in base64; see `idisc.disc.mesh`. */
export interface Mesh {
  points: string;
  triangles: string;
  tints: string;
  shades: string;
}

export interface Scene {
  format: 1;
  map: MapFacts;
  /** The opened branch, which is then segment 0, alone on ring 0. */
  root: string | null;
  /** From the innermost ancestor of the root down to the root itself. */
  trail: Place[];
  /** In preorder, then the aprons. */
  segments: Segment[];
  /** The whole map's, so that an index means the same in every branch: most frequent first, an editor's own last. */
  types: AssociationType[];
  links: Link[];
  exits: Exit[];
  overview: Patch[];
  rings: Band[];
  handle: Band;
  tints: Tint[];
  mesh: Mesh;
}

/** Has `href` or `value`. A link that is unsafe, or to a file that cannot be served, comes as a value. */
export interface Occurrence {
  type: string;
  /** Absolute, or `files/...` for a file beside the map, relative to the map's page. */
  href?: string;
  value?: string;
  scope?: string[];
}

export interface Player extends Ref {
  role: string;
  order: number;
}

export interface Association {
  type: string;
  /** The role that the topic plays. */
  role: string;
  /** The other players: none if it is unary, several if it is n-ary. */
  others: Player[];
  /** An index into the topic's `association_groups`. */
  group: number;
  /** For a group or range, which lists the associations of what it holds: whose this one is. */
  from?: Player;
  scope?: string[];
}

/** A topic's associations of one type in which it plays one role. */
export interface AssociationGroup {
  /** An index into the scene's types, and into that type's roles. */
  type: number;
  role: number;
  /** The association as worded from this topic's side, such as "used by". */
  wording: string;
  total: number;
}

/** `limit` and `offset` page the children and each association group, each on its own. */
export interface Topic extends Place {
  kind: "topic" | "group" | "range";
  names: string[];
  /** The parent's id, ranges aside. */
  parent: string | null;
  /** Every ancestor, innermost first, ranges too. */
  trail: Place[];
  /** Topics below it. */
  topics: number;
  /** In the disc's order. The topics of a range count as its parent's children too; ranges are not listed. */
  children: Place[];
  children_total: number;
  types: Ref[];
  associations: Association[];
  association_groups: AssociationGroup[];
  occurrences: Occurrence[];
  /** The branch to open to see it, when the present one does not draw it; null for the whole map. */
  home: string | null;
}

export interface Hit extends Ref {
  /** The names of its ancestors, innermost first, ranges aside. */
  path: string[];
  order: number;
  /** The name that matched, where that is not `name`. */
  matched?: string;
}

export interface Found {
  total: number;
  results: Hit[];
  /** Whether the text was no valid pattern and was looked for as it stands. */
  literal: boolean;
  /** By id, for each segment drawn for `root` that is a hit or is folded over some: how many. */
  counts: Record<string, number>;
}

/** What guidance needs of the whole map. The first three lists are indexed by `order`. */
export interface Guide {
  ids: string[];
  /** Only where the map has prerequisites. */
  names: string[] | null;
  sizes: number[];
  /** The orders of the groups and ranges. */
  generated: number[];
  /** The orders of the terms that are met within a lesson's own page. */
  terms: number[];
  /** Pairs of orders: the dependent topic, then its prerequisite. */
  requires: [number, number][];
}

export interface Similar {
  results: (Ref & { score: number; order: number; shared: string[] })[];
  /** A topic that shares as little as possible with this one, or null. */
  different: Ref | null;
  /** The topic and its nearest ones, laid out by the spring model within -1..1. */
  nodes: (Ref & { order: number; x: number; y: number })[];
  /** Two indices into `nodes`, and their similarity. */
  edges: [number, number, number][];
}

export interface Page {
  limit: number;
  offset: number;
}

/** Where the viewer gets its data. A failure is an Error whose message is fit to show. */
export interface Source {
  scene(root: string | null, presentation: Presentation): Promise<Scene>;
  topic(id: string, presentation: Presentation, page: Page): Promise<Topic>;
  search(pattern: string, root: string | null, presentation: Presentation, page: Page): Promise<Found>;
  guide(presentation: Presentation): Promise<Guide>;
  similar(id: string, presentation: Presentation): Promise<Similar>;
  /** The address at which an occurrence's `href` opens. */
  link(href: string): string;
}
