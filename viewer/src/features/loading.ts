/**
 * Runs a feature's script. It is a classic script, since no module loads from file://, and it hands itself over
 * through its own element, so that nothing is added to the page around the viewer. See `build.mjs`.
 */

import { shared, versions } from "idisc:build";
import type { Delivery } from "../delivery/delivery";
import { type Catalogue, type Language, speak } from "../localisation/translator";
import type { FeatureModule } from "./feature";

type Scripts = Pick<Delivery, "featureScript">;
type Factory = (require: (path: string) => unknown, module: { exports: unknown }) => void;

const modules = new Map<string, Promise<unknown>>();

async function run(name: string, delivery: Scripts): Promise<unknown> {
  const script = await delivery.featureScript(name, versions[name]);
  let factory: Factory | undefined;
  // A server that was upgraded since the page was opened sends a script that does not fit this viewer.
  const defineFeature = (version: string, given: Factory): void => {
    if (version === versions[name]) factory = given;
  };
  await new Promise((resolve) => {
    document.head.append(Object.assign(script, { defineFeature, onload: resolve, onerror: resolve }));
    // An inline script has run by now, and fires no event.
    if (!script.src) resolve(null);
  });
  script.remove();
  if (!factory) throw new Error(`The script of “${name}” is missing, or is of another version of i-Disc.`);
  const module = { exports: {} };
  factory((path) => shared[path], module);
  return module.exports;
}

/** All viewers on a page share one copy. */
function load<Module>(name: string, delivery: Scripts): Promise<Module> {
  const module = modules.get(name) ?? run(name, delivery);
  modules.set(name, module);
  module.catch(() => modules.delete(name));
  return module as Promise<Module>;
}

export const loadFeature = load<FeatureModule>;

/** English comes with the viewer, and stands in for a language whose script cannot be had. */
export async function loadLanguage(language: Language, delivery: Scripts): Promise<void> {
  if (language === "en") return speak(language, []);
  try {
    speak(language, (await load<{ catalogues: Catalogue[] }>(`locale-${language}`, delivery)).catalogues);
  } catch (error) {
    console.error(error);
  }
}
