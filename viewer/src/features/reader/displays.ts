/** What shows one file in the pane: a sandboxed frame for a page or a PDF, and a player for video or sound. */

import {
  type Contents,
  connect,
  type FrameCalls,
  type PaneCalls,
  type Remote,
  type Section,
  type Target,
} from "../../data/frame-protocol";
import { MATERIAL, parseLink } from "../../data/material";
import type { Delivery } from "../../delivery/delivery";
import { t } from "./messages";

/** Scripts for the frame's own, and no origin: it can reach neither the viewer nor the page around that. */
const SANDBOX = "allow-scripts allow-popups allow-popups-to-escape-sandbox allow-downloads";
const LONGEST_SILENCE_MS = 8000;

export interface Display {
  readonly element: HTMLElement;
  /** Settles once the file is shown there, with the id of the section. Fails with an Error fit to show. */
  go(target: Target): Promise<string | null>;
  focus(): void;
  close(): void;
}

export type Listener = Omit<PaneCalls, "file" | "addresses" | "resource"> & {
  /** The frame has lost its contents, as it does when the viewer is moved within its page. */
  lost(): void;
};

/** Whether a link stays among the map's files. */
export const isMaterial = (href: unknown): href is string =>
  typeof href === "string" &&
  href.startsWith(MATERIAL) &&
  !/(^|[\\/])\.\.([\\/]|$)/.test(parseLink(href).path.replace(/\s/g, ""));

function checked(href: unknown): string {
  if (!isMaterial(href)) throw new Error("That is not a file of this map.");
  return href;
}

export class Frame implements Display {
  /** The frame joins it only with its address, since an empty one loads a blank page first. */
  readonly element = document.createElement("div");
  private readonly iframe = document.createElement("iframe");
  private readonly channel = new MessageChannel();
  private readonly frame: Remote<FrameCalls>;
  private readonly opened: Promise<void>;

  constructor(
    kind: "page" | "pdf",
    contents: Promise<Contents>,
    private readonly delivery: Delivery,
    { lost, ...listener }: Listener,
  ) {
    const { material, source } = delivery;
    const calls: PaneCalls = {
      ...listener,
      file: (href) => material.file(checked(href)),
      addresses: (hrefs) => hrefs.map((href) => (isMaterial(href) ? source.link(href) : "")),
      resource: async (href) => (material.isPacked(checked(href)) ? material.file(href) : source.link(href)),
    };
    this.frame = connect<FrameCalls>(this.channel.port1, calls);
    this.iframe.setAttribute("sandbox", SANDBOX);
    this.iframe.title = t("material");
    this.opened = Promise.all([contents, this.start(kind, lost)]).then(([given]) =>
      this.frame.open(given).catch(({ name }: Error) => {
        throw new Error(t(name === "PasswordException" ? "locked" : "damaged"));
      }),
    );
  }

  async go(target: Target): Promise<string | null> {
    await this.opened;
    return this.frame.go(target);
  }

  focus(): void {
    this.iframe.focus({ preventScroll: true });
    this.frame.focus();
  }

  close(): void {
    this.channel.port1.close();
  }

  private async start(kind: string, lost: () => void): Promise<void> {
    const { iframe } = this;
    const page = await this.delivery.material.frame(kind);
    await new Promise((onload) => this.element.append(Object.assign(iframe, page, { onload })));
    iframe.onload = lost;
    iframe.contentWindow?.postMessage(null, "*", [this.channel.port2]);
    await new Promise((resolve, reject) => {
      this.frame.hello().then(resolve);
      setTimeout(() => reject(new Error(t("noFrame"))), LONGEST_SILENCE_MS);
    });
  }
}

/** The second in "#t=90", "#t=1:30" or "#t=npt:90,120". */
export const secondsIn = (fragment: string): number =>
  (/[#&]t=(?:npt:)?([\d:.]+)/.exec(fragment)?.[1] ?? "0")
    .split(":")
    .reduce((sum, field) => 60 * sum + (Number(field) || 0), 0);

export class Player implements Display {
  readonly element: HTMLMediaElement;
  private readonly opened: Promise<void>;
  private sections: Section[] = [];

  constructor(
    kind: "video" | "audio",
    href: string,
    sections: Promise<Section[]>,
    delivery: Delivery,
    listener: Listener,
  ) {
    const element = Object.assign(document.createElement(kind), {
      controls: true,
      playsInline: true,
      preload: "metadata",
    });
    this.element = element;
    this.opened = this.start(href.split("#")[0], sections, delivery);
    element.ontimeupdate = () =>
      element.seeking || listener.scrolled(element.currentTime / element.duration, this.section);
  }

  async go({ fragment, position }: Target): Promise<string | null> {
    await this.opened;
    const { element } = this;
    element.currentTime =
      position && Number.isFinite(element.duration) ? position * element.duration : secondsIn(fragment);
    return this.section;
  }

  focus(): void {
    this.element.focus({ preventScroll: true });
  }

  close(): void {
    URL.revokeObjectURL(this.element.src);
    this.element.ontimeupdate = null;
    this.element.removeAttribute("src");
    this.element.load();
  }

  private get section(): string | null {
    // A player may stop a little short of the second that it was sent to.
    const now = this.element.currentTime + 0.25;
    return this.sections.findLast(({ fragment }) => secondsIn(fragment) <= now)?.id ?? null;
  }

  private async start(
    href: string,
    sections: Promise<Section[]>,
    { material, source }: Delivery,
  ): Promise<void> {
    const src = material.isPacked(href) ? URL.createObjectURL(await material.file(href)) : source.link(href);
    await new Promise((onloadedmetadata, reject) => {
      Object.assign(this.element, {
        onloadedmetadata,
        onerror: () => reject(new Error(t("unplayable"))),
        src,
      });
    });
    this.sections = (await sections).toSorted(
      (one, other) => secondsIn(one.fragment) - secondsIn(other.fragment),
    );
  }
}
