// Gives a deep link to the page in the portal's frame that opened this window. See window.js.
const [form] = document.forms;

addEventListener("message", ({ origin, data }) => {
  if (origin !== location.origin || data?.subject !== "idisc.link.response") return;
  form.hidden = document.getElementById("by-hand").hidden = true;
  document.getElementById("done").hidden = false;
  close();
});

const link = { subject: "idisc.link", action: form.action, jwt: form.elements.JWT.value };
opener?.postMessage(link, location.origin);
