import { fileURLToPath } from "node:url";
import { CATALOGUE, compile } from "./catalogues.mjs";

/** Under another suffix, or Vite would take the compiled catalogue for JSON. */
const messages = {
  name: "messages",
  enforce: "pre",
  async resolveId(path, importer) {
    const found = path.endsWith(".json") && (await this.resolve(path, importer));
    return found && CATALOGUE.test(found.id) ? `${found.id}.compiled.js` : null;
  },
  load: (id) => (id.endsWith(".compiled.js") ? compile(id.slice(0, -".compiled.js".length)) : null),
};

// The tests lie outside this folder, from where they could not find vitest: hence its globals.
export default {
  root: fileURLToPath(new URL("..", import.meta.url)),
  cacheDir: fileURLToPath(new URL("node_modules/.vite", import.meta.url)),
  plugins: [messages],
  test: { include: ["tests/viewer/**/*.test.ts"], globals: true },
};
