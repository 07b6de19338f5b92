/** Fetches an export's parts, from the page itself or from scripts beside it, and unpacks them. */

import { SourceError } from "../data/errors";

/** The base64 of a part's gzip. */
export type Fetch = (name: string) => Promise<string>;

const NOT_LOADED = "A part of this map could not be loaded. Check your connection, then reload.";
const DAMAGED = "This export is damaged or incomplete. Download it again.";

/** Remembers what a loader gave for each key. A failure is forgotten, so that it can be tried again. */
export function kept<Key, Value>(load: (key: Key) => Promise<Value>): (key: Key) => Promise<Value> {
  const values = new Map<Key, Promise<Value>>();
  return (key) => {
    let value = values.get(key);
    if (!value) {
      value = load(key);
      values.set(key, value);
      value.catch(() => values.delete(key));
    }
    return value;
  };
}

export function fromPage(): Fetch {
  // Looked up now, because material replaces the page.
  const blocks = new Map([...document.scripts].map((script) => [script.id, script]));
  return async (name) => blocks.get(`part-${name}`)?.text ?? "";
}

export function fromScripts(folder: string): Fetch {
  const arrived = new Map<string, string>();
  Object.assign(window, { iDiscPart: (name: string, part: string) => arrived.set(name, part) });
  return (name) =>
    new Promise((resolve, reject) => {
      const script = document.createElement("script");
      script.src = `${folder}${name}.js`;
      script.onload = script.onerror = () => {
        const part = arrived.get(name);
        arrived.delete(name);
        script.remove();
        if (part) resolve(part);
        else reject(new SourceError(NOT_LOADED, "unreachable"));
      };
      document.head.append(script);
    });
}

export class Parts {
  private readonly parsed = kept(async (name: string) => JSON.parse(await (await this.blob(name)).text()));

  constructor(private readonly fetch: Fetch) {}

  json<Value>(name: string): Promise<Value> {
    return this.parsed(name);
  }

  async blob(name: string, type = ""): Promise<Blob> {
    const base64 = await this.fetch(name);
    try {
      const text = atob(base64);
      const bytes = new Uint8Array(text.length);
      for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
      const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
      return new Blob([await new Response(stream).arrayBuffer()], { type });
    } catch {
      throw new SourceError(DAMAGED, "unreadable-map");
    }
  }
}
