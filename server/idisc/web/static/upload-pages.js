// Where the list of maps and a map's own page lead after an upload or a deletion.
const bar = document.querySelector("upload-bar");
const disc = document.querySelector("i-disc");

document.querySelector("main > upload-form")?.addEventListener("uploaded", ({ detail }) => {
  location.assign(`maps/${encodeURIComponent(detail.name)}/`);
});

bar?.addEventListener("deleted", () => {
  if (disc.hasAttribute("home")) return location.assign(disc.getAttribute("home"));
  const notice = Object.assign(document.createElement("main"), { className: "notice" });
  notice.textContent = "The map is deleted. You can remove its link from your course.";
  document.body.replaceChildren(notice);
});

// The viewer has a pass only while the map needs one, and gets it with the page.
bar?.addEventListener("state", ({ detail }) => {
  if (detail.restricted !== disc.hasAttribute("token")) location.reload();
});
