// Keeps the cards of loading maps up to date. The others are left alone, and so keep the focus.
const PAUSE_MS = 700;

async function refresh() {
  const waiting = document.querySelectorAll("[data-loading]");
  if (!waiting.length) return;
  try {
    const text = await (await fetch(location.href)).text();
    const page = new DOMParser().parseFromString(text, "text/html");
    for (const card of waiting) card.replaceWith(page.getElementById(card.id) ?? card);
  } finally {
    setTimeout(refresh, PAUSE_MS);
  }
}

setTimeout(refresh, PAUSE_MS);
