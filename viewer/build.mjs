// Bundles each file in src/entries/, each folder in src/features/ and each translation into the Python package. All
// are classic scripts, which also run from file://. A feature takes the modules that the element has from the main
// script, and a translation is loaded as a feature is.
import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join, relative } from "node:path";
import { fileURLToPath } from "node:url";
import { build, transform } from "esbuild";
import { CATALOGUE, catalogues, compile, gathered } from "./catalogues.mjs";
import { framePage, pdfData, pdfDataLicences } from "./frames.mjs";
import { unusedVtk } from "./unused-vtk.mjs";

const here = fileURLToPath(new URL(".", import.meta.url));
const outdir = join(here, "../server/idisc/web/static/bundle");

/** The paths of the modules that features take from the main script, and a digest of each feature. */
const shared = new Set();
const versions = {};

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

const { en: _, ...translations } = catalogues();

/**
 * The feature that brings a catalogue along, or null for one in a language's script. That script comes before the
 * first picture, so it has the words of no feature but guidance, which every map needs.
 */
const featureOf = (file) => /[\\/]src[\\/]features[\\/](?!guidance)([^\\/]+)[\\/]/.exec(file)?.[1] ?? null;

/** "idisc:feature/NAME" is a feature with its translations. */
const features = {
  name: "features",
  setup(bundler) {
    bundler.onResolve({ filter: /^idisc:feature\// }, ({ path }) => ({ path, namespace: "feature" }));
    bundler.onLoad({ filter: /./, namespace: "feature" }, ({ path }) => {
      const name = basename(path);
      const files = Object.values(translations)
        .flat()
        .filter((file) => featureOf(file) === name);
      const lines = files.map(
        (file, at) =>
          `import words${at} from ${JSON.stringify(file)}; addCatalogues("${basename(file, ".json")}", [words${at}]);`,
      );
      lines.push('import { addCatalogues } from "./src/localisation/translator";');
      lines.push(`export * from "./src/features/${name}/index";`);
      return { contents: lines.join("\n"), resolveDir: here };
    });
  },
};

/** "idisc:catalogues/de" gives a language's catalogues, and "idisc:catalogues" those that a picture can need. */
const messages = {
  name: "messages",
  setup(bundler) {
    bundler.onLoad({ filter: CATALOGUE }, ({ path }) => ({ contents: compile(path) }));
    bundler.onResolve({ filter: /^idisc:catalogues/ }, ({ path }) => ({ path, namespace: "catalogues" }));
    bundler.onLoad({ filter: /./, namespace: "catalogues" }, ({ path }) => {
      const [, language, part] = path.split("/");
      const inPictures = (file) => /[\\/]src[\\/](geometry|localisation)[\\/]/.test(file);
      const tags = Object.keys(translations);
      const byLanguage = [
        ...tags.map((tag) => `import { catalogues as ${tag} } from "idisc:catalogues/${tag}/pictures";`),
        `export default { en: [], ${tags} };`,
      ];
      const contents = language
        ? gathered(translations[language].filter((file) => (part ? inPictures(file) : !featureOf(file))))
        : byLanguage.join("\n");
      return { contents, resolveDir: here };
    });
  },
};

/** Tells src/features/loading.ts what the features built so far need. */
const buildFacts = {
  name: "build-facts",
  setup(bundler) {
    bundler.onResolve({ filter: /^idisc:build$/ }, () => ({ path: "build", namespace: "idisc" }));
    bundler.onLoad({ filter: /./, namespace: "idisc" }, () => {
      const paths = [...shared].sort();
      const lines = [
        ...paths.map((path, at) => `import * as module${at} from "./${path}";`),
        `export const shared = {${paths.map((path, at) => `"${path}": module${at}`)}};`,
        `export const versions = ${JSON.stringify(versions)};`,
      ];
      return { contents: lines.join("\n"), resolveDir: here };
    });
  },
};

/** Leaves the modules in `core` out, and notes which of them are asked for. */
const without = (core) => ({
  name: "without-core",
  setup(bundler) {
    bundler.onResolve({ filter: /./ }, async ({ path, kind, resolveDir, pluginData }) => {
      if (pluginData) return;
      const found = await bundler.resolve(path, { kind, resolveDir, pluginData: true });
      const key = relative(here, found.path).replaceAll("\\", "/");
      // Shared, the plural rules of every language would be in the main script.
      if (!(key in core) || key.includes("cardinals")) return;
      shared.add(key);
      return { path: key, external: true };
    });
  },
});

async function bundle(entry, format, ...plugins) {
  const { metafile, outputFiles } = await build({
    absWorkingDir: here,
    entryPoints: [entry],
    format,
    plugins: [styleSheets, unusedVtk, features, messages, buildFacts, ...plugins],
    bundle: true,
    minify: true,
    target: "es2022",
    preserveSymlinks: true,
    legalComments: "none",
    logLevel: "warning",
    metafile: true,
    write: false,
  });
  return { code: outputFiles[0].text, inputs: Object.values(metafile.outputs)[0].inputs };
}

/** The libraries' licences ask to travel with their code, and a bundle also goes into every export. */
function licences(inputs) {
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
  return [...holders].map(([text, names]) => `/*! ${names.join(", ")}\n${text}\n*/\n`).join("");
}

const write = (name, code, inputs) => writeFileSync(join(outdir, `${name}.js`), code + licences(inputs));

mkdirSync(outdir, { recursive: true });
const core = (await bundle("src/element.ts", "esm")).inputs;
const onDemand = [
  ...readdirSync(join(here, "src/features"), { withFileTypes: true })
    .filter((folder) => folder.isDirectory())
    .map(({ name }) => [name, `idisc:feature/${name}`]),
  ...Object.keys(translations).map((language) => [`locale-${language}`, `idisc:catalogues/${language}`]),
];
for (const [name, entry] of onDemand) {
  const { code, inputs } = await bundle(entry, "cjs", without(core));
  versions[name] = createHash("sha256").update(code).digest("hex").slice(0, 12);
  const factory = `(require,module)=>{${code}}`;
  write(`i-disc-${name}`, `document.currentScript.defineFeature("${versions[name]}",${factory});\n`, inputs);
}
for (const file of readdirSync(join(here, "src/entries"))) {
  const { code, inputs } = await bundle(`src/entries/${file}`, "iife");
  write(basename(file, ".ts"), code, inputs);
}
for (const kind of ["page", "pdf"]) {
  const { code, inputs } = await bundle(`src/frames/${kind}.ts`, "iife", pdfData);
  const notices = licences(inputs) + (kind === "pdf" ? pdfDataLicences() : "");
  writeFileSync(join(outdir, `i-disc-frame-${kind}.html`), framePage(code, notices));
}
