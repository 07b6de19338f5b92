// <upload-form action token most-bytes>: sends what is dropped or chosen, and fires "uploaded" with the reply.
const UNSENT = new Set([".git", ".venv", "node_modules", "__MACOSX", ".DS_Store"]);
const UNREACHABLE = "The upload did not reach the server. Check the connection, and try again.";

const megabytes = (bytes) => `${Math.ceil(bytes / 1e6).toLocaleString("en")} MB`;

/** The files in a dropped file or folder, each with its path. */
async function filesOf(entry) {
  if (UNSENT.has(entry.name)) return [];
  if (entry.isFile) return [[entry.fullPath.slice(1), await new Promise((...ends) => entry.file(...ends))]];
  const reader = entry.createReader();
  const found = [];
  for (;;) {
    const batch = await new Promise((...ends) => reader.readEntries(...ends));
    if (!batch.length) return found.flat();
    found.push(...(await Promise.all(batch.map(filesOf))));
  }
}

const withPaths = (files) => [...files].map((file) => [file.webkitRelativePath || file.name, file]);

async function dropped(transfer) {
  const items = [...transfer.items].filter((item) => item.kind === "file");
  const entries = items.map((item) => item.webkitGetAsEntry());
  return entries.includes(null)
    ? withPaths(transfer.files)
    : (await Promise.all(entries.map(filesOf))).flat();
}

/** The last whole line that the server has sent. A proxy's error page is no JSON. */
function latest(text) {
  try {
    return JSON.parse(text.trimEnd().split("\n").at(-1));
  } catch {
    return {};
  }
}

class UploadForm extends HTMLElement {
  #request;

  connectedCallback() {
    for (const input of this.querySelectorAll("[type=file]")) {
      input.addEventListener("change", () => {
        this.#sendFiles(withPaths(input.files));
        input.value = "";
      });
    }
    this.querySelector("[name=cancel]").addEventListener("click", () => this.#request.abort());
    const blank = this.querySelector("form");
    this.querySelector("[name=blank]")?.addEventListener("click", ({ target }) => {
      blank.hidden = !blank.hidden;
      target.ariaExpanded = String(!blank.hidden);
      blank.elements.title.focus();
    });
    blank?.addEventListener("submit", (event) => {
      event.preventDefault();
      const body = JSON.stringify({ title: blank.elements.title.value });
      this.#send(new Blob([body], { type: "application/json" }));
    });
    for (const type of ["dragover", "dragleave", "drop"])
      addEventListener(type, (event) => this.#drag(event));
  }

  /** A file that misses the form would replace the page, so the form that is shown takes them all. */
  #drag(event) {
    if (!event.dataTransfer?.types.includes("Files") || !this.offsetParent || event.defaultPrevented) return;
    event.preventDefault();
    this.classList.toggle("over", event.type === "dragover");
    if (event.type !== "drop" || this.#request) return;
    dropped(event.dataTransfer).then(
      (files) => this.#sendFiles(files),
      () => this.#end("The browser cannot read these files. Choose them with the buttons."),
    );
  }

  #sendFiles(given) {
    const files = given.filter(([path]) => !path.split("/").some((part) => UNSENT.has(part)));
    const bytes = files.reduce((sum, [, file]) => sum + file.size, 0);
    const most = Number(this.getAttribute("most-bytes"));
    if (!files.length) return this.#end("There is no file in this folder.");
    if (bytes > most) {
      return this.#end(`This is ${megabytes(bytes)}, and an upload may hold at most ${megabytes(most)}.`);
    }
    const body = new FormData();
    for (const [path, file] of files) body.append("file", file, path);
    this.#send(body);
  }

  #send(body) {
    // Unlike fetch, it tells how much has been sent.
    const request = new XMLHttpRequest();
    this.#request = request;
    request.open("POST", this.getAttribute("action"));
    request.setRequestHeader("Authorization", `Bearer ${this.getAttribute("token")}`);
    request.setRequestHeader("Accept", "application/x-ndjson");
    request.upload.onprogress = ({ loaded, total }) => this.#show("Sending…", loaded / total, true);
    request.onprogress = () => this.#show("Reading…", latest(request.responseText).progress, false);
    request.onabort = () => this.#end("");
    request.onerror = () => this.#end(UNREACHABLE);
    request.onload = () => {
      const reply = latest(request.responseText);
      const unexplained =
        request.status === 413 ? "This is more than the server's proxy lets through." : UNREACHABLE;
      this.#end(reply.name ? "" : (reply.error ?? unexplained));
      if (reply.name) this.dispatchEvent(new CustomEvent("uploaded", { detail: reply }));
    };
    this.querySelector("[role=alert]").textContent = "";
    this.#show("Sending…", 0, true);
    request.send(body);
  }

  #show(text, fraction, canCancel) {
    const status = this.querySelector("[role=status]");
    if (status.textContent !== text) status.textContent = text;
    this.querySelector(".choices").hidden = Boolean(text);
    this.querySelector(".working").hidden = !text;
    this.querySelector("[name=cancel]").hidden = !canCancel;
    const bar = this.querySelector("progress");
    if (fraction) bar.value = fraction;
    else bar.removeAttribute("value");
  }

  #end(problem) {
    this.#request = undefined;
    this.#show("", 0, false);
    this.querySelector("[role=alert]").textContent = problem;
  }
}

customElements.define("upload-form", UploadForm);
