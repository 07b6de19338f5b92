/** The groups that the server makes, such as "Vocabulary", under their names in the viewer's language. */

import { kept } from "../caches";
import type { Ref, Scene, Topic } from "../data/types";
import { language } from "../localisation/translator";
import { t } from "./messages";
import english from "./messages/en.json";

/** Communities and ranges are generated too, but take their names from the author's topics. */
const NAMED_BY_SERVER = /^~(?!group-|range-)/;

const scenes = new WeakMap<Scene, Scene>();

function translated<Named extends Ref>(named: Named): Named {
  const key = `group.${named.name}`;
  const known = NAMED_BY_SERVER.test(named.id) && key in english;
  return known ? { ...named, name: t(key as keyof typeof english) } : named;
}

export function translatedScene(scene: Scene): Scene {
  if (language() === "en") return scene;
  return kept(scenes, scene, () => ({
    ...scene,
    segments: scene.segments.map(translated),
    trail: scene.trail.map(translated),
    exits: scene.exits.map(translated),
  }));
}

export function translatedTopic(topic: Topic): Topic {
  if (language() === "en") return topic;
  return {
    ...translated(topic),
    trail: topic.trail.map(translated),
    children: topic.children.map(translated),
  };
}
