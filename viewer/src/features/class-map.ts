/** Going to the map that was made from a class's log, and back. */

import type { Delivery } from "../delivery/delivery";

export function goToMap({ page, recording }: Delivery, map: string, query: Record<string, string>): void {
  const address = new URL(`../${encodeURIComponent(map)}/`, page ?? location.href);
  const kept = [...new URLSearchParams(location.search)].filter(([name]) =>
    /^(key|locale|embed|render)$/.test(name),
  );
  address.search = String(new URLSearchParams([...kept, ...Object.entries(query)]));
  if (!(recording?.course && recording.instructor)) {
    location.assign(address);
    return;
  }
  // A portal's pass is in a cookie for one page alone, and an instructor's must stay out of addresses.
  const form = Object.assign(document.createElement("form"), { method: "post", action: address.href });
  const pass = { type: "hidden", name: "token", value: recording.instructor };
  form.append(Object.assign(document.createElement("input"), pass));
  document.body.append(form);
  form.submit();
}
