import type { FeatureModule } from "../../../viewer/src/features/feature";
import { Features } from "../../../viewer/src/features/features";
import type { Store } from "../../../viewer/src/state/store";

const tick = () => new Promise((resolve) => setTimeout(resolve));
const moduleOf = (name: string): FeatureModule => ({ styles: [], start: () => ({ mapSection: () => name }) });

function viewer(needed: string[], loader = async (name: string) => moduleOf(name)) {
  const store = { observe: (fields: object) => fields, notify: vi.fn() };
  const registry = ["Reader", "Editor"].map((name) => ({
    name,
    title: () => name,
    needed: () => needed.includes(name),
  }));
  const load = vi.fn(loader);
  const features = new Features(store as unknown as Store, registry, load);
  const sections = async () => {
    features.update();
    await tick();
    return features.each((feature) => feature.mapSection?.());
  };
  return { features, load, sections, notify: store.notify };
}

test("a feature is loaded once, when it is first needed, and shown in the registry's order", async () => {
  const needed = ["Editor"];
  const { features, load, sections } = viewer(needed);
  expect(await sections()).toEqual(["Editor"]);
  const { version } = features;
  needed.push("Reader");
  expect(await sections()).toEqual(["Reader", "Editor"]);
  expect(load.mock.calls.flat()).toEqual(["Editor", "Reader"]);
  expect(features.version).not.toBe(version);
});

test.each([
  ["load", () => Promise.reject(new Error("offline"))],
  ["start", async () => ({ styles: [], start: () => JSON.parse("") })],
])("a feature that fails to %s is reported once, and the others run", async (_, broken) => {
  vi.spyOn(console, "error").mockImplementation(() => {});
  const { sections, notify } = viewer(["Reader", "Editor"], async (name) =>
    name === "Reader" ? broken() : moduleOf(name),
  );
  await sections();
  expect(await sections()).toEqual(["Editor"]);
  expect(notify.mock.calls).toEqual([[expect.stringMatching(/^Reader could not be loaded/)]]);
});

test("a feature that arrives after its viewer has gone is not started", async () => {
  const { features, sections } = viewer(["Reader"]);
  const shown = sections();
  features.close();
  expect(await shown).toEqual([]);
});
