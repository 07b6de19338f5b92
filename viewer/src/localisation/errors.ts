/** Errors in the viewer's language. */

import { common } from "./messages";
import english from "./messages/en.json";
import { language } from "./translator";

/** What to show for an error. A source words its own in English, and in more detail than their codes can. */
export function explained(error: unknown): string {
  const { message, code } = error as Error & { code?: string };
  const key = `error.${code}`;
  return language() !== "en" && key in english ? common(key as keyof typeof english) : message;
}
