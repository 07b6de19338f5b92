/** What the frames for pages and for PDFs have in common: the pane's calls, the keys, and following the scroll. */

import {
  type Contents,
  connect,
  type FrameCalls,
  type PaneCalls,
  type Remote,
  type Section,
  type Target,
} from "../data/frame-protocol";
import { showDefinitions } from "./definitions";
import { element, root } from "./elements";
import style from "./frame.css";

export type Pane = Remote<PaneCalls>;

/** Where in the frame something is to stand. */
export interface Spot {
  element: Element;
  /** In pixels from the top. */
  below: number;
}

export interface Shown {
  /** How far below the frame's top a section begins at present. Null if the file lacks its place. */
  topOf(section: Section): number | null;
  /** Null for the file's beginning. */
  find(target: Target): Promise<Spot | null>;
}

/** What lies this far below the top is being read. A target is put no lower, so that its section counts. */
export const READING_LINE = 96;
const REPORT_DELAY_MS = 80;

const isPlainClick = (event: MouseEvent): boolean => !(event.ctrlKey || event.metaKey || event.shiftKey);

class Scrolling {
  /** Held in its place while pictures arrive and move it, until a person scrolls. */
  private held: { top(): number; scrolled: number; height: number } | null = null;
  private timer = 0;

  constructor(
    private readonly shown: Shown,
    private readonly sections: Section[],
    private readonly pane: Pane,
  ) {
    new ResizeObserver(() => this.held && this.hold(this.held.top)).observe(root);
    addEventListener("scroll", () => this.scrolled());
    for (const type of ["pointerdown", "keydown", "wheel"]) addEventListener(type, () => this.release());
  }

  get section(): string | null {
    let [current, lowest]: [string | null, number] = [null, Number.NEGATIVE_INFINITY];
    for (const section of this.sections) {
      const top = this.shown.topOf(section);
      if (top !== null && top <= READING_LINE && top >= lowest) [current, lowest] = [section.id, top];
    }
    return current;
  }

  hold(top: () => number): void {
    clearTimeout(this.timer);
    this.timer = 0;
    root.style.overflowAnchor = "none";
    scrollTo({ top: top(), behavior: "instant" });
    this.held = { top, scrolled: scrollY, height: root.scrollHeight };
  }

  private release(): void {
    this.held = null;
    root.style.overflowAnchor = "";
  }

  private scrolled(): void {
    const { held } = this;
    if (held && (held.height !== root.scrollHeight || Math.abs(held.scrolled - scrollY) < 2)) return;
    this.release();
    this.timer ||= window.setTimeout(() => {
      this.timer = 0;
      this.pane.scrolled(scrollY / root.scrollHeight, this.section);
    }, REPORT_DELAY_MS);
  }
}

function listen(pane: Pane): void {
  addEventListener("keydown", (event) => {
    if (event.defaultPrevented) return;
    const isNext = event.key === "Enter" && (event.ctrlKey || event.metaKey);
    if (event.key === "Escape") pane.press("close");
    else if (isNext && !(event.target as Element).closest("a")) pane.press("next");
  });
  // The frame itself never goes anywhere.
  addEventListener("click", (event) => {
    const link = (event.target as Element).closest<HTMLElement>("a, area");
    const href = link?.dataset.material;
    if (!link || (link.getAttribute("target") === "_blank" && !(href && isPlainClick(event)))) return;
    event.preventDefault();
    if (href) pane.follow(href);
  });
}

/** Waits for the pane, and then shows the one file that it is given. */
export function serve(show: (contents: Contents, pane: Pane) => Promise<Shown>): void {
  const begin = ({ source, ports: [port] }: MessageEvent): void => {
    if (source !== parent || !port) return;
    removeEventListener("message", begin);
    let shown: Shown;
    let scrolling: Scrolling;
    let arrival: Element | undefined;
    let journeys = 0;
    const calls: FrameCalls = {
      hello() {},
      async open(contents) {
        shown = await show(contents, pane);
        root.firstElementChild?.append(element("style", {}, style));
        scrolling = new Scrolling(shown, contents.sections, pane);
        showDefinitions(contents, pane);
        listen(pane);
      },
      async go(target) {
        const journey = ++journeys;
        const { position } = target;
        const spot = position === undefined ? await shown.find(target) : null;
        if (journey !== journeys) return null;
        arrival = spot?.element;
        scrolling.hold(() =>
          spot
            ? scrollY + spot.element.getBoundingClientRect().top - spot.below
            : (position ?? 0) * root.scrollHeight,
        );
        return scrolling.section;
      },
      focus() {
        const start = (arrival ?? root.querySelector("main") ?? root.lastElementChild) as HTMLElement;
        if (start.tabIndex < 0) start.tabIndex = -1;
        start.focus({ preventScroll: true });
      },
    };
    const pane: Pane = connect<PaneCalls>(port, calls);
  };
  addEventListener("message", begin);
}
