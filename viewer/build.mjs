// Bundles each file in src/entries/ into the Python package, as a classic script, which also runs from file://.
import { appendFileSync, readdirSync, readFileSync } from "node:fs";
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

const { metafile } = await build({
  absWorkingDir: here,
  metafile: true,
  entryPoints: readdirSync(entries).map((name) => join(entries, name)),
  outdir,
  bundle: true,
  minify: true,
  format: "iife",
  target: "es2022",
  legalComments: "none",
  plugins: [styleSheets],
  logLevel: "warning",
});

// The libraries' licences ask to travel with their code, and a bundle also goes into every export.
for (const [bundle, { inputs }] of Object.entries(metafile.outputs)) {
  const folders = Object.keys(inputs).flatMap(
    (input) => input.match(/^.*node_modules\/(@[^/]+\/)?[^/]+/)?.[0] ?? [],
  );
  const holders = new Map();
  for (const folder of new Set(folders.sort())) {
    const file = readdirSync(join(here, folder)).find((name) => /^licen[cs]e/i.test(name));
    if (!file) continue;
    const text = readFileSync(join(here, folder, file), "utf8")
      .replace(/\/\*|\*\//g, "")
      .trim();
    holders.set(text, [...(holders.get(text) ?? []), folder.split("node_modules/").at(-1)]);
  }
  for (const [text, names] of holders)
    appendFileSync(join(here, bundle), `/*! ${names.join(", ")}\n${text}\n*/\n`);
}
