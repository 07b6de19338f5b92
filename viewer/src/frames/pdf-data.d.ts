/** Written by `frames.mjs`: by their names, the files that pdf.js asks for, in base64. */
declare module "idisc:pdf-data" {
  const data: Record<string, string>;
  export default data;
}

declare module "pdfjs-dist/legacy/build/pdf.worker.mjs";
