/** The features, in the order in which their additions are shown. */

import { common } from "../localisation/messages";
import { isClassOnOffer } from "../state/classes";
import type { Store } from "../state/store";

export interface Registration {
  /** Its folder. */
  name: string;
  /** What a message calls it. */
  title(): string;
  /** Asked after every change of the store, from the first picture on, until it is true. */
  needed(store: Store): boolean;
}

export const REGISTRY: Registration[] = [
  {
    name: "guidance",
    title: () => common("guidance"),
    needed: ({ disc, delivery }) => Boolean(disc?.count) && !delivery.report,
  },
  { name: "reader", title: () => common("readingPane"), needed: ({ view }) => view.read },
  { name: "membership", title: () => common("yourClass"), needed: isClassOnOffer },
  { name: "editor", title: () => common("editor"), needed: ({ delivery }) => Boolean(delivery.editing) },
  {
    name: "class-view",
    title: () => common("classView"),
    needed: ({ delivery }) => Boolean(delivery.recording?.instructor),
  },
  {
    name: "paths",
    title: () => common("paths"),
    needed: ({ paths, delivery }) =>
      Boolean(
        paths || delivery.report || (delivery.recording?.instructor && /[?&]paths=1/.test(location.search)),
      ),
  },
];
