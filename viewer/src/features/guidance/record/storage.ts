/** Where the record is kept: in the browser, or by a learning platform. */

import type { Portal } from "../../../delivery/delivery";
import { t } from "../messages";
import { BLANK, merge, Newer, parse, type Study, serialise } from "./format";
import { NO_ABSENT_TOPICS, pack, unpack } from "./suspend-data";

export interface RecordStorage {
  /** What a person should know if their record cannot be stored. */
  storageWarning: string | null;
  /** The record, merged with what is kept. */
  read(study: Study): Study;
  write(study: Study): void;
  report?(done: number, total: number): void;
  /** See `ProgressRecord`. */
  moveToTab?(): void;
  remove?(): void;
}

export class BrowserStorage implements RecordStorage {
  storageWarning: string | null = null;
  readonly key: string;
  /** What the storage held when it was last read or written. */
  private stored: string | null = null;
  private frozen = false;
  /** On a shared computer a tab can have a record of its own, which then stands in for the browser's. */
  private inTab = false;

  constructor(key: string) {
    this.key = `idisc:record:${key}`;
    try {
      this.inTab = sessionStorage.getItem(this.key) !== null;
    } catch {
      // Reading will say that nothing can be stored.
    }
  }

  moveToTab(): void {
    this.inTab = true;
    this.remove();
  }

  remove(): void {
    this.stored = null;
    this.frozen = false;
    try {
      this.area.removeItem(this.key);
      this.area.removeItem(this.aside);
    } catch {
      // Then it holds nothing.
    }
    if (this.inTab) this.write(BLANK);
  }

  read(study: Study): Study {
    let text: string | null;
    try {
      text = this.area.getItem(this.key);
    } catch {
      this.storageWarning = t("storageRefused");
      return study;
    }
    if (text === this.stored) return study;
    this.stored = text;
    this.frozen = false;
    // The person has cleared the site's data, and an open tab should not bring it back.
    if (text === null) return BLANK;
    try {
      return merge(study, parse(text));
    } catch (error) {
      this.frozen = error instanceof Newer;
      if (this.frozen) this.storageWarning = t("storageNewer");
      else this.setAside(text);
      return study;
    }
  }

  write(study: Study): void {
    const text = serialise(study);
    if (this.frozen || text === this.stored) return;
    try {
      this.area.setItem(this.key, text);
      if (!study.topics.size && study.erased) this.area.removeItem(this.aside);
      this.stored = text;
      this.storageWarning = null;
    } catch (error) {
      this.storageWarning =
        (error as Error).name === "QuotaExceededError" ? t("storageFull") : t("storageRefused");
    }
  }

  private get area(): Storage {
    return this.inTab ? sessionStorage : localStorage;
  }

  private get aside(): string {
    return this.key.replace("record", "damaged");
  }

  private setAside(text: string): void {
    try {
      this.area.setItem(this.aside, text);
      this.storageWarning = t("storageDamaged");
    } catch {
      this.frozen = true;
      this.storageWarning = t("storageFull");
    }
  }
}

export class PortalStorage implements RecordStorage {
  storageWarning: string | null = null;
  private absentTopics = NO_ABSENT_TOPICS;
  private unread = true;
  private frozen = false;

  /** `ids` are those of the course's topics. */
  constructor(
    private readonly portal: Portal,
    private readonly ids: string[],
  ) {}

  read(study: Study): Study {
    const text = this.unread ? this.portal.read() : "";
    this.unread = false;
    if (!text) return study;
    try {
      const kept = unpack(text, this.ids);
      this.absentTopics = kept.absentTopics;
      return merge(study, kept.study);
    } catch (error) {
      this.frozen = error instanceof Newer;
      this.storageWarning = this.frozen
        ? t("storageNewer")
        : t("portalUnreadable", { reason: (error as Error).message });
      return study;
    }
  }

  write(study: Study): void {
    if (this.frozen) return;
    const text = pack(
      study,
      this.ids,
      study.erased ? NO_ABSENT_TOPICS : this.absentTopics,
      this.portal.capacity,
    );
    if (text !== null && this.portal.write(text)) this.storageWarning = null;
    else this.storageWarning = t(text === null ? "portalFull" : "portalRefused");
  }

  report(done: number, total: number): void {
    if (!this.frozen) this.portal.report(done, total);
  }
}
