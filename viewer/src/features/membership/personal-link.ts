/** The link that takes a student to another device. Their secret comes after the "#", which no server is sent. */

import type { Store } from "../../state/store";

const FRAGMENT = /^#student=([\w-]*)/;

export const personalLink = ({ delivery }: Store, classId: string, secret: string): string =>
  `${delivery.page}?${new URLSearchParams({ class: classId })}#student=${secret}`;

/** The secret of the link that the page was opened by. It is taken out of the address, which may be shared or kept. */
export function takeSecret({ delivery }: Store): string | null {
  const secret = delivery.linkedClass ? FRAGMENT.exec(location.hash)?.[1] : null;
  if (!secret) return null;
  try {
    history.replaceState(null, "", location.pathname + location.search);
  } catch {
    // Some sandboxes refuse this, and they show no address.
  }
  return secret;
}
