/** For each node of a directed graph, a number that it shares with just those on a cycle with it. */
export function components(count: number, onwards: (node: number) => readonly number[]): Int32Array {
  // Gabow's path-based search, without recursion, since a chain may be thousands long.
  const component = new Int32Array(count).fill(-1);
  const reached = new Int32Array(count);
  const open: number[] = [];
  const heads: number[] = [];
  const path: { node: number; left: number[] }[] = [];
  let clock = 0;
  const enter = (node: number): void => {
    reached[node] = ++clock;
    open.push(node);
    heads.push(node);
    path.push({ node, left: [...onwards(node)] });
  };
  for (let first = 0; first < count; first++) {
    if (!reached[first]) enter(first);
    while (path.length) {
      const { node, left } = path[path.length - 1];
      const next = left.pop();
      if (next === undefined) {
        path.pop();
        if (heads.at(-1) !== node) continue;
        heads.pop();
        for (const member of open.splice(open.lastIndexOf(node))) component[member] = node;
      } else if (!reached[next]) {
        enter(next);
      } else if (component[next] < 0) {
        while (reached[heads[heads.length - 1]] > reached[next]) heads.pop();
      }
    }
  }
  return component;
}
