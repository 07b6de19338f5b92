import { fileURLToPath } from "node:url";

// The tests lie outside this folder, from where they could not find vitest: hence its globals.
export default {
  root: fileURLToPath(new URL("..", import.meta.url)),
  cacheDir: fileURLToPath(new URL("node_modules/.vite", import.meta.url)),
  test: { include: ["tests/viewer/**/*.test.ts"], globals: true },
};
