/** How the reading pane and the sandboxed frame that shows a file call each other. */

/** Where a unit of the course begins in a file. */
export interface Section {
  id: string;
  name: string;
  /** With its "#", or empty for the file's beginning. */
  fragment: string;
}

export interface Term {
  id: string;
  names: string[];
}

export interface Contents {
  href: string;
  file: Blob;
  /** In teaching order. */
  sections: Section[];
  /** Of two with the same name, the first is meant. */
  terms: Term[];
  /** Of the words. */
  language: string;
  words: Record<"introduced" | "zoomIn" | "zoomOut" | "page" | "link", string>;
}

export interface Target {
  fragment: string;
  /** Of the section that is meant, where several begin at one fragment. */
  section?: string;
  /** Text to show and mark after the fragment. The marks are in code points. */
  quote?: { snippet: string; marks: number[][] };
  /** As `scrolled` gave it. It overrules the rest. */
  position?: number;
}

export interface Definition {
  name: string;
  text: string;
  /** The name of the unit that introduces it. */
  where: string;
}

export interface FrameCalls {
  /** Answers at once, which tells the pane that the frame has been allowed to run. */
  hello(): void;
  open(contents: Contents): Promise<void>;
  /** Gives the id of the section there. */
  go(target: Target): Promise<string | null>;
  focus(): void;
}

/** The frame holds other people's files, so the pane checks whatever it is given. */
export interface PaneCalls {
  file(href: string): Promise<Blob>;
  /** For each link to material, its address. */
  addresses(hrefs: string[]): string[];
  /** What a picture or player can load: an address or, where the file has none, its content. */
  resource(href: string): Promise<string | Blob>;
  /** A person has scrolled, to a share of the file's length. */
  scrolled(position: number, section: string | null): void;
  follow(href: string): void;
  define(term: string): Promise<Definition>;
  point(term: string | null): void;
  introduce(term: string): void;
  press(command: "close" | "next"): void;
}

// biome-ignore lint/suspicious/noExplicitAny: any function's arguments
type Call = (...values: any[]) => unknown;

export type Remote<Calls> = {
  [Name in keyof Calls]: Calls[Name] extends Call
    ? (...values: Parameters<Calls[Name]>) => Promise<Awaited<ReturnType<Calls[Name]>>>
    : never;
};

/** Offers the `own` functions, and no others, at a port. Gives those of the other end. */
export function connect<Other>(port: MessagePort, own: object): Remote<Other> {
  const offered = new Map<unknown, Call>(Object.entries(own));
  const waiting = new Map<unknown, { resolve: Call; reject: Call }>();
  let calls = 0;
  port.onmessage = async ({ data: { number, name, values, result, failure } }) => {
    if (name === undefined) {
      if (failure) waiting.get(number)?.reject(Object.assign(new Error(), failure));
      else waiting.get(number)?.resolve(result);
      waiting.delete(number);
      return;
    }
    try {
      port.postMessage({ number, result: await offered.get(name)?.(...values) });
    } catch (error) {
      const { name, message, code } = error as Error & { code?: unknown };
      port.postMessage({ number, failure: { name, message, code } });
    }
  };
  const caller =
    (name: string | symbol): Call =>
    (...values) =>
      new Promise((resolve, reject) => {
        waiting.set(++calls, { resolve, reject });
        port.postMessage({ number: calls, name, values });
      });
  // Without `then`, or it would be taken for a promise.
  return new Proxy({} as Remote<Other>, { get: (_, name) => (name === "then" ? undefined : caller(name)) });
}
