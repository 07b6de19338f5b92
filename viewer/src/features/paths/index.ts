/** The paths that a class takes: one page beside the disc, which shows the page's selection too. */

import { html, nothing } from "lit";
import { Memo } from "../../caches";
import type { Theme } from "../../data/types";
import type { Camera } from "../../geometry/camera";
import { blend, type Colouring, PALETTES } from "../../geometry/colours";
import type { Disc } from "../../geometry/disc";
import type { Highlights } from "../../geometry/highlights";
import type { Route } from "../../geometry/marks";
import type { Store } from "../../state/store";
import { captioned } from "../caption";
import type { Feature } from "../feature";
import { colouringBy, scaleOf, shareColour, shareSteps } from "../scale";
import scale from "../scale.css";
import discStyles from "./disc.css";
import { discPath } from "./disc-path";
import { segmentShares } from "./disc-shares";
import charts from "./drawing/charts.css";
import { groupColour } from "./drawing/colours";
import { swatch } from "./drawing/legend";
import { t } from "./messages";
import { Page } from "./page";
import page from "./page.css";
import { openedShares, pathOf } from "./selection";
import { Session } from "./session";
import upload from "./upload/upload.css";
import { students } from "./wording";

/** Under a path, the disc is paler by so much. */
const PALENESS = 0.55;

class PathsFeature implements Feature {
  version = 0;
  private readonly session: Session;
  private readonly page: Page;
  private readonly changes = new Memo<number>();
  private readonly orders = new Memo<number[]>();
  private readonly colours = new Memo<Colouring>();
  private addressed: Session["classId"];

  constructor(private readonly store: Store) {
    const { linkedClass, report } = store.delivery;
    if (!report && !store.paths && linkedClass) store.showPaths({ classId: linkedClass });
    this.session = new Session(store);
    this.page = new Page(this.session);
    this.update();
  }

  get tracing(): boolean {
    return this.path !== null;
  }

  update(): void {
    const { session } = this;
    session.update();
    const { paths, selection, guide } = session.state;
    this.changes.from([paths, selection, guide], () => this.version++);
    if (session.classId !== this.addressed) this.address(session.classId);
  }

  pane(_narrow: boolean, theme: Theme): unknown {
    return this.session.isOpen ? this.page.render(theme) : null;
  }

  /** By the share of the selected students who opened a topic. */
  colouring(disc: Disc, theme: Theme): Colouring | undefined {
    const { paths, selection, guide } = this.session.state;
    if (!paths?.analysis || !guide) return;
    return this.colours.from([disc, theme, paths, selection, guide], () => {
      const shareOf = segmentShares(disc, paths, this.topicOrders, openedShares(paths, selection));
      return colouringBy(disc, theme, (index) => this.paled(shareColour(shareOf(index), theme), theme));
    });
  }

  legend(theme: Theme): unknown {
    if (!this.session.state.paths?.analysis) return null;
    const [opened, drawn] = this.captions();
    return html`<div class="scale-legend paths-scale" style="--strength: ${1 - this.paleness}">
      ${drawn ? html`<p class="paths-drawn">${swatch("line", this.pathColour(theme))} ${drawn}</p>` : nothing}
      <p>${opened}</p>${scaleOf(this.steps(theme))}
    </div>`;
  }

  captioned(picture: OffscreenCanvas, theme: Theme): OffscreenCanvas | undefined {
    const { paths, selection } = this.session.state;
    if (!paths?.analysis) return;
    const [opened, drawn] = this.captions();
    const steps = this.steps(theme).map(([colour, text]): [string, string] => [
      this.paled(colour, theme),
      text,
    ]);
    return captioned(picture, theme, [opened, drawn ?? selection?.label ?? ""], steps);
  }

  route({ disc, theme }: Highlights, camera: Camera): Route {
    const orders = this.topicOrders;
    const path = (this.path ?? []).map((topics) => topics.map((topic) => orders[topic]));
    return discPath(disc, camera, path, this.pathColour(theme), PALETTES[theme].background);
  }

  private get path(): number[][] | null {
    const { paths, selection, guide } = this.session.state;
    return paths?.analysis && guide ? pathOf(paths.analysis, selection) : null;
  }

  private get paleness(): number {
    return this.tracing ? PALENESS : 0;
  }

  private steps(theme: Theme): [colour: string, text: string][] {
    const [zero, ...steps] = shareSteps(theme);
    return [this.session.state.paths?.totals_only ? [shareColour(null, theme), "< 5"] : zero, ...steps];
  }

  private paled(colour: string, theme: Theme): string {
    return blend(colour, PALETTES[theme].background, this.paleness);
  }

  /** What the colours mean, and whose path is drawn. */
  private captions(): [opened: string, drawn: string | null] {
    const { paths, selection } = this.session.state;
    const count = selection?.members.size;
    return [
      t("disc.opened", { selected: Boolean(count), students: students(count || (paths?.n ?? null)) }),
      selection && this.tracing
        ? t("disc.path", {
            name: selection.label,
            central: selection.group !== undefined && !paths?.totals_only,
          })
        : null,
    ];
  }

  /** Each topic's place in the hierarchy, or -1. */
  private get topicOrders(): number[] {
    const { paths, guide } = this.session.state;
    return this.orders.from([paths, guide], () => {
      const orders = new Map(guide?.ids.map((id, order) => [id, order]));
      return paths?.topics.map(({ id }) => orders.get(id) ?? -1) ?? [];
    });
  }

  /** A student's has the colour of their group, if they are in one. */
  private pathColour(theme: Theme): string {
    const { paths, selection } = this.session.state;
    const [student] = selection?.members ?? [];
    const group = selection?.group ?? paths?.analysis?.students[student]?.group ?? null;
    return group === null ? PALETTES[theme].text : groupColour(group, theme);
  }

  /** So that a reload comes back to this page. */
  private address(classId: Session["classId"]): void {
    this.addressed = classId;
    const address = new URL(location.href);
    if (address.pathname !== this.store.delivery.page?.pathname) return;
    address.searchParams.delete("paths");
    if (classId) {
      address.searchParams.set("class", classId);
      address.searchParams.set("paths", "1");
    }
    history.replaceState(null, "", address);
  }
}

export const styles = [scale, discStyles, page, charts, upload];
export const start = (store: Store): Feature => new PathsFeature(store);
