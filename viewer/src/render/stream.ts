/** The renderer that shows frames drawn by the server. One is under way at a time; the newest frame asked for is next. */

import { pause } from "../data/server";
import type { Live } from "../live/live";
import { Channel, FrameError } from "./channel";
import type { Frame, Renderer } from "./renderer";
import { type Encoding, requestFor, selfContained } from "./request";

/** Where a sharp frame takes longer than this, a rough one goes ahead of it. */
const SLOW_FRAME_MS = 140;
const REST_MS = 120;
const RETRY_DELAYS_MS = [100, 400, 1000, 2000, 4000];
const PASSING_STATUSES = [0, 408, 429, 502, 503, 504];

interface Job {
  frame: Frame;
  shown(): void;
}

export class StreamRenderer implements Renderer {
  readonly surface = document.createElement("canvas");
  private readonly stop = new AbortController();
  private readonly channel: Channel;
  private job: Job | null = null;
  /** What is on screen, as the request for its sharp frame. */
  private showing: { key: string; sharp: boolean } | null = null;
  private sharpMs = 0;
  private failures = 0;
  private restTimer: ReturnType<typeof setTimeout> | undefined;
  private work: Promise<unknown> = Promise.resolve();

  constructor(
    url: URL,
    live: () => Live,
    private readonly lost: (reason: string) => void,
  ) {
    this.channel = new Channel(url, live, this.stop.signal);
  }

  draw(frame: Frame, shown: () => void): void {
    clearTimeout(this.restTimer);
    if (!this.job) this.enqueue(() => this.next(false));
    this.job = { frame, shown };
  }

  picture(frame: Frame, scale: number): Promise<CanvasImageSource> {
    return this.enqueue(() => this.fetch(frame, "lossless", scale));
  }

  close(): void {
    this.stop.abort();
    clearTimeout(this.restTimer);
  }

  /** The server drops a viewer's waiting request for a newer one, so they go one after the other. */
  private enqueue<Result>(task: () => Promise<Result>): Promise<Result> {
    const result = this.work.then(task);
    this.work = result.catch(() => {});
    return result;
  }

  private async next(rested: boolean): Promise<void> {
    const { job, showing } = this;
    this.job = null;
    if (!job || this.stop.signal.aborted) return;
    const { frame } = job;
    const key = JSON.stringify(requestFor(frame, "sharp", devicePixelRatio));
    const sharp = !frame.moving && (rested || key === showing?.key || this.sharpMs < SLOW_FRAME_MS);
    if (key !== showing?.key || (sharp && !showing.sharp)) {
      const beganMs = performance.now();
      try {
        const scale = sharp ? devicePixelRatio : Math.min(1, devicePixelRatio);
        this.present(await this.fetch(frame, sharp ? "sharp" : "rough", scale));
      } catch (error) {
        return this.failed(job, error as Error);
      }
      // The first frame also waits for a worker to start.
      if (sharp && showing) this.sharpMs = performance.now() - beganMs;
      this.showing = { key, sharp };
      this.failures = 0;
    }
    if (this.stop.signal.aborted) return;
    job.shown();
    if (!frame.moving && !this.showing?.sharp && !this.job) {
      this.restTimer = setTimeout(() => this.again(job, true), REST_MS);
    }
  }

  private again(job: Job, rested: boolean): void {
    if (this.job) return;
    this.job = job;
    this.enqueue(() => this.next(rested && this.job === job));
  }

  private async failed(job: Job, error: Error): Promise<void> {
    if (this.stop.signal.aborted) return;
    const passing = !(error instanceof FrameError) || PASSING_STATUSES.includes(error.status);
    // A disc that has been seen stays while its server restarts, for however long.
    const delayMs = RETRY_DELAYS_MS[this.failures++] ?? (this.showing && RETRY_DELAYS_MS.at(-1));
    if (!passing || !delayMs) return this.lost(error.message);
    await pause(delayMs);
    this.again(job, false);
  }

  private async fetch(frame: Frame, encoding: Encoding, scale: number): Promise<ImageBitmap> {
    try {
      return await createImageBitmap(await this.channel.fetch(requestFor(frame, encoding, scale)));
    } catch (error) {
      if (!frame.scene || (error as FrameError).code !== "out-of-date") throw error;
      return this.fetch(selfContained(frame), encoding, scale);
    }
  }

  /** Unlike an image's, a canvas's new content appears with the labels that change in the same task. */
  private present(picture: ImageBitmap): void {
    const { surface } = this;
    if (surface.width !== picture.width) surface.width = picture.width;
    if (surface.height !== picture.height) surface.height = picture.height;
    surface.getContext("2d")?.drawImage(picture, 0, 0);
    picture.close();
  }
}
