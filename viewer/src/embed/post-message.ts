/** The postMessage interface, by which the page around a framed viewer uses the element. */

export interface Viewer extends HTMLElement {
  hovered: string | null;
  selected: string[];
  select(id: string | null): unknown;
  search(pattern: string): unknown;
  locate(id: string): { x: number; y: number } | null;
}

const VERSION = 1;
const EVENTS = ["ready", "hover", "select"];

/** Whether the operator lets this origin embed the viewer. `patterns` is empty where anybody may. */
export function allows(patterns: string[], origin: string): boolean {
  return (
    !patterns.length ||
    patterns.some((pattern) => {
      const [before = "", after] = pattern.split("*");
      return after === undefined ? origin === pattern : origin.startsWith(before) && origin.endsWith(after);
    })
  );
}

/** Serves the parent window, and no other, until the returned function is called. */
export function bridge(element: Viewer): () => void {
  const listed = document.querySelector<HTMLMetaElement>("meta[name=idisc-embed-origins]")?.content;
  const patterns = listed ? [location.origin, ...listed.split(" ")] : [];
  const stop = new AbortController();
  const { signal } = stop;
  /** Set by the parent's first message. Until then it hears nothing of what the visitor does. */
  let parentOrigin: string | null = null;

  const state = () => ({
    ready: element.hasAttribute("ready"),
    hovered: element.hovered,
    selected: [...element.selected],
  });
  // A page opened from a file has no origin that could be named.
  const send = (message: object) =>
    parent.postMessage(
      { idisc: VERSION, ...message },
      !parentOrigin || parentOrigin === "null" ? "*" : parentOrigin,
    );
  const ready = new Promise((resolve) => {
    if (element.hasAttribute("ready")) resolve(null);
    element.addEventListener("idisc-ready", resolve, { signal });
  });

  async function perform(method: unknown, argument: unknown): Promise<unknown> {
    if (method === "connect") return state();
    if (method !== "select" && method !== "search" && method !== "locate") {
      throw new Error("The methods are connect, select, search and locate.");
    }
    if (method === "select" && argument === null) {
      await ready;
      await element.select(null);
      return state();
    }
    if (typeof argument !== "string") throw new Error(`${method} takes one string, as args: ["…"].`);
    await ready;
    if (method === "locate") return element.locate(argument);
    await element[method](argument);
    return state();
  }

  async function receive({ source, origin, data }: MessageEvent): Promise<void> {
    if (source !== parent || data?.idisc !== VERSION || !allows(patterns, origin)) return;
    parentOrigin ??= origin;
    if (origin !== parentOrigin) return;
    try {
      const argument = Array.isArray(data.args) ? data.args[0] : undefined;
      send({ id: data.id, result: await perform(data.method, argument) });
    } catch (error) {
      send({ id: data.id, error: (error as Error).message });
    }
  }

  addEventListener("message", receive, { signal });
  for (const event of EVENTS) {
    element.addEventListener(`idisc-${event}`, () => parentOrigin && send({ event, ...state() }), { signal });
  }
  send({ event: "listening" });
  return () => stop.abort();
}
