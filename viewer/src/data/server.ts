/** The source that asks an i-Disc server. */

import { SourceError } from "./errors";
import { Prefetched } from "./prefetched";
import type {
  Failure,
  Found,
  Guide,
  Page,
  Presentation,
  Pulls,
  Readings,
  Scene,
  Similar,
  Source,
  TextFound,
  Topic,
} from "./types";

export interface ServerOptions {
  /** The pass that a portal's launch gave for a restricted map. */
  token?: string;
  /** Told how far the server is with reading the map, while a request waits for that. */
  onProgress?: (text: string, fraction: number | null) => void;
}

type Query = Record<string, string | number | null | undefined>;

/** Long enough for a load balancer to give up on one replica and turn to the next. */
const RETRY_DELAYS_MS = [100, 400, 1000, 2000];
/** A busy server is given half a minute or so. */
const BUSY_DELAYS_MS = [500, 1000, 2000, 4000, 6000, 8000];
export const BUSY = 429;
const PASSING_STATUSES = [502, 503, 504];
const STILL_LOADING = 202;
const LONGEST_POLL_MS = 1000;

export const pause = (delayMs: number) => new Promise((resolve) => setTimeout(resolve, delayMs));

/** The address of a map's page, with its closing slash and without the view. */
export function pageOf(mapUrl: URL): URL {
  return new URL(mapUrl.pathname.replace(/\/?$/, "/"), mapUrl);
}

/** What a map's address holds to let other sites read a server on loopback: see `idisc.web.security.loopback`. */
export function keyOf(mapUrl: URL): string | null {
  return mapUrl.searchParams.get("key");
}

/**
 * The address of one of a map's API routes. The page preloads the first scene, which only helps if
 * the server spells that address the same, byte for byte: see `idisc.web.urls`.
 */
export function apiUrl(mapUrl: URL, route: string, query: Query): URL {
  const page = pageOf(mapUrl);
  const name = page.pathname.split("/").at(-2);
  const url = new URL(`../../api/maps/${name}/${route}`, page);
  url.search = Object.entries({ ...query, key: keyOf(mapUrl) })
    .filter(([, value]) => value !== undefined && value !== null && value !== "")
    // Half a surrogate pair would make encodeURIComponent throw.
    .map(([key, value]) => `${key}=${encodeURIComponent(String(value).replace(/\p{Surrogate}/gu, "\ufffd"))}`)
    .join("&");
  return url;
}

/** The browser's own wishes travel as Accept-Language, which the server knows when it writes the page. */
export function presentationQuery({ by, lang }: Presentation): Query {
  const own = !lang || lang === navigator.languages.join(",");
  return { by, lang: own ? "auto" : lang };
}

/** Without a response, the server was not reached. A proxy's has no code. */
export async function failureOf(response: Response | null): Promise<SourceError> {
  if (!response)
    return new SourceError(
      "The server cannot be reached. Check your connection and try again.",
      "unreachable",
    );
  const body: Partial<Failure> | null = await response.json().catch(() => null);
  const message = body?.error ?? `The server answered with status ${response.status}. Try again.`;
  return new SourceError(message, body?.code ?? "failed");
}

export class ServerSource implements Source {
  readonly prefetched = new Prefetched((root, presentation) =>
    this.ask("details", { root, ...presentationQuery(presentation) }),
  );

  constructor(
    private readonly address: URL,
    private readonly options: ServerOptions = {},
  ) {}

  scene(root: string | null, presentation: Presentation): Promise<Scene> {
    const scene = this.ask<Scene>("scene", { root, ...presentationQuery(presentation) });
    return this.prefetched.follow(scene, presentation);
  }

  async topic(id: string, presentation: Presentation, page: Page): Promise<Topic> {
    const held = this.prefetched.topic(id, presentation, page);
    return (
      held ?? this.ask(`topics/${encodeURIComponent(id)}`, { ...presentationQuery(presentation), ...page })
    );
  }

  search(pattern: string, root: string | null, presentation: Presentation, page: Page): Promise<Found> {
    return this.ask("search", { q: pattern, root, ...presentationQuery(presentation), ...page });
  }

  find(query: string, presentation: Presentation, page: Page): Promise<TextFound> {
    return this.ask("find", { q: query, ...presentationQuery(presentation), ...page });
  }

  guide(presentation: Presentation): Promise<Guide> {
    return this.ask("guide", presentationQuery(presentation));
  }

  readings(file: string): Promise<Readings> {
    return this.ask("readings", { file });
  }

  similar(id: string, presentation: Presentation): Promise<Similar> {
    return this.ask(`topics/${encodeURIComponent(id)}/similar`, presentationQuery(presentation));
  }

  pulls(ids: readonly string[], presentation: Presentation): Promise<Pulls> {
    return this.ask("pulls", { topics: ids.join("\n"), ...presentationQuery(presentation) });
  }

  link(href: string): string {
    // In the path, so that a page's own images and links inherit it.
    const { token } = this.options;
    const pass = token && href.startsWith("files/") ? `pass/${token}/` : "";
    return new URL(pass + href, pageOf(this.address)).href;
  }

  private async ask<Reply>(route: string, query: Query): Promise<Reply> {
    const url = apiUrl(this.address, route, { ...query, token: this.options.token });
    let failures = 0;
    let refusals = 0;
    let pollMs = 100;
    for (;;) {
      const response = await fetch(url).catch(() => null);
      // A replica can also drop out halfway through its reply.
      const body = response?.ok ? await response.json().catch(() => null) : null;
      if (body && response?.status === STILL_LOADING) {
        this.options.onProgress?.(body.text, body.fraction);
        await pause(pollMs);
        pollMs = Math.min(pollMs * 1.3, LONGEST_POLL_MS);
        continue;
      }
      if (body) return body;
      if (response?.status === BUSY && refusals < BUSY_DELAYS_MS.length) {
        // Spread out, so that those who were refused together do not come back together.
        await pause(BUSY_DELAYS_MS[refusals++] * (1 + Math.random()));
        continue;
      }
      const failed = response?.ok ? null : response;
      const delayMs = RETRY_DELAYS_MS[failures++];
      if (delayMs === undefined || (failed && !PASSING_STATUSES.includes(failed.status))) {
        throw await failureOf(failed);
      }
      await pause(delayMs);
    }
  }
}
