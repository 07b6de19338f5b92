/** The places at which guidance adds to the viewer. What a method gives, Lit renders. */

import type { Place, Topic } from "../data/types";
import type { Camera } from "../geometry/camera";
import type { Highlights } from "../geometry/highlights";
import type { Route, Stroke } from "../geometry/marks";

export interface Layer {
  /** Changes whenever `strokes` or `mark` would give something else for the same arguments. */
  readonly version: number;
  /** Whether it draws a route, to which the arcs of locked topics give way. */
  readonly tracing: boolean;
  /** Called on every change of the store, once the first picture is on screen. */
  update(): void;
  /** Drawn on the disc, under the arcs and labels. */
  strokes(emphasis: Highlights, camera: Camera): Stroke[];
  /** Drawn over the arcs. Floating names keep clear of its labels, and the segments in `named` get theirs. */
  route(emphasis: Highlights, camera: Camera): Route;
  /** In the panel, when it is about no topic. */
  welcome(): unknown;
  /** In a topic's panel, after its material. */
  status(topic: Topic): unknown;
  /** At the end of a topic's panel. */
  footer(topic: Topic): unknown;
  /** In a row of the outline. */
  mark(place: Place): unknown;
  /** A person has opened one of a topic's links. */
  opened(topic: Topic, href: string): void;
  close(): void;
}
