// Shows the chosen map, and offers a link to the topic that was last selected on it.
const maps = document.querySelector("select");
const topicButton = document.getElementById("topic");
const wholeButton = document.getElementById("whole");
const uploadButton = document.getElementById("upload");
const uploadForm = document.querySelector(".picker > upload-form");
const bar = document.querySelector("upload-bar");

async function offer(id) {
  if (!topicButton) return;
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

function offerUpload(isOpen) {
  if (!uploadForm) return;
  uploadForm.hidden = !isOpen;
  uploadButton.ariaExpanded = String(isOpen);
}

function show() {
  const [chosen] = maps.selectedOptions;
  const { token, editor } = chosen?.dataset ?? {};
  document.querySelector("i-disc")?.remove();
  maps.form.hidden = !chosen;
  offerUpload(!chosen);
  bar?.show(maps.value, editor);
  if (!chosen) return;
  const disc = document.createElement("i-disc");
  disc.setAttribute("src", `../maps/${encodeURIComponent(maps.value)}/`);
  if (editor) disc.setAttribute("editor", editor);
  disc.setAttribute("token", token);
  disc.setAttribute("locale", maps.form.dataset.locale);
  disc.toggleAttribute("compact", true);
  disc.addEventListener("idisc-select", () => offer(disc.selected.at(-1)));
  (bar ?? maps.form).after(disc);
  offer(null);
}

maps.addEventListener("change", show);
uploadButton?.addEventListener("click", () => offerUpload(uploadForm.hidden));
uploadForm?.addEventListener("uploaded", ({ detail: { name, token, editor } }) => {
  const option = new Option(name, name, false, true);
  Object.assign(option.dataset, { token, editor });
  maps.add(option);
  bar.addEventListener("state", ({ detail }) => (option.text = detail.title), { once: true });
  show();
});
bar?.addEventListener("deleted", () => {
  maps.selectedOptions[0].remove();
  show();
});
show();
