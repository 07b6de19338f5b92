import { html } from "lit";
import type { QrCode } from "../data/types";

/** Dark on light in either theme, since many scanners read nothing else. */
export const qrCode = ({ path, size }: QrCode, label: string): unknown =>
  html`<svg class="qr-code" viewBox="0 0 ${size} ${size}" role="img" aria-label=${label} shape-rendering="crispEdges">
    <rect width=${size} height=${size} fill="#fff"></rect><path d=${path} fill="#000"></path>
  </svg>`;
