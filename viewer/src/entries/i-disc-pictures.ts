/** The geometry for `idisc export`, which runs it without a browser. Requests and answers are JSON text. */

import translations from "idisc:catalogues";
import type { ExportRequest } from "../geometry/export/content";
import { layOutModel } from "../geometry/export/model";
import { layOutPicture } from "../geometry/export/picture";
import { type Measure, measureWith } from "../geometry/labels/wrapping";
import { bestLanguage, speak } from "../localisation/translator";

/** Provided by `idisc.export.pictures.geometry`. */
declare const measureText: Measure;

measureWith(measureText);

const inJson =
  (layOut: (request: ExportRequest, ...size: number[]) => unknown) =>
  (text: string, ...size: number[]): string => {
    const request: ExportRequest & { locale?: string } = JSON.parse(text);
    const language = bestLanguage(request.locale?.split(",") ?? []);
    speak(language, translations[language]);
    return JSON.stringify(layOut(request, ...size));
  };

Object.assign(globalThis, { picture: inJson(layOutPicture), model: inJson(layOutModel) });
