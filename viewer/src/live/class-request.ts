/** One request about a class, as the feeds and the leader make it. */

import { apiUrl, failureOf } from "../data/server";
import type { Live } from "./live";

/** A request that hangs would hold up all that follow it. */
const TIMEOUT_MS = 10_000;

/** A failure is a `SourceError`. */
export async function classRequest(
  live: Live,
  classId: string,
  route: string,
  credential: string | null,
  init: RequestInit = {},
): Promise<unknown> {
  const url = apiUrl(live.address, `classes/${encodeURIComponent(classId)}/${route}`, { token: live.token });
  const headers: Record<string, string> = credential ? { Authorization: `Bearer ${credential}` } : {};
  const signal = AbortSignal.timeout(TIMEOUT_MS);
  const response = await fetch(url, { headers, signal, ...init }).catch(() => null);
  const reply = response?.ok ? await response.json().catch(() => null) : null;
  if (!reply) throw await failureOf(response?.ok ? null : response);
  return reply;
}
