/** Which topics are selected. A plain choice replaces the last one, and pinned topics stay. */

export interface Selection {
  /** The selected topics, the latest last. */
  topics: readonly string[];
  /** Those of them that stay when another is chosen. */
  pins: readonly string[];
}

const others = (ids: readonly string[], id: string): string[] => ids.filter((other) => other !== id);

export const NONE: Selection = { topics: [], pins: [] };

export const choosing = ({ topics, pins }: Selection, id: string): Selection => ({
  topics: [...others(topics, id).filter((other) => pins.includes(other)), id],
  pins,
});

/** Beside all that is selected. */
export const pinning = ({ topics, pins }: Selection, id: string): Selection => ({
  topics: [...others(topics, id), id],
  pins: [...others(pins, id), id],
});

export const without = ({ topics, pins }: Selection, id: string): Selection => ({
  topics: others(topics, id),
  pins: others(pins, id),
});

export function renaming({ topics, pins }: Selection, from: string, to: string): Selection {
  const renamed = (ids: readonly string[]): string[] => [
    ...new Set(ids.map((id) => (id === from ? to : id))),
  ];
  return { topics: renamed(topics), pins: renamed(pins) };
}

/** What an address means that names no pins: one topic is only selected, and several are pinned. */
export const usualPins = (topics: readonly string[]): readonly string[] => (topics.length > 1 ? topics : []);
