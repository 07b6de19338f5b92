/** Asks a class's routes for students. */

import { apiUrl, failureOf } from "../../data/server";
import type { Delivery } from "../../delivery/delivery";

const TIMEOUT_MS = 15_000;
/** Browsers carry only so much on past the end of a page. */
const LONGEST_PARTING_BODY = 20_000;

/** `route` follows "me". A failure is a `SourceError`. */
export type Ask = <Reply>(method: string, route: string, body?: object) => Promise<Reply>;

/** Gives the way to ask with a credential. */
export const client =
  ({ address, token }: NonNullable<Delivery["server"]>, classId: string) =>
  (credential: string | null): Ask =>
  async (method, route, content) => {
    const body = content && JSON.stringify(content);
    const response = await fetch(
      apiUrl(address, `classes/${encodeURIComponent(classId)}/me${route}`, { token }),
      {
        method,
        headers: {
          ...(credential && { Authorization: `Bearer ${credential}` }),
          ...(body && { "Content-Type": "application/json" }),
        },
        body,
        cache: "no-store",
        keepalive: document.hidden && (body?.length ?? 0) < LONGEST_PARTING_BODY,
        signal: AbortSignal.timeout(TIMEOUT_MS),
      },
    ).catch(() => null);
    if (response?.status === 204) return null;
    // A guest network's sign-in page also comes with 200, and acknowledges nothing.
    const reply = response?.ok ? await response.json().catch(() => null) : null;
    if (!reply) throw await failureOf(response?.ok ? null : response);
    return reply;
  };

export const codeOf = (error: unknown): string => (error as { code?: string }).code ?? "";
