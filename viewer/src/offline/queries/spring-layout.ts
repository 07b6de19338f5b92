/** Places a few topics in the plane by the spring model of `idisc.queries.spring_layout`. */

const STEPS = 120;
const SPRINGS_EACH = 2;
const REPULSION = 0.35;

interface Layout {
  /** Within -1..1, the first at the centre. */
  points: { x: number; y: number }[];
  /** Those that springs join. */
  pairs: [number, number][];
}

export function layOut(similarity: number[][]): Layout {
  const all = [...similarity.keys()];
  const others = similarity.map((row, one) => row.with(one, 0));
  const chosen = others.map((row, one) =>
    one === 0 ? all : all.toSorted((a, b) => row[b] - row[a]).slice(0, SPRINGS_EACH),
  );
  const joined = others.map((row, one) =>
    row.map((value, other) => value > 0 && (chosen[one].includes(other) || chosen[other].includes(one))),
  );
  const most = Math.max(...others.flat(), 1e-9);

  let points = all.map((at) => ({
    x: Math.sqrt(at) * Math.cos(2.4 * at),
    y: Math.sqrt(at) * Math.sin(2.4 * at),
  }));
  for (let step = 0; step < STEPS; step++) {
    points = points.map(({ x, y }, one, before) => {
      let [forceX, forceY] = [0, 0];
      before.forEach((point, other) => {
        const distance = Math.max(Math.hypot(point.x - x, point.y - y), 0.05);
        const length = 2.2 - (1.5 * others[one][other]) / most;
        const pull = (joined[one][other] ? Math.log(distance / length) : 0) - REPULSION / distance ** 2;
        forceX += (pull * (point.x - x)) / distance;
        forceY += (pull * (point.y - y)) / distance;
      });
      const pace = (0.3 * (1 - step / STEPS)) / Math.max(Math.hypot(forceX, forceY), 1);
      return { x: x + pace * forceX, y: y + pace * forceY };
    });
  }

  const [centre] = points;
  const reach =
    Math.max(...points.flatMap(({ x, y }) => [Math.abs(x - centre.x), Math.abs(y - centre.y)])) || 1;
  return {
    points: points.map(({ x, y }) => ({ x: (x - centre.x) / reach, y: (y - centre.y) / reach })),
    pairs: all.flatMap((one) =>
      all.filter((other) => other > one && joined[one][other]).map((other): [number, number] => [one, other]),
    ),
  };
}
