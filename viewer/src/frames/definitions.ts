/** Shows a term's definition when it is pointed at, pressed or tapped. */

import type { Contents, PaneCalls, Remote } from "../data/frame-protocol";
import { element, root } from "./elements";

const REST_MS = 300;
const GAP = 6;
const MARGIN = 8;

const termAt = (event: Event): HTMLElement | null =>
  (event.target as Element).closest?.(".idisc-term") ?? null;

function place(card: HTMLElement, term: Element): void {
  const box = term.getBoundingClientRect();
  const { offsetWidth: width, offsetHeight: height } = card;
  const fitsBelow = box.bottom + GAP + height <= innerHeight - MARGIN;
  card.style.left = `${Math.max(MARGIN, Math.min(box.left, root.clientWidth - width - MARGIN))}px`;
  card.style.top = `${fitsBelow ? box.bottom + GAP : Math.max(MARGIN, box.top - GAP - height)}px`;
}

export function showDefinitions({ words, language }: Contents, pane: Remote<PaneCalls>): void {
  /** One that was asked for `stays` when the pointer leaves. */
  let open: { term: HTMLElement; card: HTMLElement; stays: boolean } | null = null;
  let timer = 0;

  const close = (): void => {
    clearTimeout(timer);
    if (!open) return;
    const { term, card } = open;
    open = null;
    if (card.matches(":focus-within")) term.focus({ preventScroll: true });
    term.ariaExpanded = "false";
    card.remove();
    pane.point(null);
  };

  const show = async (term: HTMLElement, stays: boolean): Promise<void> => {
    close();
    const id = term.dataset.term ?? "";
    const card = element("div", { className: "idisc-definition", role: "dialog", tabIndex: -1 });
    open = { term, card, stays };
    const { name, text, where } = await pane
      .define(id)
      .catch((error: Error) => ({ name: term.textContent ?? "", text: error.message, where: "" }));
    if (open?.card !== card) return;
    const onclick = (): void => {
      close();
      pane.introduce(id);
    };
    const lead = element("span", { lang: language }, words.introduced);
    card.ariaLabel = name;
    card.append(
      element("b", { dir: "auto" }, name),
      text ? element("p", { dir: "auto" }, text) : "",
      where ? element("button", { onclick }, lead, " ", element("bdi", {}, where)) : "",
    );
    root.lastElementChild?.append(card);
    place(card, term);
    term.ariaExpanded = "true";
    pane.point(id);
    if (stays) card.focus({ preventScroll: true });
  };

  const toggle = (term: HTMLElement): void =>
    void (open?.term === term && open.stays ? close() : show(term, true));
  const isWithin = (event: Event): boolean => Boolean(open?.card.contains(event.target as Node));

  addEventListener("click", (event) => {
    const term = termAt(event);
    if (term) toggle(term);
    else if (!isWithin(event)) close();
  });
  addEventListener("pointerover", (event) => {
    if (event.pointerType !== "mouse" || open?.stays) return;
    clearTimeout(timer);
    const term = (event.target as Element).closest<HTMLElement>("[data-term]");
    if (isWithin(event) || (term && term === open?.term)) return;
    timer = window.setTimeout(() => (term ? show(term, false) : close()), REST_MS);
  });
  root.addEventListener("pointerleave", () => open?.stays || close());
  addEventListener("keydown", (event) => {
    const term = termAt(event);
    const isLast = (event.target as Element).matches(
      ".idisc-definition > button, .idisc-definition:not(:has(button))",
    );
    if (term && !event.ctrlKey && !event.metaKey && (event.key === "Enter" || event.key === " "))
      toggle(term);
    else if (
      open &&
      (event.key === "Escape" || (event.key === "Tab" && isWithin(event) && (isLast || event.shiftKey)))
    )
      close();
    else return;
    event.preventDefault();
  });
  addEventListener("scroll", close);
}
