/** What differs between the ways in which the viewer reaches a person: from a server, or in an export. */

import type { LogReading, Paths, Recording, ReportSetting, Source, Status } from "../data/types";
import type { Live } from "../live/live";
import type { RendererMaker } from "../render/renderer";

/** A learning platform that keeps the student's record in place of the browser. */
export interface Portal {
  /** In characters. */
  readonly capacity: number;
  read(): string;
  /** Whether the platform took it. */
  write(record: string): boolean;
  report(done: number, total: number): void;
  /** The listener hears when the platform fails to save what it took, and when it has caught up. */
  watch?(listener: (failing: boolean) => void): void;
}

/** How the reading pane gets at a map's files. */
export interface Material {
  /** Whether a picture or a player needs the file's content, since it could not load its address. */
  isPacked(href: string): boolean;
  /** A failure is a `SourceError`. */
  file(href: string): Promise<Blob>;
  /** The page of the frame that shows a kind of file. */
  frame(kind: string): Promise<{ src: string } | { srcdoc: string }>;
}

export interface Delivery {
  source: Source;
  /** Tells this map from others in the browser's storage. */
  key: string;
  /** The map's page without a view, where others can be sent. Null if it has no address to share. */
  page: URL | null;
  /** The script that defines the element for other pages, if there is one, and the key that they need. */
  script: { url: URL; key: string | null } | null;
  /** The view to start with, as a query string, unless the element keeps its view in the page's address. */
  start: string;
  portal?: Portal;
  /** Only for somebody who may edit the map: its address, and what shows the server that they may. */
  editing?: { address: URL; credential: string };
  /** Only from a server: the map's address, and the pass that its routes need if it is restricted. */
  server?: { address: URL; token?: string };
  /** The connection to the server, which is made on the first call. */
  live?(): Live;
  /** What the map's own page says of its visitor, where the server keeps a record of classes. */
  recording?: Recording;
  /** The id of the class whose link was opened. */
  linkedClass?: string | null;
  /** Only in the report on a class's paths. It starts with the first setting. */
  report?: { settings: ReportSetting[]; paths(setting: ReportSetting): Promise<Paths>; reading?: LogReading };
  material: Material;
  /** In order of preference, for a view's `render` parameter. */
  renderers(render: string | null): RendererMaker[];
  /** The element, not yet in the page, that runs the script of a feature. */
  featureScript(name: string, version: string): Promise<HTMLScriptElement>;
  /** Called after the first picture. The listener hears the map's revision, and what is wrong with its file. */
  watch?(listener: (status: Status) => void): void;
  /** Told each new view, as a query string. */
  viewed?(query: string): void;
  close?(): void;
}

export type Progress = (text: string, fraction: number | null) => void;

/** Throws an Error fit to show if the element's attributes do not say where its map is. */
export type Deliver = (element: HTMLElement, onProgress: Progress) => Delivery;
