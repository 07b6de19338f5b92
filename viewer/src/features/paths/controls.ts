/** Small controls that several parts of the page show. */

import { html } from "lit";
import { live } from "lit/directives/live.js";

export function menu<Value extends string>(
  label: string,
  options: [Value, string][],
  chosen: Value,
  choose: (value: Value) => void,
): unknown {
  const changed = ({ target }: Event): void => choose((target as HTMLSelectElement).value as Value);
  return html`<label class="menu"><span>${label}</span><select @change=${changed}>
    ${options.map(([value, text]) => html`<option value=${value} .selected=${live(value === chosen)}>${text}</option>`)}
  </select></label>`;
}

/** Stands where a chart would, and says why there is none. */
export const explanation = (text: unknown): unknown => html`<p class="paths-explanation">${text}</p>`;
