// What the build needs for the reading pane's frames. Each is one HTML file, since a sandboxed frame can fetch
// nothing from a disk, or from a portal that wants its cookies.
import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const pdfjs = fileURLToPath(new URL("node_modules/pdfjs-dist", import.meta.url));

/** By folder: the decoders of scans, the two fonts that no system has, and the usual East Asian encodings. */
const PDF_DATA = {
  wasm: /^(jbig2|openjpeg)\.wasm$|^LICENSE.*(JBIG2|OPENJPEG)$/,
  standard_fonts: /^Foxit(Symbol|Dingbats)|^LICENSE_FOXIT$/,
  cmaps:
    /^Adobe-.*-UCS2|^(Uni(GB|CNS|JIS|KS)-(UCS2|UTF16)|GBK?-EUC|ETen(ms)?-B5|90msp?-RKSJ|KSCms-UHC)-[HV]\.|^[HV]\.|^LICENSE$/,
};

const pdfFiles = (licences) =>
  Object.entries(PDF_DATA).flatMap(([folder, wanted]) =>
    readdirSync(join(pdfjs, folder))
      .filter((name) => wanted.test(name) && name.startsWith("LICENSE") === licences)
      .sort()
      .map((name) => [name, readFileSync(join(pdfjs, folder, name))]),
  );

export const pdfData = {
  name: "pdf-data",
  setup(bundler) {
    // Only code for Node, and for files that are fetched, asks for its own address.
    bundler.initialOptions.define = { "import.meta.url": '"about:blank"' };
    bundler.onResolve({ filter: /^idisc:pdf-data$/ }, ({ path }) => ({ path, namespace: "pdf-data" }));
    bundler.onLoad({ filter: /./, namespace: "pdf-data" }, () => {
      const files = pdfFiles(false).map(([name, content]) => [name, content.toString("base64")]);
      return { contents: JSON.stringify(Object.fromEntries(files)), loader: "json" };
    });
  },
};

export const pdfDataLicences = () =>
  pdfFiles(true)
    .map(([name, text]) => `${name}\n${text}\n`)
    .join("");

/** A page in which this script runs and no other, whatever is put into it later. */
export function framePage(code, licences) {
  if (/<script/i.test(code)) throw new Error("A frame's script holds “<script”, which may hide its end.");
  const hash = createHash("sha256").update(code).digest("base64");
  const anywhere = "* data: blob: file:";
  const policy = [
    "default-src 'none'",
    `script-src 'sha256-${hash}' 'wasm-unsafe-eval'`,
    `style-src 'unsafe-inline' ${anywhere}`,
    ...["img", "media", "font"].map((kind) => `${kind}-src ${anywhere}`),
    "form-action 'none'",
    "base-uri 'none'",
  ].join("; ");
  return `<!doctype html>
<html>
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="referrer" content="no-referrer">
</head>
<body><script>${code}</script></body>
</html>
<!--
${licences.replace(/--!?>/g, "")}-->
`;
}
