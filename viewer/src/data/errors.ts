import type { ErrorCode } from "./replies";

/** Why a source has no answer. The message is fit to show, and the code is for the program. */
export class SourceError extends Error {
  constructor(
    message: string,
    readonly code: ErrorCode | "unreachable",
  ) {
    super(message);
  }
}
