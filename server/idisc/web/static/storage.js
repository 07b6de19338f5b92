// LTI Platform Storage: where cookies are refused, the portal keeps a login's proof until its launch.
const { origin: portalOrigin, frame, key, value, next } = JSON.parse(document.currentScript.dataset.storage);
const ANSWER_MS = 3000;
const REPEAT_MS = 300;

/** The portal's answer, or null if there is none. */
function ask(subject, fields) {
  const id = crypto.getRandomValues(new Uint32Array(4)).join("-");
  const message = { subject, message_id: id, key, ...fields };
  const send = () => {
    const portal = parent === window ? opener : parent;
    try {
      (frame === "_parent" ? portal : portal.frames[frame]).postMessage(message, portalOrigin);
    } catch {
      // Canvas's frame for this may still be loading.
    }
  };
  const repeating = setInterval(send, REPEAT_MS);
  return new Promise((resolve) => {
    addEventListener("message", ({ origin, data }) => {
      const fits = data?.subject === `${subject}.response` && data.message_id === id;
      if (fits && origin === portalOrigin) resolve(data.error ? null : data);
    });
    setTimeout(resolve, ANSWER_MS, null);
    send();
  }).finally(() => clearInterval(repeating));
}

async function keep() {
  if (await ask("lti.put_data", { value })) location.replace(next);
  else document.querySelector("main").classList.add("needed");
}

async function recall() {
  const [form] = document.forms;
  const answer = await ask("lti.get_data");
  form.elements.proof.value = answer?.value ?? "";
  // A portal has room for only a few.
  if (answer) await ask("lti.put_data", { value: null });
  form.submit();
}

if (value) keep();
else recall();
