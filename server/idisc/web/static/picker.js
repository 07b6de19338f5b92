// Shows the chosen map, and offers a link to the topic that was last selected on it.
const maps = document.querySelector("select");
const topicButton = document.getElementById("topic");
const wholeButton = document.getElementById("whole");

async function offer(id) {
  topicButton.hidden = !id;
  topicButton.value = id ?? "";
  wholeButton.classList.toggle("plain", Boolean(id));
  if (!id) return;
  topicButton.textContent = "Link to this topic";
  const route = `../api/maps/${encodeURIComponent(maps.value)}/topics/${encodeURIComponent(id)}`;
  const response = await fetch(`${route}?limit=1&token=${maps.selectedOptions[0].dataset.token}`);
  const { name } = await response.json();
  if (name && topicButton.value === id) topicButton.textContent = `Link to “${name}”`;
}

function show() {
  const { src, token } = maps.selectedOptions[0].dataset;
  const disc = document.createElement("i-disc");
  disc.setAttribute("src", src);
  disc.setAttribute("token", token);
  disc.setAttribute("locale", maps.form.dataset.locale);
  disc.toggleAttribute("compact", true);
  disc.addEventListener("idisc-select", () => offer(disc.selected.at(-1)));
  document.querySelector("i-disc")?.remove();
  maps.form.after(disc);
  offer(null);
}

maps.addEventListener("change", show);
show();
