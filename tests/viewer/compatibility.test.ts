/** What earlier releases left in browsers, files and portals. See tests/compatibility/stored/README.md. */

import { readdirSync, readFileSync } from "node:fs";
import { goals, parse } from "../../viewer/src/features/guidance/record/format";
import { unpack } from "../../viewer/src/features/guidance/record/suspend-data";
import { Recent } from "../../viewer/src/state/recent";

const STORED = new URL("../compatibility/stored/", import.meta.url);
const releases = readdirSync(STORED, { withFileTypes: true }).flatMap((each) =>
  each.isDirectory() ? each.name : [],
);

afterEach(() => vi.unstubAllGlobals());

describe.each(releases)("release %s", (release) => {
  const read = (name: string) => readFileSync(new URL(`${release}/${name}`, STORED), "utf8").trim();

  test("an exported record opens whole", () => {
    const record = parse(read("record.json"));
    expect([record.map, record.guidance.on, goals(record)]).toEqual(["light", false, ["lenses"]]);
    expect(Object.fromEntries(record.topics)).toMatchObject({
      rays: { at: 1700000001000, done: true },
      mirrors: { at: 1700000002000, done: false, opened: [7], share: 0.5 },
    });
  });

  test("a portal's suspend data opens whole", () => {
    const { study } = unpack(read("suspend-data.txt"), ["light", "rays", "mirrors", "lenses"]);
    expect([study.guidance.on, goals(study)]).toEqual([false, ["lenses"]]);
    expect([...study.topics.keys()].sort()).toEqual(["mirrors", "rays"]);
    expect(study.topics.get("rays")?.done).toBe(true);
    expect(study.topics.get("mirrors")).toMatchObject({ done: false, opened: [7] });
    expect(study.topics.get("mirrors")?.share).toBeCloseTo(0.5, 1);
  });

  test("the recent visits are still listed", () => {
    const stored = JSON.parse(read("recent-visits.json"));
    vi.stubGlobal("localStorage", { getItem: (key: string) => stored[key] ?? null });
    expect(new Recent("light", () => {}).visits).toEqual([
      { id: null, text: "mirr" },
      { id: "rays", text: "Rays" },
    ]);
  });
});
