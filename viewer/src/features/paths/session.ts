/** What the page shows: a class's paths under some settings, and the selection among them. */

import type {
  ClassInfo,
  ClassList,
  Guide,
  ImportedLog,
  LogReading,
  Paths,
  ReportSetting,
} from "../../data/types";
import { explained } from "../../localisation/errors";
import type { Store } from "../../state/store";
import { InstructorClient } from "../instructor-client";
import type { Chart, Target } from "./drawing/figure";
import { t } from "./messages";
import { ofGroup, ofStudents, ofTopics, type Selection, topicsAt } from "./selection";
import { list, quoted } from "./wording";

/** The instructor's, by which days and weeks begin. */
export const ZONE = Intl.DateTimeFormat().resolvedOptions().timeZone;

/** What is left out is the server's to choose. */
export type Settings = Partial<ReportSetting & { earlier: string }>;

interface State {
  paths: Paths | null;
  /** As asked for, and as `paths` was made. They differ while new paths are on their way. */
  settings: Settings;
  applied: Settings;
  /** How its log was read, if it came from one. */
  reading: LogReading | null;
  classes: ClassInfo[];
  selection: Selection | null;
  /** The hierarchy, by which topics are found on a disc that folds them away. */
  guide: Guide | null;
  busy: boolean;
  failure: string | null;
}

export class Session {
  readonly state: State;
  /** Null in a report. */
  readonly client: InstructorClient | null;
  /** Undefined while the page is closed, and null while it asks for a log. */
  classId: string | null | undefined;
  private requests = 0;
  private topics: readonly string[] = [];
  private hierarchy: unknown;

  constructor(readonly store: Store) {
    const { server, recording, report } = store.delivery;
    this.client =
      server && recording?.instructor ? new InstructorClient(server, recording.instructor, "classes") : null;
    this.state = store.observe<State>({
      paths: null,
      settings: report?.settings[0] ?? {},
      applied: report?.settings[0] ?? {},
      reading: report?.reading ?? null,
      classes: [],
      selection: null,
      guide: null,
      busy: false,
      failure: null,
    });
    if (report) void this.load();
  }

  get isOpen(): boolean {
    return Boolean(this.store.delivery.report || this.store.paths);
  }

  /** Undefined in a report. */
  get info(): ClassInfo | undefined {
    return this.state.classes.find(({ id }) => id === this.classId);
  }

  /** Catch up with the store. */
  update(): void {
    const { store, state } = this;
    if (this.client && store.paths?.classId !== this.classId) this.open(store.paths?.classId);
    if (!this.isOpen) return;
    // The details are new with each revision and arrangement of the map.
    if (store.details !== this.hierarchy) void this.findHierarchy();
    if (store.view.topics === this.topics || !state.guide || !state.paths) return;
    this.topics = store.view.topics;
    if (this.topics.length) state.selection = this.ofDisc(state.paths, state.guide);
    else if (state.selection?.topics) state.selection = null;
  }

  /** The charts stay until the new ones have come. */
  async load(changes: Settings = {}): Promise<void> {
    const { state } = this;
    const request = ++this.requests;
    const settings = { ...state.settings, ...changes };
    Object.assign(state, { settings, busy: true, failure: null });
    const reply = await this.ask(settings).catch((error) => explained(error));
    if (request !== this.requests) return;
    state.busy = false;
    if (typeof reply === "string") {
      Object.assign(state, { failure: reply, settings: state.applied });
      return;
    }
    // Students have other numbers now.
    Object.assign(state, { paths: reply, applied: settings, selection: null });
    this.topics = [];
  }

  select(selection: Selection | null): void {
    if (this.store.view.topics.length) this.store.deselectAll();
    this.topics = this.store.view.topics;
    this.state.selection = selection;
  }

  /** Selects a group or, if it is selected, nothing. */
  toggleGroup(group: number): void {
    const { paths, selection } = this.state;
    this.select(paths?.analysis && selection?.group !== group ? ofGroup(paths.analysis, group) : null);
  }

  /** What is clicked, dragged over or entered in a chart. */
  readonly choose = (targets: Target[], { title }: Chart, adding: boolean): void => {
    const { paths, selection } = this.state;
    if (!paths?.analysis) return;
    const { groups } = paths.analysis;
    const [first] = targets;
    const topics = targets.flatMap(({ topic }) => topic ?? []);
    const isSingle = targets.length === 1 && !(adding && selection);
    const students = targets.flatMap(({ students, group }) => students ?? groups[group ?? -1]?.members ?? []);
    const label = isSingle ? first.label : t("selection.in", { title });
    if (isSingle && first.group !== undefined) {
      this.toggleGroup(first.group);
    } else if (topics.length === 1) {
      void this.store.visit(paths.topics[topics[0]].id, adding);
    } else if (topics.length) {
      this.select(ofTopics(paths, t("selection.topics", { count: topics.length }), topics));
    } else if (students.length) {
      const isAgain = isSingle && selection?.label === label;
      this.select(
        isAgain ? null : ofStudents(label, [...students, ...(adding ? (selection?.members ?? []) : [])]),
      );
    } else if (!adding && !targets.length) {
      this.select(null);
    }
  };

  private ofDisc(paths: Paths, guide: Guide): Selection {
    const names = this.store.locked.map(({ name }) => quoted(name));
    const topics = new Set(this.topics.flatMap((id) => topicsAt(paths.topics, guide, id)));
    const [only] = topics;
    const label =
      names.length > 1
        ? t("selection.openedAny", { names: list(names) })
        : t(topics.size > 1 ? "selection.openedWithin" : "selection.opened", {
            name: topics.size === 1 ? quoted(paths.topics[only].name) : (names[0] ?? "…"),
          });
    return ofTopics(paths, label, [...topics]);
  }

  private async findHierarchy(): Promise<void> {
    const { details, delivery, presentation } = this.store;
    this.hierarchy = details;
    const guide = await delivery.source
      .guide(presentation)
      .catch((error) => this.store.notify(explained(error)));
    if (details === this.hierarchy) this.state.guide = guide ?? null;
  }

  private open(classId: Session["classId"]): void {
    this.classId = classId;
    this.requests++;
    Object.assign(this.state, {
      paths: null,
      settings: {},
      applied: {},
      reading: null,
      selection: null,
      busy: false,
      failure: null,
    });
    if (classId) void this.load();
  }

  private async ask({ interval, sections, earlier }: Settings): Promise<Paths> {
    const { report } = this.store.delivery;
    if (report) return report.paths({ interval, sections } as ReportSetting);
    const client = this.client as InstructorClient;
    const query = { interval, sections: sections ? 1 : null, earlier, zone: ZONE };
    const asked = client.get<Paths>(`/${this.classId}/paths`, query);
    return (await Promise.all([asked, this.state.paths ?? this.describe(client)]))[0];
  }

  private async describe(client: InstructorClient): Promise<void> {
    const { classId } = this;
    const { classes } = await client.get<ClassList>("");
    const isImported = classes.find(({ id }) => id === classId)?.kind === "imported";
    const reading = isImported ? (await client.get<ImportedLog>(`/${classId}/import`)).reading : null;
    if (classId === this.classId) Object.assign(this.state, { classes, reading });
  }
}
