/** Written by `build.mjs`: by language, the translations that an exported picture can need. */
declare module "idisc:catalogues" {
  const translations: Record<string, import("./translator").Catalogue[]>;
  export default translations;
}
