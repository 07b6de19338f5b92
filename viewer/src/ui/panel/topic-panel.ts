/** The panel on one topic: its names and material, what it holds, its associations, and last its further links. */

import { html, nothing } from "lit";
import type { Topic } from "../../data/types";
import { common } from "../../localisation/messages";
import type { Context } from "../context";
import { icon, iconButton } from "../icons";
import { t as ui } from "../messages";
import { joined, qualifier, topicLink } from "../widgets";
import { t } from "./messages";
import { divided, material } from "./occurrences";
import { associations, children } from "./relations";
import type { Rows } from "./rows";

export function topicPanel(context: Context, rows: Rows, id: string): unknown {
  const { store, disc } = context;
  const topic = store.details.known(id);
  const place = store.placeOf(id);
  const index = disc.indexOf(id);
  const failure = store.details.failure(id);
  const selected = store.view.topics.includes(id);
  const ancestors = topic?.trail ?? (index < 0 ? [] : disc.ancestors(index));
  const path = ancestors.slice(-4);
  const others = topic?.names.filter((name) => name !== topic.name) ?? [];
  const needsQualifier = topic?.qualifier && !path.some(({ name }) => name === topic.qualifier);
  return html`
    <div class="top">
      ${selected ? controls(context, id, index) : nothing}
      <nav class="path" aria-label=${t("path")}>${joined(
        path.map((ancestor) => topicLink(store, ancestor)),
        " › ",
      )}</nav>
      <h2 class="${selected ? "locked" : ""} ${place?.found ? "found-name" : ""}" tabindex="-1"><bdi>${place?.name ?? "…"}</bdi>${needsQualifier ? qualifier(topic) : nothing}</h2>
    </div>
    ${
      others.length
        ? html`<p class="soft">${ui.parts("also", {
            names: joined(
              others.map((name) => html`<bdi>${name}</bdi>`),
              " · ",
            ),
          })}</p>`
        : nothing
    }
    ${
      failure
        ? html`<p role="alert">${failure} <button class="text" @click=${() => store.details.fetch(id)}>${common("tryAgain")}</button></p>`
        : nothing
    }
    ${selected && !topic && !failure ? html`<progress class="late" aria-label=${ui("loading")}></progress>` : nothing}
    ${topic ? sections(context, rows, topic) : nothing}
  `;
}

function sections(context: Context, rows: Rows, topic: Topic): unknown {
  const { store, features, cramped } = context;
  const hasRelations = topic.children_total > 0 || topic.association_groups.length > 0;
  const [first, further] = hasRelations ? divided(topic.occurrences, store) : [topic.occurrences, []];
  const opened = (href: string): void => void features.each((feature) => feature.linkOpened?.(topic, href));
  const added = features.each((feature) => feature.topicSection?.(topic));
  const held = children(context, rows, topic);
  const related = associations(context, rows, topic);
  // Where the panel is small, a chapter's sections or a composer's operas must be in sight without scrolling.
  const small = store.disc?.scene.map.course ? [held, added, related] : [held, related, added];
  return html`${kinds(context, topic)}
    <div class=${topic.children_total ? "brief" : nothing}>${material(first, store, topic.id, opened)}</div>
    ${cramped ? small : [added, held, related]}
    ${
      further.length && !rows.isFull
        ? html`<section><h3>${t("moreMaterial")}</h3>${material(further, store, topic.id, opened, t("moreMaterial"))}</section>`
        : nothing
    }
    ${features.each((feature) => feature.topicFooter?.(topic))}`;
}

/** Stepping to a neighbour is how a finger gets to a slot that is thinner than itself. */
function controls({ store, disc }: Context, id: string, index: number): unknown {
  const step = (name: "left" | "right", label: "previous" | "next", by: 1 | -1): unknown => {
    const other = disc.segments[index < 0 ? -1 : disc.neighbour(index, by)];
    if (!other || other.id === id) return nothing;
    return iconButton(name, t(label, { name: other.name }), () => store.toggle(other.id, "same"));
  };
  const pinned = store.view.pins.includes(id);
  return html`<span class="controls">
    ${step("left", "previous", -1)}${step("right", "next", 1)}
    <button class="plain pin" title=${t("pin.about")} aria-label=${t("pin")} aria-pressed=${pinned}
      @click=${() => (pinned ? store.unpin(id) : store.togglePin(id))}>${icon("pin")}</button>
    ${iconButton("close", t("deselect"), () => store.deselect(id))}
  </span>`;
}

function kinds({ store }: Context, topic: Topic): unknown {
  if (topic.kind !== "topic") return html`<p class="soft">${t(topic.kind)}</p>`;
  if (topic.found) return html`<p class="soft">${t("found")}</p>`;
  const types = topic.types.filter((type) => type.id !== topic.parent).map((type) => topicLink(store, type));
  return types.length ? html`<p class="soft">${t.parts("types", { types: joined(types) })}</p>` : nothing;
}
