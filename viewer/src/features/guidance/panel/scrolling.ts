/** Bring a part of the panel into sight once it is rendered. A page around the viewer stays where it is. */
export function reveal(element: Element | null): void {
  requestAnimationFrame(() => {
    const panel = element?.closest(".panel");
    if (!element || !panel) return;
    const [own, frame] = [element.getBoundingClientRect(), panel.getBoundingClientRect()];
    panel.scrollTop += Math.max(0, Math.min(own.bottom - frame.bottom + 8, own.top - frame.top));
  });
}
