/** News of a class: pushed over the socket, or polled where that is blocked. Only features import this. */

import type { SourceError } from "../data/errors";
import type { ClassActivity, Lead } from "../data/types";
import { classRequest } from "./class-request";
import type { Live } from "./live";

export { Leader } from "./leader";

/** The server forgets a subscription that is not renewed, and so checks the credential again. */
const RENEW_MS = 50_000;
const ACTIVITY_POLL_MS = 800;
const LEAD_POLL_MS = 1000;
/** Most of the time nobody leads, and a whole class asks. */
const NO_LEAD_POLL_MS = 4000;
const LONGEST_RETRY_MS = 15_000;
/** After so many, what was last heard of the instructor no longer holds. */
const FAILURES_TO_END_LEAD = 3;

/** Hears a failure, and null when the feed works again. */
export type FeedTrouble = (error: SourceError | null) => void;

interface Feed<News> {
  name: "activity" | "lead";
  classId: string;
  credential: string | null;
  pollMs(latest: News): number;
  /** What holds when the server stays out of reach. */
  unheard?: News;
}

interface Pushed<News> {
  feed: string;
  classId: string;
  news: News;
}

/** Calls the listener at the start, and whenever the class's figures may have changed. Gives the way to stop. */
export function watchActivity(
  live: Live,
  classId: string,
  credential: string,
  listener: () => void,
  onError?: FeedTrouble,
): () => void {
  const feed: Feed<ClassActivity> = { name: "activity", classId, credential, pollMs: () => ACTIVITY_POLL_MS };
  return watch(live, feed, () => listener(), onError);
}

/** Tells the listener what the instructor is looking at, at the start and at each change. */
export function watchLead(
  live: Live,
  classId: string,
  listener: (lead: Lead) => void,
  onError?: FeedTrouble,
): () => void {
  const pollMs = ({ view }: Lead): number => (view === null ? NO_LEAD_POLL_MS : LEAD_POLL_MS);
  const unheard = { view: null, session: null };
  return watch(live, { name: "lead", classId, credential: null, pollMs, unheard }, listener, onError);
}

function watch<News>(
  live: Live,
  feed: Feed<News>,
  listener: (news: News) => void,
  onError?: FeedTrouble,
): () => void {
  const { name, classId, credential } = feed;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let heard = "";
  let turn = 0;
  let failures = 0;
  let overSocket = false;

  const hear = (news: News): void => {
    const before = heard;
    heard = JSON.stringify(news);
    if (heard !== before) listener(news);
  };

  const askIn = (delayMs: number): void => {
    timer = setTimeout(() => (document.hidden && !live.connected ? askIn(LEAD_POLL_MS) : ask()), delayMs);
  };

  const ask = (): void => {
    clearTimeout(timer);
    const own = ++turn;
    overSocket = live.connected;
    const reply = overSocket
      ? live.call("subscribe", name, classId, credential)
      : classRequest(live, classId, name, credential);
    reply.then(
      (news) => {
        if (own !== turn) return;
        askIn(overSocket ? RENEW_MS : feed.pollMs(news as News));
        if (failures) onError?.(null);
        failures = 0;
        hear(news as News);
      },
      (error: SourceError) => {
        if (own !== turn) return;
        // Spread out, so that a class does not come back in the same instant.
        askIn(Math.min(500 * 2 ** failures++, LONGEST_RETRY_MS) * (1 + Math.random()));
        if (!feed.unheard) heard = "";
        else if (failures >= FAILURES_TO_END_LEAD) hear(feed.unheard);
        onError?.(error);
      },
    );
  };

  const hearer = (content?: unknown): void => {
    const pushed = content as Pushed<News> | undefined;
    if (pushed?.feed === name && pushed.classId === classId) hear(pushed.news);
    else if (overSocket !== live.connected) ask();
  };

  live.hearers.add(hearer);
  ask();
  return () => {
    turn++;
    clearTimeout(timer);
    live.hearers.delete(hearer);
  };
}
