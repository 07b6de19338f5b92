/**
 * What a feature can add to the viewer. A feature is a folder here, named in `registry.ts`, whose `index.ts`
 * exports a `FeatureModule`. The build makes it a script of its own, which is fetched when it is first needed.
 */

import type { Place, Theme, Topic } from "../data/types";
import type { Camera, Point } from "../geometry/camera";
import type { Colouring } from "../geometry/colours";
import type { Disc } from "../geometry/disc";
import type { Highlights } from "../geometry/highlights";
import type { Route, Stroke } from "../geometry/marks";
import type { Store } from "../state/store";

/** A drag that began on a topic, and that a feature has taken in place of turning the disc. */
export interface Drag {
  move(point: Point): void;
  /** With the topic under the pointer. Null if there is none, or if the drag was broken off. */
  end(id: string | null): void;
}

/** A student's record of progress, for a feature that keeps a copy of it elsewhere. */
export interface ProgressRecord {
  /** The time of its latest change, or 0 if it has had none. */
  readonly changed: number;
  /**
   * Take in the copy that other devices have saved. Gives the record as the copy should now be, and throws an Error fit
   * to show if a newer release has written it. `isFirst` says that this device has not met the copy before.
   * What has not changed after the time `withheldUpTo` is not added to the copy.
   */
  merge(copy: string | null, isFirst: boolean, withheldUpTo?: number): string;
  /** Begin a blank record that ends with this tab, and leave the browser's as it is. */
  moveToTab(): void;
  /** Take it off this device. Unlike erasing, that does not spread to its copies. */
  remove(): void;
}

/** Every member is optional. What a method gives as `unknown`, Lit renders. */
export interface Feature {
  /** Grows whenever `strokes`, `route` or `outlineMark` would give something else for the same arguments. */
  readonly version?: number;
  /** Whether it draws a route, which then replaces the arcs of locked topics. */
  readonly tracing?: boolean;
  /** Whether an instructor is editing the map with it. A student's marks are then left off the disc. */
  readonly editing?: boolean;
  readonly record?: ProgressRecord;
  /** Whether it keeps a copy of another feature's `record` on the server. */
  readonly copiesRecord?: boolean;
  /** Another feature needs the place of the editor. */
  stopEditing?(): void;
  /** Called after every change of the store. */
  update?(): void;
  /** In place of the branches' colours. It is asked for every frame, so give the same object until it changes. */
  colouring?(disc: Disc, theme: Theme): Colouring | undefined;
  /** Under the disc, in place of the association types. Null while it has nothing to show. */
  legend?(theme: Theme): unknown;
  /** A saved picture of the disc, with that legend added. */
  captioned?(picture: OffscreenCanvas, theme: Theme): OffscreenCanvas | undefined;
  /** Drawn on the disc, under the arcs and labels. */
  strokes?(highlights: Highlights, camera: Camera): Stroke[];
  /** Drawn over the arcs while it is `tracing`. Other labels keep clear of its own. */
  route?(highlights: Highlights, camera: Camera): Route;
  /** Asked when a drag begins on a topic. */
  drag?(id: string): Drag | undefined;
  /** In the header, before the viewer's own tools. */
  tool?(): unknown;
  /** Over the disc, with the viewer's own messages. */
  notice?(): unknown;
  /** A `<dialog>`, which the feature opens itself. */
  dialog?(): unknown;
  /** In the panel, when that is about no topic. */
  mapSection?(): unknown;
  /** In a topic's panel, after its material. */
  topicSection?(topic: Topic): unknown;
  /** At the end of a topic's panel. */
  topicFooter?(topic: Topic): unknown;
  /** In place of the panel and wider, or on a phone over the disc too. Null while it has nothing to show. */
  pane?(narrow: boolean, theme: Theme): unknown;
  /** Under the material in the reading pane. */
  paneFooter?(topic: Topic): unknown;
  /** Beside the pinned topics. On a phone, a button of the class `raises` also pulls the sheet up. */
  pinsAction?(): unknown;
  /** In a row of the outline. */
  outlineMark?(place: Place): unknown;
  /** A person has opened one of a topic's links. */
  linkOpened?(topic: Topic, href: string): void;
  /** A person has opened a topic's material in the reading pane. */
  readingBegun?(topic: Topic): void;
  /** A person has finished topics, or taken that back. Progress that is imported or merged is not told. */
  marked?(ids: string[], done: boolean): void;
  close?(): void;
}

/** What each running feature gives. */
export type Each = <Result>(ask: (feature: Feature) => Result) => Result[];

export interface FeatureModule {
  /** The text of its style sheets, which come after the viewer's own. */
  styles: string[];
  /** Called once for each viewer on the page that needs it. */
  start(store: Store, each: Each): Feature;
}
