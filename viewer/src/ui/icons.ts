import { html, type TemplateResult } from "lit";

const PATHS = {
  search: "M9 3.5a5.5 5.5 0 1 0 0 11 5.5 5.5 0 0 0 0-11zM13 13l4 4",
  outline: "M3 4.5h14M7 10h10M7 15.5h10M3.5 8v7.5H4.5M3.5 10h1",
  share: "M10 12.5V3M6.5 6.2 10 2.8l3.5 3.4M4 11v5.5h12V11",
  picture: "M3 4h14v12H3zM3 13.5l4-4 4 4 2-2 4 3.5M13.2 7.2h.1",
  help: "M10 2.5a7.5 7.5 0 1 0 0 15 7.5 7.5 0 0 0 0-15zM7.8 8a2.2 2.2 0 1 1 3.4 1.9c-.8.5-1.2.9-1.2 1.7M10 14.2v.1",
  expand: "M3 7.5V3h4.5M12.5 3H17v4.5M17 12.5V17h-4.5M7.5 17H3v-4.5",
  shrink: "M7.5 3v4.5H3M17 7.5h-4.5V3M12.5 17v-4.5H17M3 12.5h4.5V17",
  close: "M5 5l10 10M15 5 5 15",
  left: "M12.5 4.5 7 10l5.5 5.5",
  right: "M7.5 4.5 13 10l-5.5 5.5",
  down: "M4.5 7.5 10 13l5.5-5.5",
  open: "M10 2.5a7.5 7.5 0 1 0 0 15 7.5 7.5 0 0 0 0-15zM10 7a3 3 0 1 0 0 6 3 3 0 0 0 0-6zM10 2.5V7M12.6 11.5l3.9 2.3M7.4 11.5l-3.9 2.3",
  external: "M6 14l8-8M7.5 6H14v6.5",
  read: "M10 5.5C8.3 4.2 5.5 3.9 2.5 4.2v11c3-.3 5.8 0 7.5 1.3 1.7-1.3 4.5-1.6 7.5-1.3v-11c-3-.3-5.8 0-7.5 1.3zv11",
  pin: "M7 3h6l-.7 5.2L15 11.5H5l2.7-3.3zM10 11.5V17.5",
  clock: "M10 3a7 7 0 1 0 0 14 7 7 0 0 0 0-14zM10 6v4l2.7 1.8",
  maps: "M3.5 3.5h5v5h-5zM11.5 3.5h5v5h-5zM3.5 11.5h5v5h-5zM11.5 11.5h5v5h-5z",
  edit: "M3.5 16.5l.8-3.6 9.4-9.4 2.8 2.8-9.4 9.4zM11.7 5.5l2.8 2.8",
  undo: "M7 4 3.5 7.5 7 11M3.5 7.5H12a4.2 4.2 0 0 1 0 8.5H8",
  redo: "M13 4l3.5 3.5L13 11M16.5 7.5H8a4.2 4.2 0 0 0 0 8.5h4",
  warning: "M10 3 2.5 16.5h15zM10 8v4M10 14.3v.1",
};

export type IconName = keyof typeof PATHS;

/** For a feature's own icons. */
export const drawnIcon = (path: string): TemplateResult =>
  html`<svg class="icon" viewBox="0 0 20 20" aria-hidden="true"><path d=${path}></path></svg>`;

export const icon = (name: IconName): TemplateResult => drawnIcon(PATHS[name]);

/** A button that shows only an icon. */
export const iconButton = (name: IconName, label: string, action: (event: Event) => void): TemplateResult =>
  html`<button class="plain" title=${label} aria-label=${label} @click=${action}>${icon(name)}</button>`;
