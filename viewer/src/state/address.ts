/** Keeps the view in the page's address, so that Back, reload and shared links work. */

import type { Step, Store } from "./store";
import { formatView, parseView } from "./view";

export function followAddress(store: Store, signal: AbortSignal): (step: Step) => void {
  addEventListener("popstate", () => store.show(parseView(location.search)), { signal });
  return (step) => {
    const query = formatView(store.shared, location.search);
    if (query === location.search) return;
    const address = location.pathname + query + location.hash;
    try {
      // Steps within a frame would fill the history of the page around it.
      if (step === "new" && parent === window) history.pushState(null, "", address);
      else history.replaceState(null, "", address);
    } catch {
      // Browsers refuse this in some sandboxes, and when it is done very often. The view itself is unharmed.
    }
  };
}
