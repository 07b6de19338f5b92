// Compiles the catalogues of ICU messages, src/**/messages/LANGUAGE.json, so that the browser parses none.
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { fileURLToPath } from "node:url";
import MessageFormat from "@messageformat/core";
import compileModule from "@messageformat/core/lib/compile-module.js";

const source = fileURLToPath(new URL("src", import.meta.url));

export const CATALOGUE = /[\\/]messages[\\/]([a-z]+)\.json$/;

/** By language, the paths of its catalogues. */
export const catalogues = () =>
  Object.groupBy(
    readdirSync(source, { recursive: true })
      .map((file) => join(source, file))
      .filter((path) => CATALOGUE.test(path))
      .sort(),
    (path) => CATALOGUE.exec(path)[1],
  );

/** A module whose default export has a string or a function for each message, and the catalogue's folder as `$`. */
export function compile(path) {
  const messages = Object.entries(JSON.parse(readFileSync(path, "utf8")));
  const hasValues = ([, text]) => text.includes("{");
  const format = new MessageFormat(CATALOGUE.exec(path)[1], { returnType: "values" });
  const code = compileModule(format, Object.fromEntries(messages.filter(hasValues)));
  const $ = relative(source, dirname(path)).replaceAll("\\", "/");
  const plain = JSON.stringify({ $, ...Object.fromEntries(messages.filter((entry) => !hasValues(entry))) });
  return code
    .replace('"@messageformat/runtime"', JSON.stringify(join(source, "localisation/runtime.ts")))
    .replace("export default {", () => `export default {...${plain},`);
}

/** A module that exports the compiled `catalogues` at these paths. */
export const gathered = (paths) =>
  [
    ...paths.map((path, at) => `import catalogue${at} from ${JSON.stringify(path)};`),
    `export const catalogues = [${paths.map((_, at) => `catalogue${at}`)}];`,
  ].join("\n");
