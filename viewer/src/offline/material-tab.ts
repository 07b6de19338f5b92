/** Shows the material of a one-file export, in a tab whose address ends in `#files/PATH`. No disc runs there. */

import { decoded, MATERIAL, parseLink } from "../data/material";
import { language } from "../localisation/translator";
import style from "./material-tab.css";
import { t } from "./messages";
import { assemble, type PackedFiles } from "./pages";
import { kept, type Parts } from "./parts";

/** A policy cannot be lifted, and binds every later script; this one is running already. */
const POLICY = "script-src 'none'; frame-src blob: https:; form-action 'none'; base-uri 'none'";

export const isMaterialTab = (): boolean => location.hash.startsWith(`#${MATERIAL}`);

// Taken now, since a page's elements can hide the document's methods by their names.
const create = document.createElement.bind(document);
const root = document.documentElement;

function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]>,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(create(tag), properties);
  made.append(...children);
  return made;
}

function dataAddress(blob: Blob): Promise<string> {
  return new Promise((resolve) => {
    const reader = new FileReader();
    reader.onload = () => resolve(String(reader.result));
    reader.readAsDataURL(blob);
  });
}

function packedFiles(files: [path: string, type: string][], parts: Parts): PackedFiles {
  const numbers = new Map(files.map(([path], number) => [path, number]));
  const blob = async (path: string): Promise<Blob> => {
    const number = numbers.get(path);
    if (number === undefined) throw new Error(t("notExported"));
    return parts.blob(`file-${number}`, files[number][1]);
  };
  const address = kept(async (path: string) => {
    const content = await blob(path);
    // Opened by itself, a drawing at a blob's address would have this page's origin.
    return content.type === "image/svg+xml" ? dataAddress(content) : URL.createObjectURL(content);
  });
  return { has: (path) => numbers.has(path), blob, address };
}

/** The name of a file, a link that saves it, and what can be shown of it. */
function framed(path: string, content: Node, address?: string): HTMLElement {
  const name = path.split("/").at(-1) ?? "";
  const save = address ? [element("a", { href: address, download: name }, t("save"))] : [];
  return element(
    "html",
    { lang: language() },
    element("head", {}, element("title", {}, name), element("style", {}, style)),
    element(
      "body",
      {},
      element("header", {}, element("h1", {}, name), ...save),
      element("main", {}, content),
    ),
  );
}

async function present(
  path: string,
  fragment: string,
  type: string,
  packed: PackedFiles,
): Promise<HTMLElement> {
  if (type === "text/html") return (await assemble(path, packed)).documentElement;
  const address = await packed.address(path);
  const src = address + fragment;
  let content: Node = element("p", {}, t("cannotShow"));
  if (type === "application/pdf" && navigator.pdfViewerEnabled !== false) {
    content = element("iframe", { src, title: path });
  } else if (type.startsWith("image/")) {
    content = element("img", { src, alt: path });
  } else if (/^(audio|video)\//.test(type)) {
    content = element(type.startsWith("audio/") ? "audio" : "video", { src, controls: true });
  } else if (type.startsWith("text/")) {
    content = element("pre", {}, await (await packed.blob(path)).text());
  }
  return framed(path, content, address);
}

/** As a browser would on arriving: to where the reader was before Back, or else to the link's target. */
function scrollWithin(fragment: string): void {
  const name = CSS.escape(decoded(fragment.slice(1)));
  const target = name ? root.querySelector(`#${name}, a[name=${name}]`) : null;
  if (typeof history.state === "number") scrollTo({ top: history.state, behavior: "instant" });
  else if (target) target.scrollIntoView({ behavior: "instant" });
  else scrollTo({ top: 0, behavior: "instant" });
}

export function showMaterial(files: [path: string, type: string][], parts: Parts): void {
  const packed = packedFiles(files, parts);
  const types = new Map(files);
  const lasting = [...root.querySelectorAll("meta[charset], meta[name=viewport], link[rel=icon]")];
  document.head.append(element("meta", { httpEquiv: "Content-Security-Policy", content: POLICY }));
  history.scrollRestoration = "manual";
  let shown: string | null = null;

  const show = async (): Promise<void> => {
    if (!isMaterialTab()) return location.reload();
    const { hash } = location;
    const { path, fragment } = parseLink(hash.slice(1));
    const type = types.get(path) ?? "";
    if (path !== shown || type !== "text/html") {
      const page = await present(path, fragment, type, packed).catch((error: Error) =>
        framed(path, element("p", { role: "alert" }, error.message)),
      );
      if (hash !== location.hash) return;
      shown = path;
      page.firstElementChild?.prepend(...lasting);
      for (const name of ["lang", "dir", "class"]) root.setAttribute(name, page.getAttribute(name) ?? "");
      root.replaceChildren(...page.children);
      // Until its pictures have their sizes, the place is not where it will be.
      const pictures = [...root.querySelectorAll<HTMLImageElement>("img:is([src^='blob:'], [src^='data:'])")];
      await Promise.allSettled(
        pictures.filter(({ loading }) => loading !== "lazy").map((each) => each.decode()),
      );
    }
    scrollWithin(fragment);
  };

  addEventListener("hashchange", show);
  addEventListener("click", ({ target }) => {
    const href = (target as Element).closest?.("a[href]")?.getAttribute("href");
    if (href === location.hash) {
      history.replaceState(null, "");
      scrollWithin(parseLink(href.slice(1)).fragment);
    } else if (href) {
      history.replaceState(scrollY, "");
    }
  });
  show();
}
