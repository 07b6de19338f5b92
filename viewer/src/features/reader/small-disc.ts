/** The disc's main branches at the size of a button, with a dot where one is reading. */

import { html, nothing, svg } from "lit";
import type { Theme } from "../../data/types";
import { TAU } from "../../geometry/angles";
import type { Store } from "../../state/store";

const RADIUS = 11;
const GAP = 0.03;

export function smallDisc({ disc, locked }: Store, theme: Theme): unknown {
  if (!disc) return nothing;
  const degrees = (angle: number): number => (360 * (angle + disc.home)) / TAU - 90;
  const branches = disc.branches.map((index) => {
    const { start, end, tint } = disc.segments[index];
    const length = RADIUS * Math.max(GAP, end - start - GAP);
    return svg`<circle class="branch" r=${RADIUS} stroke=${disc.scene.tints[tint][theme][1]}
      stroke-dasharray="${length} 100" transform="rotate(${degrees(start)})"></circle>`;
  });
  const angle = disc.angleOf(locked.at(-1)?.order ?? -1);
  return html`<svg viewBox="-20 -20 40 40" aria-hidden="true">${branches}
    ${angle === null ? nothing : svg`<circle class="here" r="3.6" cx="15" transform="rotate(${degrees(angle)})"></circle>`}
  </svg>`;
}
