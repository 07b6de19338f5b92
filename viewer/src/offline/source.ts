/** The source that answers from an export's parts, each loaded when it is first needed. */

import type { Found, Guide, Lens, Page, Scene, Similar, Source, Topic } from "../data/types";
import { Details } from "./details";
import { choose, offering } from "./lenses";
import type { Match } from "./matcher";
import { kept, type Parts } from "./parts";
import { unpackScene } from "./scenes";
import { Search } from "./search";
import { Similarity } from "./similarity";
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
import { Tree } from "./tree";

export class PackedSource implements Source {
  private readonly overview = kept(async (lens: number): Promise<Overview> => {
    const part = await this.parts.json<Overview>(`lens-${lens}`);
    return { ...part, map: offering(this.index.lenses, part.map) };
  });
  private readonly tree = kept(async (lens: number) => {
    const tables = await Promise.all([
      this.parts.json<PackedTree>(`tree-${lens}`),
      this.parts.json<string[]>("ids"),
      this.parts.json<Wording>(`wording-${this.firstInLanguage(lens)}`),
    ]);
    return new Tree(...tables);
  });
  private readonly details = kept(async (lens: number) => {
    const tables = await Promise.all([this.tree(lens), this.parts.json<Associations>("associations")]);
    return new Details(...tables);
  });
  private readonly searcher = kept(
    async (part: string) => new Search(await this.parts.json(part), this.matcher),
  );
  private readonly similarity = kept(async (part: string) => new Similarity(await this.parts.json(part)));

  constructor(
    private readonly index: Index,
    private readonly parts: Parts,
    private readonly matcher: (names: string[]) => Match,
    readonly link: (href: string) => string,
  ) {}

  async scene(root: string | null, wish: Lens): Promise<Scene> {
    const lens = choose(this.index.lenses, wish);
    const packed = await this.packedScene(root, lens);
    const overview = await this.overview(lens);
    return unpackScene(overview, packed, packed === overview.scene ? null : await this.tree(lens));
  }

  async topic(id: string, wish: Lens, page: Page): Promise<Topic> {
    const lens = choose(this.index.lenses, wish);
    const [tree, details] = await Promise.all([this.tree(lens), this.details(lens)]);
    const order = tree.find(id);
    const [holding, names] = await Promise.all([
      this.entry<Holding>("holdings", tree.topics[order]),
      this.entry<string[]>(`names-${this.firstInLanguage(lens)}`, tree.topics[order]),
    ]);
    return details.reply(order, page, holding, names);
  }

  async search(pattern: string, root: string | null, wish: Lens, page: Page): Promise<Found> {
    const lens = choose(this.index.lenses, wish);
    const [search, tree, scene, overview] = await Promise.all([
      this.searcher("searched"),
      this.tree(lens),
      this.packedScene(root, lens),
      this.overview(lens),
    ]);
    const drawn = summed(scene.orders).filter((order) => order >= 0);
    const end = scene === overview.scene ? Infinity : drawn[0] + tree.sizes[drawn[0]];
    return search.reply(pattern, tree, drawn, end, page);
  }

  async guide(wish: Lens): Promise<Guide> {
    const lens = choose(this.index.lenses, wish);
    const [tree, { map }] = await Promise.all([this.tree(lens), this.overview(lens)]);
    return tree.guide(map.prerequisites);
  }

  async similar(id: string, wish: Lens): Promise<Similar> {
    const tree = await this.tree(choose(this.index.lenses, wish));
    const topic = tree.topics[tree.find(id)];
    if (topic < 0) return { results: [], different: null, nodes: [], edges: [] };
    return (await this.similarity("bags")).reply(tree, topic);
  }

  /** A topic with nothing below it has no scene of its own. Should an address ask for one, its parent's serves. */
  private async packedScene(root: string | null, lens: number): Promise<PackedScene> {
    const { scene, firsts } = await this.overview(lens);
    if (!root) return scene;
    const tree = await this.tree(lens);
    const asked = tree.find(root);
    const order = tree.sizes[asked] > 1 ? asked : tree.parents[asked];
    if (order < 0) return scene;
    const part = firsts.findLastIndex((first) => first <= order);
    return (await this.parts.json<Record<number, PackedScene>>(`scenes-${lens}-${part}`))[order];
  }

  private async entry<Entry>(table: string, topic: number): Promise<Entry | null> {
    if (topic < 0) return null;
    const size = this.index.topicsInPart;
    return (await this.parts.json<Entry[]>(`${table}-${Math.floor(topic / size)}`))[topic % size];
  }

  private firstInLanguage(lens: number): number {
    const { lenses } = this.index;
    return lenses.findIndex(({ lang }) => lang === lenses[lens].lang);
  }
}
