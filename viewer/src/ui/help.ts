/** How to use the disc. */

import { html } from "lit";

const POINTER = [
  ["Point at a topic", "See its names, material and associations"],
  ["Click or tap", "Lock it, or unlock it"],
  ["Double-click", "Open a branch as the whole disc"],
  ["Drag", "Turn the disc"],
  ["Hold a finger, then slide", "Pick among thin slots"],
];

const KEYS = [
  ["← →", "Turn the disc, or step round a ring"],
  ["↓ ↑", "Step onto the disc and outwards; inwards and off it"],
  ["Space", "Lock or unlock"],
  ["Enter", "Open a branch"],
  ["Backspace", "Leave the opened branch"],
  ["Home", "Turn back to the start"],
  ["/", "Search"],
  ["Esc", "Clear the locks and the search"],
];

const PATTERNS = [
  ["reverse a list", "Names, and passages with these words"],
  ["^tree", "Names that start with “tree”"],
  ["heap|queue", "Names with either word"],
  ["sort$", "Names that end in “sort”"],
  ["/colou?r/", "The pattern, in the text too"],
];

export function help(): unknown {
  const table = (title: string, rows: string[][], term: (text: string) => unknown): unknown =>
    html`<h3>${title}</h3>
      <dl>${rows.map(([what, does]) => html`<dt>${term(what)}</dt><dd>${does}</dd>`)}</dl>`;
  return html`
    <p>Each ring is a level, from the most general in the middle to the details at the rim. Arcs are associations,
      and a topic protrudes further the more of them it has. A dark edge marks a wedge with more folded inside.</p>
    ${table("Pointer and touch", POINTER, (text) => text)}
    ${table("Keys", KEYS, (text) => text.split(" ").map((key) => html`<kbd>${key}</kbd>`))}
    ${table("Search", PATTERNS, (text) => html`<code>${text}</code>`)}
  `;
}
