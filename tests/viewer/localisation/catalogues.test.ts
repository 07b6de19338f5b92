import { readFileSync } from "node:fs";
import { catalogues } from "../../../viewer/catalogues.mjs";
import { explained } from "../../../viewer/src/localisation/errors";
import { common } from "../../../viewer/src/localisation/messages";
import french from "../../../viewer/src/localisation/messages/fr.json";
import { bestLanguage, speak } from "../../../viewer/src/localisation/translator";

const { en: originals, ...translations } = catalogues();

afterEach(() => speak("en", []));

/** By key, the names of the values that a message takes. */
async function placeholders(path) {
  const { default: messages } = await import(path);
  const names = (message) => [...new Set(String(message).match(/\bd\.\w+/g))].sort();
  return Object.fromEntries(Object.entries(messages).map(([key, message]) => [key, names(message)]));
}

test("the viewer has four translations", () => {
  expect(Object.keys(translations).sort()).toEqual(["de", "es", "fr", "zh"]);
});

test.each(originals)(
  "no translation of %s lacks a message or a placeholder, or has one too many",
  async (path) => {
    const wanted = await placeholders(path);
    for (const language of Object.keys(translations)) {
      expect(await placeholders(path.replace(/en\.json$/, `${language}.json`)), language).toEqual(wanted);
    }
  },
);

test("every code of an error has a message", () => {
  const replies = readFileSync(new URL("../../../server/idisc/replies/__init__.py", import.meta.url), "utf8");
  const codes = /ErrorCode = Literal\[(.*?)\]/s.exec(replies)[1].match(/[\w-]+/g);
  expect(codes.filter((code) => !french[`error.${code}`])).toEqual([]);
});

test("plurals and thousands follow the language", () => {
  const topics = () => [0, 1, 2500].map((count) => common("topics", { count }));
  expect(topics()).toEqual(["0 topics", "1 topic", "2,500 topics"]);
  speak("fr", [french]);
  expect(topics()).toEqual(["0 sujet", "1 sujet", "2\u00a0500 sujets"]);
});

test("an error keeps its own words in English, and is otherwise told by its code", () => {
  const error = Object.assign(new Error("No topic “x”."), { code: "no-such-topic" });
  expect(explained(error)).toBe("No topic “x”.");
  speak("fr", [french]);
  expect(explained(error)).toBe("Ce sujet n’existe pas dans cette carte.");
  expect(explained(new Error("Without a code"))).toBe("Without a code");
});

test("a right-to-left value is set apart from the sentence around it", () => {
  expect(common("featureMissing", { title: "שלום" })).toMatch(/^\u2068שלום\u2069 could/);
});

test.each([
  [[null, "it", "de-CH", "en"], "de"],
  [["zh_cn"], "zh"],
  [["en-GB", "fr"], "en"],
  [["constructor", ""], "en"],
])("of %j the viewer speaks %s", (tags, language) => {
  expect(bestLanguage(tags)).toBe(language);
});
