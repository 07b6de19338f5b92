// Bundles each file in src/entries/ into the Python package, as a classic script, which also runs from file://.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build, transform } from "esbuild";

const here = fileURLToPath(new URL(".", import.meta.url));
const entries = join(here, "src/entries");
const outdir = join(here, "../server/idisc/web/static/bundle");

/** Style sheets are imported as minified text, to be adopted by a shadow root. */
const styleSheets = {
  name: "style-sheets",
  setup(bundler) {
    bundler.onLoad({ filter: /\.css$/ }, async ({ path }) => {
      const { code } = await transform(readFileSync(path, "utf8"), { loader: "css", minify: true });
      return { contents: code, loader: "text" };
    });
  },
};

await build({
  entryPoints: readdirSync(entries).map((name) => join(entries, name)),
  outdir,
  bundle: true,
  minify: true,
  format: "iife",
  target: "es2022",
  legalComments: "eof",
  plugins: [styleSheets],
  logLevel: "warning",
});
