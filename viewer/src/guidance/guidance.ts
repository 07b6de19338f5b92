import type { Store } from "../state/store";
import type { Layer } from "../ui/layer";

export function guidance(_store: Store): Layer {
  const none = () => null;
  return {
    version: 0,
    update: none,
    strokes: () => [],
    welcome: none,
    status: none,
    footer: none,
    mark: none,
    opened: none,
    close: none,
  };
}
