import { translatedScene } from "../../../viewer/src/geometry/group-names";
import german from "../../../viewer/src/geometry/messages/de.json";
import { speak } from "../../../viewer/src/localisation/translator";
import { sceneOf } from "../scenes";

test("the server's groups are translated, but not an author's topic or a community of the same name", () => {
  const scene = sceneOf({ "~vocabulary": ["vocabulary", "~group-12ab"] });
  for (const segment of scene.segments) segment.name = "Vocabulary";
  speak("de", [german]);
  expect(translatedScene(scene).segments.map(({ name }) => name)).toEqual([
    "Vokabular",
    "Vocabulary",
    "Vocabulary",
  ]);
  speak("en", []);
});
