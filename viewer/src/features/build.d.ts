/** Written by `build.mjs`. */
declare module "idisc:build" {
  /** By path, the modules of the main script that features import. */
  export const shared: Record<string, unknown>;
  /** By name, a digest of each feature's script. */
  export const versions: Record<string, string>;
}
