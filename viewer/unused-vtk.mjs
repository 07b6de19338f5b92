// Leaves out what vtk.js imports but the disc never runs. It would be a quarter of the first picture's script.
import { readFileSync } from "node:fs";

/** Picking, translucency, volumes and random numbers. Its window makes a selector at once, but never uses it. */
const UNUSED = /^(seedrandom|\.\/(HardwareSelector|Framebuffer|OrderIndependentTranslucentPass)\.js)$/;

const STAND_INS = {
  unused: "export default { newInstance: () => ({ setOpenGLRenderWindow() {} }) };",
  // The hash is only a shader's key in a cache, and its short source does as well.
  "spark-md5": "export default { hash: (source) => source };",
};

/** esbuild drops a module's unused functions only if that module is imported by itself. */
const withSingleModules = (source) =>
  source.replace(/import \{([^}]+)\} from "gl-matrix";/, (_, names) =>
    names.replace(/\s*(\w+),?/g, 'import * as $1 from "gl-matrix/esm/$1.js";'),
  );

export const unusedVtk = {
  name: "unused-vtk",
  setup(bundler) {
    const standIn = (name) => (asked) =>
      asked.importer.includes("vtk.js") ? { path: name, namespace: "vtk" } : undefined;
    bundler.onResolve({ filter: UNUSED }, standIn("unused"));
    bundler.onResolve({ filter: /^spark-md5$/ }, standIn("spark-md5"));
    bundler.onLoad({ filter: /./, namespace: "vtk" }, ({ path }) => ({ contents: STAND_INS[path] }));
    bundler.onLoad({ filter: /[\\/]vtk\.js[\\/].+\.js$/ }, ({ path }) => ({
      contents: withSingleModules(readFileSync(path, "utf8")),
    }));
  },
};
