/** A student's part in a class: joining it, what is then recorded, and following the instructor. */

import { html, nothing } from "lit";
import { ref } from "lit/directives/ref.js";
import type { Topic } from "../../data/types";
import type { Delivery } from "../../delivery/delivery";
import { watchLead } from "../../live/feeds";
import { explained } from "../../localisation/errors";
import type { Store } from "../../state/store";
import type { Each, Feature } from "../feature";
import { Actions } from "./actions";
import { client } from "./client";
import { Enrolment } from "./enrolment";
import { Following } from "./following";
import style from "./membership.css";
import { t } from "./messages";
import { takeSecret } from "./personal-link";
import { Answers } from "./storage/answers";
import { VainSearches } from "./vain-searches";
import { ClassDialog } from "./views/class-dialog";
import { Question } from "./views/question";

const PEOPLE =
  "M7.5 9.5a2.8 2.8 0 1 0 0-5.6 2.8 2.8 0 0 0 0 5.6zM2.5 16.5c0-2.9 2.2-4.5 5-4.5s5 1.6 5 4.5M13 4.3a2.7 2.7 0 0 1 0 5M15 12.4c1.6.7 2.5 2 2.5 4.1";
const FLAG = "M5 17.5V3.5h10.5L13 7l2.5 3.5H5";

const icon = (path: string): unknown =>
  html`<svg class="icon" viewBox="0 0 20 20" aria-hidden="true"><path d=${path}></path></svg>`;

/** The topic in the address of a page that is loaded again was selected before, perhaps by the instructor. */
const isRevisit = (): boolean =>
  (performance.getEntriesByType("navigation") as PerformanceNavigationTiming[]).some(
    ({ type }) => type !== "navigate",
  );

class Membership implements Feature {
  private readonly enrolment: Enrolment;
  private readonly actions: Actions;
  private readonly searches: VainSearches;
  private readonly following: Following;
  private readonly question: Question;
  private readonly classDialog: ClassDialog;
  private readonly stop = new AbortController();
  private stopFollowing: (() => void) | null = null;
  private button: HTMLElement | undefined;
  /** Whether the student has pressed the tool, and waits for the question. */
  private isAwaiting = false;

  constructor(
    private readonly store: Store,
    each: Each,
    answers: Answers,
    classId: string,
  ) {
    const record = () => each((feature) => feature.record).find(Boolean);
    const server = store.delivery.server as NonNullable<Delivery["server"]>;
    const enrolment = new Enrolment(store, classId, answers, client(server, classId), record);
    this.enrolment = enrolment;
    this.actions = new Actions(store, (action, id) => enrolment.tell(action, [id]));
    this.searches = new VainSearches(store, (text) => enrolment.tellSearch(text));
    this.following = new Following(store);
    this.question = new Question(store, enrolment, (isNew) => this.answered(isNew));
    this.classDialog = new ClassDialog(store, enrolment, () => this.focusTool());
    this.listen();
    if (isRevisit()) this.actions.update(false);
    this.searches.update(false);
  }

  get copiesRecord(): boolean {
    return Boolean(this.enrolment.joined);
  }

  update(): void {
    const { enrolment, following } = this;
    enrolment.update();
    this.classDialog.update();
    if (Boolean(enrolment.joined) !== Boolean(this.stopFollowing)) this.switchFeed();
    following.update();
    const isOwn = Boolean(enrolment.joined) && !following.isShowing;
    this.actions.update(isOwn);
    this.searches.update(isOwn);
    if (this.isAwaiting) this.leadToQuestion();
  }

  tool(): unknown {
    const { joined, state } = this.enrolment;
    const label = t(joined ? "yourClass" : "class");
    const press = (): void => {
      this.isAwaiting = !joined;
      if (joined) this.classDialog.open();
      else if (state.invitation) this.leadToQuestion();
      else this.enrolment.ask();
    };
    return html`<button class="tool for-membership ${joined ? "joined" : ""}" title=${label} aria-label=${label}
      aria-haspopup=${joined ? "dialog" : nothing} ${ref(this.rendered)} @click=${press}>${icon(PEOPLE)}<span>${label}</span></button>`;
  }

  notice(): unknown {
    const { lead, on } = this.following.state;
    return [
      this.question.render(),
      lead
        ? html`<p class="message following ${on ? "on" : ""}"><span>${t(on ? "following" : "leading")}</span>
            <button class="small" @click=${() => this.following.switch(!on)}>${t(on ? "stopFollowing" : "follow")}</button></p>`
        : nothing,
    ];
  }

  dialog(): unknown {
    return this.classDialog.render();
  }

  /** Whoever sits down at another's browser should notice before they are recorded as that one. */
  mapSection(): unknown {
    const { enrolment } = this;
    if (!enrolment.joined?.secret || enrolment.answers.inTab) return nothing;
    const another = (): void => {
      this.isAwaiting = true;
      enrolment.beginAsAnother();
    };
    return html`<p class="soft member">${t.parts("youAre", { pseudonym: html`<b>${enrolment.joined.member.pseudonym}</b>` })}
      <button class="text" @click=${another}>${t("notYou")}</button></p>`;
  }

  topicSection(topic: Topic): unknown {
    if (!this.store.view.topics.includes(topic.id)) return nothing;
    const button = this.stuckButton(topic);
    if (button === nothing) return nothing;
    return html`<div class="stuck-row">${button}<span class="soft" role="status">${this.isStuck(topic) ? t("stuckSeen") : nothing}</span></div>`;
  }

  paneFooter(topic: Topic): unknown {
    return this.stuckButton(topic);
  }

  linkOpened({ id }: Topic): void {
    this.actions.opened(id);
  }

  readingBegun({ id }: Topic): void {
    this.actions.opened(id);
  }

  marked(ids: string[], done: boolean): void {
    this.enrolment.tell(done ? "done" : "undone", ids);
  }

  close(): void {
    this.stop.abort();
    this.stopFollowing?.();
    this.actions.close();
    this.searches.settle();
    this.enrolment.close();
  }

  private readonly rendered = (element?: Element): void => {
    this.button = element as HTMLElement | undefined;
  };

  private isStuck({ id }: Topic): boolean {
    return this.enrolment.joined?.member.stuck.includes(id) ?? false;
  }

  private stuckButton(topic: Topic): unknown {
    if (!this.enrolment.joined || topic.kind !== "topic") return nothing;
    const isStuck = this.isStuck(topic);
    const label = t(isStuck ? "unstuck" : "stuck");
    return html`<button class="small stuck ${isStuck ? "on" : ""}" title=${t(isStuck ? "stuckSeen" : "stuckAbout")}
      @click=${() => this.enrolment.tell(isStuck ? "unstuck" : "stuck", [topic.id])}>${icon(FLAG)}<span>${label}</span></button>`;
  }

  private listen(): void {
    const { enrolment, store } = this;
    const { signal } = this.stop;
    const readLink = (): void => {
      const secret = takeSecret(store);
      if (secret) enrolment.ask(secret);
    };
    const shownOrHidden = (): void => {
      if (document.hidden) this.searches.settle();
      enrolment.sendNow(!document.hidden);
    };
    readLink();
    addEventListener("hashchange", readLink, { signal });
    addEventListener(
      "storage",
      ({ key }) => (key === null || key === enrolment.answers.key) && enrolment.reread(),
      { signal },
    );
    addEventListener("online", () => enrolment.sendNow(), { signal });
    document.addEventListener("visibilitychange", shownOrHidden, { signal });
  }

  /** Only a member listens for the instructor. */
  private switchFeed(): void {
    const { enrolment, following } = this;
    const live = enrolment.joined && this.store.delivery.live?.();
    this.stopFollowing?.();
    following.hear(null);
    this.stopFollowing = live
      ? watchLead(
          live,
          enrolment.classId,
          (lead) => following.hear(lead),
          (error) => error?.code === "no-such-class" && enrolment.sendNow(true),
        )
      : null;
  }

  private leadToQuestion(): void {
    const { invitation, news, trouble } = this.enrolment.state;
    if (!invitation && !news && !trouble) return;
    this.isAwaiting = false;
    if (trouble && !invitation && !news) this.store.notify(explained(trouble));
    const root = this.button?.getRootNode() as ShadowRoot | undefined;
    requestAnimationFrame(() =>
      root?.querySelector<HTMLElement>(".invitation .question")?.focus({ preventScroll: true }),
    );
  }

  /** Somebody whom the browser will forget needs their personal link. */
  private answered(isNew: boolean): void {
    const { joined, answers } = this.enrolment;
    this.focusTool();
    if (isNew && joined?.secret && (answers.inTab || !answers.storage.isLasting)) this.classDialog.open();
  }

  /** The keyboard needs a place when the question or the dialog has gone. */
  private focusTool(): void {
    this.button?.focus({ preventScroll: true });
  }
}

export const styles = [style];

export function start(store: Store, each: Each): Feature {
  const { linkedClass, recording } = store.delivery;
  const answers = new Answers(store.key);
  const classId = linkedClass || (recording?.student && recording.course) || answers.latest;
  return classId ? new Membership(store, each, answers, classId) : {};
}
