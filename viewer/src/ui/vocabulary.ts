/** A course's map names its types in English. They are i-Disc's words and not the author's, so they are translated. */

import type { Store } from "../state/store";
import { t } from "./messages";
import english from "./messages/en.json";

export function worded({ disc }: Store, name: string): string {
  const key = `course.${name}`;
  return disc?.scene.map.course && key in english ? t(key as keyof typeof english) : name;
}
