/** Whether a student has anything to do with a class, which is known without asking the server. */

import type { Store } from "./store";

/** Where the browser remembers a student's answers to the classes of one map. */
export const answersKey = (key: string): string => `idisc:classes:${key}`;

export function isClassOnOffer({ delivery, key }: Store): boolean {
  const { server, recording, linkedClass } = delivery;
  if (!server || recording?.instructor) return false;
  if (linkedClass || recording?.student) return true;
  try {
    return [localStorage, sessionStorage].some((area) => area.getItem(answersKey(key)));
  } catch {
    return false;
  }
}
