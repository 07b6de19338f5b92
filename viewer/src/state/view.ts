/** What a person is looking at, and how an address writes it. */

import { TAU, wrap } from "../geometry/angles";
import { type Selection, usualPins } from "./selection";

export interface View extends Selection {
  /** The opened branch. */
  root: string | null;
  query: string;
  by: string | null;
  lang: string | null;
  /** The ids of the association types that are switched off. */
  off: readonly string[];
  /** Null where an address does not say: the latest selected topic is then revealed and turned to the front. */
  turn: number | null;
  render: string | null;
  /** Whether the reading pane is open. */
  read: boolean;
}

const PARAMETERS = ["topic", "pin", "q", "root", "by", "lang", "off", "turn", "render", "read"];
const MOST_TOPICS = 200;

export function parseView(query: string): View {
  const parameters = new URLSearchParams(query);
  const all = (name: string): string[] => [...new Set(parameters.getAll(name))].filter(Boolean);
  const degrees = Number.parseFloat(parameters.get("turn") ?? "");
  const topics = all("topic").slice(-MOST_TOPICS);
  return {
    root: parameters.get("root") || null,
    topics,
    pins: parameters.has("pin") ? all("pin").filter((id) => topics.includes(id)) : usualPins(topics),
    query: parameters.get("q") ?? "",
    by: parameters.get("by") || null,
    lang: parameters.get("lang") || null,
    off: all("off"),
    turn: Number.isFinite(degrees) ? wrap((degrees / 360) * TAU) : null,
    render: parameters.get("render") || null,
    read: parameters.get("read") === "1",
  };
}

/** The view as a query string, with the parameters of `others` that are not a view's. */
export function formatView(view: View, others = ""): string {
  const parameters = new URLSearchParams(others);
  for (const name of PARAMETERS) parameters.delete(name);
  for (const id of view.topics) parameters.append("topic", id);
  const pins = view.topics.filter((id) => view.pins.includes(id));
  if (pins.length !== usualPins(view.topics).length) for (const id of pins) parameters.append("pin", id);
  const { query: q, root, by, lang, render } = view;
  for (const [name, value] of Object.entries({ q, root, by, lang, render })) {
    if (value) parameters.set(name, value);
  }
  if (view.read && view.topics.length) parameters.set("read", "1");
  for (const id of view.off) parameters.append("off", id);
  const degrees = (Math.round((wrap(view.turn ?? 0) / TAU) * 3600) % 3600) / 10;
  if (view.turn !== null) parameters.set("turn", String(degrees));
  const query = String(parameters);
  return query ? `?${query}` : "";
}
