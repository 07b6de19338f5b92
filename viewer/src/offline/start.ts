/** Starts an export's page: the disc, or in one file a tab with its material. */

import type { ReportIndex } from "../data/types";
import type { Delivery } from "../delivery/delivery";
import { define } from "../element";
import { loadLanguage } from "../features/loading";
import { bestLanguage } from "../localisation/translator";
import { WebGLRenderer } from "../render/webgl";
import { formatView, parseView } from "../state/view";
import { linker } from "./links";
import { exportedMaterial } from "./material";
import { isMaterialTab, showMaterial } from "./material-tab";
import { fromPage, fromScripts, Parts } from "./parts";
import { inWorker } from "./queries/search-worker-client";
import { findRuntime, Session } from "./scorm";
import { PackedSource } from "./source";
import { FORMAT, type Index } from "./tables";

function joinPortal(scored?: boolean): Session | undefined {
  const runtime = findRuntime(window);
  if (!runtime) return;
  const session = new Session(runtime, scored);
  document.addEventListener("visibilitychange", () => document.hidden && session.commit());
  // A page that the browser keeps for Back may yet go on.
  addEventListener("pagehide", ({ persisted }) => (persisted ? session.commit() : session.finish()));
  return session;
}

/** The element takes any query for a view, and portals add parameters of their own. */
function addStartToAddress(start: string): void {
  if (!location.search || formatView(parseView(location.search))) return;
  try {
    history.replaceState(null, "", formatView(parseView(start), location.search) + location.hash);
  } catch {
    // Some sandboxes refuse. The disc then starts with the whole map.
  }
}

function packedReport({ settings, reading }: ReportIndex, parts: Parts): Delivery["report"] {
  return {
    settings,
    reading,
    paths: ({ interval, sections }) => {
      const at = settings.findIndex((each) => each.interval === interval && each.sections === sections);
      return parts.json(`paths-${Math.max(0, at)}`);
    },
  };
}

export function start(): void {
  const index: Index = JSON.parse(document.getElementById("index")?.textContent ?? "{}");
  const waiting = document.getElementById("waiting");
  if (index.format !== FORMAT) {
    waiting?.replaceChildren(
      "This page and its script come from different versions of i-Disc. Export the map again.",
    );
    return;
  }
  const parts = new Parts(index.data ? fromScripts(index.data) : fromPage());
  const featureScript: Delivery["featureScript"] = async (name) => {
    const script = document.createElement("script");
    if (index.data) script.src = `${index.data}feature-${name}.js`;
    else script.text = await (await parts.blob(`feature-${name}`)).text();
    return script;
  };
  const locale = new URLSearchParams(location.search).get("locale");
  if (index.files && isMaterialTab()) {
    const { files } = index;
    // First, because the tab then forbids every further script.
    const speaking = loadLanguage(bestLanguage([locale, ...navigator.languages]), { featureScript });
    speaking.then(() => showMaterial(files, parts));
    return;
  }
  addEventListener("hashchange", () => index.files && isMaterialTab() && location.reload());

  const session = index.scorm ? joinPortal(index.score) : undefined;
  const published = !session && /^https?:$/.test(location.protocol);
  const delivery: Delivery = {
    source: new PackedSource(index, parts, (names) => inWorker(parts, names), linker(index)),
    key: index.key,
    page: published ? new URL(location.pathname, location.href) : null,
    script: null,
    start: session?.location || index.start,
    portal: session,
    renderers: () => [(lost) => new WebGLRenderer(lost)],
    featureScript,
    material: exportedMaterial(index, parts),
    viewed: (query) => session?.viewed(query),
    report: index.report && packedReport(index.report, parts),
  };
  define(() => delivery);

  const disc = document.createElement("i-disc");
  // In a portal the view is the portal's to keep, and the address is no one's to share.
  disc.toggleAttribute("address", !session);
  disc.toggleAttribute("compact", new URLSearchParams(location.search).get("embed") === "1");
  if (session?.student) disc.setAttribute("learner", session.student);
  if (session) disc.setAttribute("locale", locale ?? session.language);
  if (!session) addStartToAddress(index.start);
  waiting?.replaceWith(disc);
}
