import type { TemplateResult } from "lit";
import { drawnIcon } from "../../ui/icons";

const PATHS = {
  class:
    "M7.5 3.8a2.7 2.7 0 1 0 0 5.4 2.7 2.7 0 0 0 0-5.4zM2.5 16.2c0-2.8 2.2-4.4 5-4.4s5 1.6 5 4.4M12.8 4.1a2.7 2.7 0 0 1 0 4.8M14.7 12.2c1.7.6 2.8 2 2.8 4",
  plus: "M10 4v12M4 10h12",
  settings:
    "M3 6h7M14 6h3M3 14h3M10 14h7M12 4a2 2 0 1 0 0 4 2 2 0 0 0 0-4zM8 12a2 2 0 1 0 0 4 2 2 0 0 0 0-4z",
  invite: "M3 3h5v5H3zM12 3h5v5h-5zM3 12h5v5H3zM12 12h2v2h3v3M12 17h2M17 11.5v.1",
  lead: "M3 4h14v9H3zM10 13v4M7 17h6",
  paths: "M3 16l4.5-6 4 3L17 4",
  play: "M6 4l10 6-10 6z",
  pause: "M7 4v12M13 4v12",
};

export const icon = (name: keyof typeof PATHS): TemplateResult => drawnIcon(PATHS[name]);
