/** The changes that the server takes. docs/api.md lists them. */

export type Edit =
  | { op: "add"; name: string; parent: string | null; before?: string | null }
  | { op: "rename"; id: string; name: string }
  | { op: "describe"; id: string; text: string }
  | { op: "move"; id: string; parent: string | null; before?: string | null }
  | { op: "reorder"; id: string; before: string | null }
  | { op: "merge"; id: string; into: string }
  | { op: "hide" | "show" | "delete" | "keep"; id: string }
  | { op: "attach"; id: string; url?: string; file?: string; name?: string }
  | { op: "detach"; id: string; key: string }
  | { op: "link"; from: string; to: string; type?: string; name?: string }
  | { op: "unlink"; from: string; to: string; type: string }
  | { op: "dismiss"; from: string; to: string }
  | { op: "title"; name: string };

export const REQUIRES = "_requires";
export const CROSS_REFERENCE = "_cross-reference";
