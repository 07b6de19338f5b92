// <upload-bar root map token>: what an instructor can do with an uploaded map.
// It fires "state" with what the server says of the map, and "deleted".
const MOST_LISTED = 500;

function element(tag, ...content) {
  const made = document.createElement(tag);
  made.append(...content);
  return made;
}

function listed(heading, lines) {
  const rest = lines.length > MOST_LISTED ? [`and ${lines.length - MOST_LISTED} more`] : [];
  const items = [...lines.slice(0, MOST_LISTED), ...rest].map((line) => element("li", line));
  return lines.length ? [element("div", element("h2", heading), element("ul", ...items))] : [];
}

class UploadBar extends HTMLElement {
  #route;
  #token;
  #isPublished;

  connectedCallback() {
    for (const button of this.querySelectorAll(":scope > .actions > [aria-expanded]")) {
      button.addEventListener("click", () => this.#open(button.ariaExpanded === "true" ? null : button.name));
    }
    this.#button("publish").addEventListener("click", async () => {
      if (await this.#ask("POST", this.#isPublished ? "/withdraw" : "/publish")) await this.#refresh(null);
    });
    this.#button("confirm").addEventListener("click", async () => {
      if (await this.#ask("DELETE", "")) this.dispatchEvent(new Event("deleted"));
    });
    this.querySelector("upload-form").addEventListener("uploaded", () => this.#refresh("report"));
    if (this.hasAttribute("map")) this.show(this.getAttribute("map"), this.getAttribute("token"));
  }

  /** Without a token, the map is none that this person has uploaded, and the bar goes. */
  async show(name, token) {
    this.hidden = !token;
    this.#route = `${this.getAttribute("root")}api/maps/${encodeURIComponent(name)}`;
    this.#token = token;
    const form = this.querySelector("upload-form");
    form.setAttribute("action", `${this.#route}/versions`);
    form.setAttribute("token", token);
    this.#button("publish").hidden = true;
    this.#open(null);
    if (token) await this.#refresh();
  }

  #button(name) {
    return this.querySelector(`button[name=${name}]`);
  }

  #open(name) {
    for (const panel of this.querySelectorAll("[data-panel]")) {
      panel.hidden = panel.dataset.panel !== name;
      this.#button(panel.dataset.panel).ariaExpanded = String(!panel.hidden);
    }
  }

  async #ask(method, route) {
    const alert = this.querySelector(":scope > [role=alert]");
    alert.textContent = "";
    try {
      const headers = { Authorization: `Bearer ${this.#token}` };
      const response = await fetch(this.#route + route, { method, headers });
      const reply = response.status === 204 ? {} : await response.json();
      if (response.ok) return reply;
      alert.textContent = reply.error;
    } catch {
      alert.textContent = "The server cannot be reached. Try again.";
    }
  }

  /** Then opens a panel. Unless told, that is the report, if a private map lacks something. */
  async #refresh(panel) {
    const route = this.#route;
    const state = await this.#ask("GET", "/upload");
    if (!state || route !== this.#route) return;
    const { published, restricted, read, left_out: leftOut, warnings } = state;
    this.#isPublished = published;
    const audience = restricted
      ? "Students can open it from their course."
      : "Anybody with its address can open it.";
    this.querySelector(".state strong").textContent = published ? "Published." : "Private.";
    this.querySelector(".state span").textContent = published ? audience : "Students cannot open it yet.";
    Object.assign(this.#button("publish"), {
      hidden: false,
      textContent: published ? "Withdraw" : "Publish",
    });
    this.#button("publish").classList.toggle("plain", published);

    const counts = [`${read.length} ${read.length === 1 ? "file" : "files"} read`];
    if (leftOut.length) counts.push(`${leftOut.length} left out`);
    if (warnings.length) counts.push(`${warnings.length} ${warnings.length === 1 ? "warning" : "warnings"}`);
    Object.assign(this.#button("report"), { hidden: false, textContent: counts.join(", ") });
    const reasons = leftOut.map(({ file, reason }) => `${file}: ${reason}`);
    this.querySelector("[data-panel=report]").replaceChildren(
      ...listed("Left out", reasons),
      ...listed("Warnings", warnings),
      ...listed("Read", read),
    );
    const usual = !published && counts.length > 1 ? "report" : null;
    this.#open(panel === undefined ? usual : panel);
    this.dispatchEvent(new CustomEvent("state", { detail: state }));
  }
}

customElements.define("upload-bar", UploadBar);
