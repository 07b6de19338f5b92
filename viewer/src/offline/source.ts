/** The source that answers from an export's parts, each loaded when it is first needed. */

import type {
  Found,
  Guide,
  Page,
  Presentation,
  Pulls,
  Readings,
  Scene,
  Similar,
  Source,
  TextFound,
  Topic,
} from "../data/types";
import { kept, type Parts } from "./parts";
import { choose, offering } from "./presentations";
import { Details } from "./queries/details";
import { Search } from "./queries/search";
import type { Match } from "./queries/search-worker-client";
import { Similarity } from "./queries/similarity";
import { Tree } from "./queries/tree";
import { unpackScene } from "./scenes";
import {
  type Associations,
  type Holding,
  type Index,
  type Overview,
  type PackedScene,
  type PackedTree,
  summed,
  type Wording,
} from "./tables";
import type { TextTable } from "./text/table";
import { TextSearch } from "./text/text-search";

const MOST_POLES = 8;

export class PackedSource implements Source {
  private readonly overview = kept(async (presentation: number): Promise<Overview> => {
    const part = await this.parts.json<Overview>(`presentation-${presentation}`);
    return { ...part, map: offering(this.index.presentations, part.map) };
  });
  private readonly tree = kept(async (presentation: number) => {
    const tables = await Promise.all([
      this.parts.json<PackedTree>(`tree-${presentation}`),
      this.parts.json<string[]>("ids"),
      this.parts.json<Wording>(`wording-${this.firstInLanguage(presentation)}`),
    ]);
    return new Tree(...tables);
  });
  private readonly details = kept(async (presentation: number) => {
    const tables = await Promise.all([
      this.tree(presentation),
      this.parts.json<Associations>("associations"),
    ]);
    return new Details(...tables);
  });
  private readonly searcher = kept(
    async (part: string) => new Search(await this.parts.json(part), this.matcher),
  );
  private readonly textSearch = kept(async (part: string) => {
    const tables = await Promise.all([
      this.parts.json<TextTable>(part),
      this.parts.json<string[][]>("searched"),
    ]);
    return TextSearch.of(...tables, this.matcher);
  });
  private readonly similarity = kept(async (part: string) => new Similarity(await this.parts.json(part)));

  constructor(
    private readonly index: Index,
    private readonly parts: Parts,
    private readonly matcher: (names: string[]) => Match,
    readonly link: (href: string) => string,
  ) {}

  async scene(root: string | null, wish: Presentation): Promise<Scene> {
    const presentation = choose(this.index.presentations, wish);
    const packed = await this.packedScene(root, presentation);
    const overview = await this.overview(presentation);
    return unpackScene(overview, packed, packed === overview.scene ? null : await this.tree(presentation));
  }

  async topic(id: string, wish: Presentation, page: Page): Promise<Topic> {
    const presentation = choose(this.index.presentations, wish);
    const [tree, details] = await Promise.all([this.tree(presentation), this.details(presentation)]);
    const order = tree.find(id);
    const [holding, names] = await Promise.all([
      this.entry<Holding>("holdings", tree.topics[order]),
      this.entry<string[]>(`names-${this.firstInLanguage(presentation)}`, tree.topics[order]),
    ]);
    return details.reply(order, page, holding, names);
  }

  async search(pattern: string, root: string | null, wish: Presentation, page: Page): Promise<Found> {
    const presentation = choose(this.index.presentations, wish);
    const [search, tree, scene, overview] = await Promise.all([
      this.searcher("searched"),
      this.tree(presentation),
      this.packedScene(root, presentation),
      this.overview(presentation),
    ]);
    const drawn = summed(scene.orders).filter((order) => order >= 0);
    const end = scene === overview.scene ? Infinity : drawn[0] + tree.sizes[drawn[0]];
    return search.reply(pattern, tree, drawn, end, page);
  }

  async find(query: string, wish: Presentation, page: Page): Promise<TextFound> {
    const tree = this.tree(choose(this.index.presentations, wish));
    const [search, arranged] = await Promise.all([this.textSearch("text"), tree]);
    return search.reply(query, arranged, page);
  }

  async guide(wish: Presentation): Promise<Guide> {
    const presentation = choose(this.index.presentations, wish);
    const [tree, { map }] = await Promise.all([this.tree(presentation), this.overview(presentation)]);
    return tree.guide(map.prerequisites);
  }

  readings(): Promise<Readings> {
    return this.parts.json("readings");
  }

  async similar(id: string, wish: Presentation): Promise<Similar> {
    const tree = await this.tree(choose(this.index.presentations, wish));
    const topic = tree.topics[tree.find(id)];
    if (topic < 0) return { results: [], different: null, nodes: [], edges: [] };
    return (await this.similarity("bags")).reply(tree, topic);
  }

  async pulls(ids: readonly string[], wish: Presentation): Promise<Pulls> {
    const tree = await this.tree(choose(this.index.presentations, wish));
    const topics = [...new Set(ids)].slice(-MOST_POLES).map((id) => tree.topics[tree.find(id)]);
    return (await this.similarity("bags")).pulls(
      tree,
      topics.filter((topic) => topic >= 0),
    );
  }

  /** A topic with nothing below it has no scene of its own. Should an address ask for one, its parent's serves. */
  private async packedScene(root: string | null, presentation: number): Promise<PackedScene> {
    const { scene, firsts } = await this.overview(presentation);
    if (!root) return scene;
    const tree = await this.tree(presentation);
    const asked = tree.find(root);
    const order = tree.sizes[asked] > 1 ? asked : tree.parents[asked];
    if (order < 0) return scene;
    const part = firsts.findLastIndex((first) => first <= order);
    return (await this.parts.json<Record<number, PackedScene>>(`scenes-${presentation}-${part}`))[order];
  }

  private async entry<Entry>(table: string, topic: number): Promise<Entry | null> {
    if (topic < 0) return null;
    const size = this.index.topicsInPart;
    return (await this.parts.json<Entry[]>(`${table}-${Math.floor(topic / size)}`))[topic % size];
  }

  private firstInLanguage(presentation: number): number {
    const { presentations } = this.index;
    return presentations.findIndex(({ lang }) => lang === presentations[presentation].lang);
  }
}
