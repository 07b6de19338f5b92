// Stays in the portal's frame while a new window does the launch. Moodle takes a deep link only from here.
document.forms[0].addEventListener("submit", () => {
  document.getElementById("opened").hidden = false;
});

addEventListener("message", ({ origin, source, data }) => {
  if (origin !== location.origin || data?.subject !== "idisc.link") return;
  source.postMessage({ subject: "idisc.link.response" }, origin);
  const form = document.getElementById("answer");
  form.action = data.action;
  form.elements.JWT.value = data.jwt;
  form.submit();
});
