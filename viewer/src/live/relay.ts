/**
 * One connection through trame's client. The client takes over its page and compiles templates at run
 * time, so it gets a hidden frame, in which the server's `relay.js` is the other end of this.
 */

import { SourceError } from "../data/errors";

export interface RelayListener {
  /** Connected, or some map on the server has changed. */
  changed(): void;
  pushed(content: unknown): void;
  lost(): void;
}

interface Message {
  news?: "changed" | "pushed" | "closed";
  id?: number;
  result?: unknown;
  error?: string;
  code?: SourceError["code"];
}

const CONNECT_TIMEOUT_MS = 10_000;

export class Relay {
  connected = false;
  private readonly frame = document.createElement("iframe");
  private readonly channel = new MessageChannel();
  private readonly waiting = new Map<
    number,
    { resolve(result: unknown): void; reject(error: Error): void }
  >();
  private readonly timer: ReturnType<typeof setTimeout>;
  private calls = 0;

  static failure(): Error {
    return new SourceError("There is no live connection to the server.", "unreachable");
  }

  constructor(frameUrl: URL, listener: RelayListener) {
    const lose = () => {
      this.close();
      listener.lost();
    };
    this.timer = setTimeout(lose, CONNECT_TIMEOUT_MS);
    this.channel.port1.onmessage = ({ data }: MessageEvent<Message>) => {
      if (data.news === "closed") return lose();
      if (data.news === "pushed") return listener.pushed(data.result);
      if (data.news !== "changed") return this.settle(data);
      clearTimeout(this.timer);
      this.connected = true;
      listener.changed();
    };
    // In a sandbox the frame has no origin that could be named.
    const origin = window.origin === "null" ? "*" : frameUrl.origin;
    const greet = () => this.frame.contentWindow?.postMessage("connect", origin, [this.channel.port2]);
    this.frame.addEventListener("load", greet, { once: true });
    this.frame.title = "Live connection";
    this.frame.src = frameUrl.href;
    // In a shadow tree, the frame is safe from the host's styles and not among its `window.frames`.
    this.frame.style.display = "none";
    const holder = document.createElement("div");
    holder.style.setProperty("display", "none", "important");
    holder.attachShadow({ mode: "open" }).append(this.frame);
    document.body.append(holder);
  }

  /** The port holds calls back until the frame is connected. */
  call(trigger: string, args: unknown[]): Promise<unknown> {
    return new Promise((resolve, reject) => {
      const id = this.calls++;
      this.waiting.set(id, { resolve, reject });
      this.channel.port1.postMessage({ id, trigger, args });
    });
  }

  close(): void {
    this.connected = false;
    clearTimeout(this.timer);
    this.channel.port1.onmessage = null;
    this.channel.port1.close();
    (this.frame.getRootNode() as ShadowRoot).host.remove();
    for (const { reject } of this.waiting.values()) reject(Relay.failure());
    this.waiting.clear();
  }

  private settle({ id = -1, result, error, code = "failed" }: Message): void {
    const call = this.waiting.get(id);
    this.waiting.delete(id);
    if (error === undefined) call?.resolve(result);
    else call?.reject(new SourceError(error, code));
  }
}
