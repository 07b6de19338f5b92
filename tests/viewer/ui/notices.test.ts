import { messages } from "../../../viewer/src/ui/notices";

const fileProblem = { message: "The tag is not closed.", file: "garden.xtm", line: 3, code: "syntax" };

test.each([
  ["the author's preview", { key: "k" }, false, true],
  ["a public server", { key: null }, false, false],
  ["a portal's launch", { key: "k" }, true, false],
])("a save that cannot be read is told only to the author: %s", (_, script, launched, told) => {
  const store = { fileProblem, notice: null, disc: {}, delivery: { script } };
  const shown = messages(store, { host: { hasAttribute: () => launched } });
  expect(JSON.stringify(shown).includes("garden.xtm, line 3")).toBe(told);
});
