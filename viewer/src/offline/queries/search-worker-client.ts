/** Patterns run in a worker, which can be stopped. Even linear time is long for a large pattern. */

import { SourceError } from "../../data/errors";
import { kept, type Parts } from "../parts";
import type { Matches, Question } from "./matching";

/** Longer than the server's, since JavaScript is that much slower at this than RE2 is. */
const TIME_LIMIT_MS = 3000;

export type Match = (question: Question) => Promise<Matches>;

export function inWorker(parts: Parts, lines: string[]): Match {
  const address = kept(async (name: string) =>
    URL.createObjectURL(await parts.blob(name, "text/javascript")),
  );
  let worker: Worker | null = null;
  let queue: Promise<unknown> = Promise.resolve();

  const run = async (question: Question): Promise<Matches> => {
    const script = await address("matcher");
    return new Promise((resolve, reject) => {
      const giveUp = (): void => {
        clearTimeout(timer);
        worker?.terminate();
        worker = null;
      };
      // Where a portal forbids workers, the text is looked for as it stands.
      const refused = (): void => {
        giveUp();
        resolve("invalid");
      };
      const timer = setTimeout(() => {
        giveUp();
        reject(
          new SourceError("This pattern takes too long on this map. Try a simpler one.", "costly-pattern"),
        );
      }, TIME_LIMIT_MS);
      try {
        if (!worker) {
          worker = new Worker(script);
          worker.postMessage(lines);
        }
        worker.onerror = refused;
        worker.onmessage = ({ data }) => {
          clearTimeout(timer);
          resolve(data);
        };
        worker.postMessage(question);
      } catch {
        refused();
      }
    });
  };

  return (question) => {
    const result = queue.then(() => run(question));
    queue = result.catch(() => null);
    return result;
  };
}
