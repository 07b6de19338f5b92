// Runs trame's client in a hidden frame, and relays between it and the viewer over a message port.
// The viewer sends { id, trigger, args } and gets { id, result } or { id, error, code }. Unasked, it gets
// { news: "changed" } on connecting and whenever a map changes, { news: "pushed", result } for what it has
// subscribed to, and { news: "closed" } at the end.
const clientUrl = document.currentScript.dataset.client;

async function relay(port) {
  const closed = () => port.postMessage({ news: "closed" });

  // The client takes its settings from the query. This also drops any that a link might have put there.
  const socket = new URL("ws", location.href);
  socket.protocol = socket.protocol.replace("http", "ws");
  const key = new URLSearchParams(location.search).get("key");
  // In a sandbox, only the key tells a preview that this is its own frame.
  if (key && origin === "null") socket.searchParams.set("key", key);
  history.replaceState(null, "", `?${new URLSearchParams({ sessionURL: socket })}`);
  try {
    await import(new URL(clientUrl, location.href).href);
  } catch {
    return closed();
  }

  const { trame } = window;
  trame.client.onConnectionError(closed);
  trame.client.onConnectionClose(closed);
  trame.addConnectListener(() => {
    port.onmessage = async ({ data: { id, trigger, args } }) => {
      const reply = await trame.client
        .getRemote()
        .Trame.trigger(trigger, args, {})
        .catch(() => ({ error: "The connection to the server was lost.", code: "unreachable" }));
      port.postMessage({ id, ...reply });
    };
    const pushed = ([result]) => port.postMessage({ news: "pushed", result });
    trame.client.getConnection().getSession().subscribe("idisc.push", pushed);
    const changed = () => port.postMessage({ news: "changed" });
    trame.state.addListener(({ keys }) => keys?.includes("changes") && changed());
    changed();
  });
}

addEventListener("message", function connect({ source, ports }) {
  if (source !== parent || !ports[0]) return;
  removeEventListener("message", connect);
  relay(ports[0]);
});
