/** The geometry for `idisc export`, which runs it without a browser. Requests and answers are JSON text. */

import type { ExportRequest } from "../geometry/export/content";
import { layOutModel } from "../geometry/export/model";
import { layOutPicture } from "../geometry/export/picture";
import { type Measure, measureWith } from "../geometry/labels/wrapping";

/** Provided by `idisc.export.pictures.geometry`. */
declare const measureText: Measure;

measureWith(measureText);

const inJson =
  (layOut: (request: ExportRequest, ...size: number[]) => unknown) =>
  (request: string, ...size: number[]): string =>
    JSON.stringify(layOut(JSON.parse(request), ...size));

Object.assign(globalThis, { picture: inJson(layOutPicture), model: inJson(layOutModel) });
