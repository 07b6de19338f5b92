/** Whether something is open in this tab, so that a reload keeps it so. With a value, that is stored first. */
export function remembered(key: string, open?: boolean): boolean | undefined {
  try {
    if (open !== undefined) sessionStorage.setItem(key, String(open));
    const stored = sessionStorage.getItem(key);
    return stored === null ? undefined : stored === "true";
  } catch {
    // A portal's frame may have no storage.
    return open;
  }
}
