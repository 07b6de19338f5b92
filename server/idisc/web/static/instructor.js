// Exchanges the key in the printed link for a cookie, and leaves no trace of it in the address.
async function signIn() {
  const key = location.hash.slice(1);
  history.replaceState(null, "", location.pathname);
  const headers = { Authorization: `Bearer ${decodeURIComponent(key)}` };
  const response = await fetch(location.pathname, { method: "POST", headers });
  if (!response.ok) throw new Error("The key was refused.");
  location.replace("./");
}

function attempt() {
  signIn().catch(() => document.querySelector("[role=alert]").removeAttribute("hidden"));
}

addEventListener("hashchange", attempt);
attempt();
