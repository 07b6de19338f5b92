// Generated from server/idisc/replies.py by scripts/generate_viewer_types.py. Do not edit.

export type ErrorCode =
  | "bad-request"
  | "unsupported-pattern"
  | "costly-pattern"
  | "restricted"
  | "expired"
  | "preview-only"
  | "launch-refused"
  | "not-found"
  | "no-such-map"
  | "no-such-topic"
  | "no-such-file"
  | "timeout"
  | "out-of-date"
  | "too-large"
  | "unreadable-map"
  | "no-graphics"
  | "busy"
  | "failed"
  | "not-offered"
  | "loading";

export interface Failure {
  /** Fit to show. Its wording may change, unlike the code. */
  error: string;
  code: ErrorCode;
}

/** Something wrong with a map's source. */
export interface Problem {
  message: string;
  file: string | null;
  line: number | null;
  code: string;
}

export interface Ref {
  id: string;
  name: string;
}

export interface Located extends Ref {
  order: number;
}

/** A node of the hierarchy. Those below it are numbered `order + 1` to `order + size - 1`. */
export interface Place extends Located {
  size: number;
}

/** Has `href` or `value`. A link that is unsafe, or to a file that cannot be served, comes as a value. */
export interface Occurrence {
  type: string;
  /** Absolute, or `files/...` for a file beside the map, relative to the map's page. */
  href?: string;
  value?: string;
  scope?: string[];
}

export interface Summary {
  name: string;
  title: string;
  topics: number;
  associations: number;
}

export interface MapList {
  maps: Summary[];
}

export interface Status {
  /** Empty until the map has been read once. */
  revision: string;
  error: Problem | null;
}

/** Comes in place of a scene, with the status 202. */
export interface LoadingNotice {
  text: string;
  code: "waiting" | "reading";
  fraction: number | null;
}

export interface CheckReport {
  topics: number;
  associations: number;
  occurrences: number;
  rings: number;
  warnings: Problem[];
}

export interface MapFacts extends Summary {
  /** Changes with the map's content, and is the same on every replica. */
  revision: string;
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

export interface Sector {
  ring: number;
  /** Radians, clockwise as seen from above. */
  start: number;
  end: number;
}

export interface Content extends Sector {
  /** An apron fills a ring beyond a run of childless topics. It has order -1 and size 0. */
  kind: "topic" | "group" | "range" | "apron";
  /** Topics below it, drawn or not. */
  topics: number;
  folded: boolean;
}

export interface Segment extends Place, Content {
  /** An index into the scene's segments, or -1. */
  parent: number;
  /** An index into the scene's tints. */
  tint: number;
}

export interface LayoutSegment extends Ref, Content {
  parent: string | null;
  associations: number;
}

export interface Layout {
  segments: LayoutSegment[];
}

/** Colours as #rrggbb: at rest, and when active. */
export interface Tint {
  light: [string, string];
  dark: [string, string];
}

export interface Band {
  inner: number;
  outer: number;
  top: number;
}

/** Little-endian arrays in base64; see `idisc.disc.mesh`. */
export interface Mesh {
  points: string;
  triangles: string;
  tints: string;
  shades: string;
}

export interface Geometry {
  rings: Band[];
  handle: Band;
  tints: Tint[];
  mesh: Mesh;
}

export interface AssociationType extends Ref {
  /** In the whole map. */
  count: number;
  roles: Ref[];
}

/**
 * Associations of one type between the same segments, merged: `[type, count, end, role, end, role, ...]`.
 *
 * `type` indexes the scene's types and `role` that type's roles. An end is the index of the segment that is or
 * holds the player, or `-1 - i` for exit `i`.
 */
export type Link = number[];

/** A main branch of the whole map, as the overview has it. Arcs leave an opened branch towards one. */
export interface Exit extends Ref {
  angle: number;
}

/** A piece of the small picture of the whole map. */
export interface Patch extends Sector {
  order: number;
  size: number;
  tint: number;
}

export interface Scene extends Geometry {
  format: 1;
  map: MapFacts;
  /** The opened branch, which is then segment 0, alone on ring 0. */
  root: string | null;
  /** From the innermost ancestor of the root down to the root itself. */
  trail: Place[];
  /** In preorder, then the aprons. */
  segments: Segment[];
  /** The whole map's, so that an index means the same in every branch. The most frequent comes first. */
  types: AssociationType[];
  links: Link[];
  exits: Exit[];
  overview: Patch[];
}

export interface Player extends Located {
  role: string;
}

/** A group or range lists the associations of what it holds, and says whose each one is. */
export interface Member {
  from?: Player;
}

export interface Association extends Member {
  type: string;
  /** The role that the topic plays. */
  role: string;
  /** The other players: none if it is unary, several if it is n-ary. */
  others: Player[];
  /** An index into the topic's `association_groups`. */
  group: number;
  scope?: string[];
}

/** A topic's associations of one type in which it plays one role. */
export interface AssociationGroup {
  /** An index into the scene's types, as `role` is into that type's roles. */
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
  /** In the disc's order. A range's topics count as its parent's children too; ranges are not listed. */
  children: Place[];
  children_total: number;
  types: Ref[];
  associations: Association[];
  association_groups: AssociationGroup[];
  occurrences: Occurrence[];
  /** The branch to open to see it, when the present one does not draw it; null for the whole map. */
  home: string | null;
}

export interface Hit extends Located {
  /** The names of its ancestors, innermost first, ranges aside. */
  path: string[];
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

export interface Prerequisites {
  results: Ref[];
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
  /** Whether a topic consists of those below it, as a chapter does of its sections. */
  nested: boolean;
  /** Pairs of orders: the dependent topic, then its prerequisite. */
  requires: number[][];
  /** Pairs of orders: a topic, then one whose prerequisites it has too, inherited ones included. */
  inherits: number[][];
}

export interface SimilarTopic extends Located {
  score: number;
  shared: string[];
}

export interface SimilarNode extends Located {
  x: number;
  y: number;
}

export interface Similar {
  results: SimilarTopic[];
  /** A topic that shares as little as possible with this one. */
  different: Ref | null;
  /** The topic and its nearest ones, laid out by the spring model within -1..1. */
  nodes: SimilarNode[];
  /** Two indices into `nodes`, and their similarity. */
  edges: number[][];
}
