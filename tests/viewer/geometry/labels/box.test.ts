import { Box } from "../../../../viewer/src/geometry/labels/box";

test("tilted labels meet only if the labels themselves do, not their upright bounds", () => {
  const spoke = new Box(0, 0, 100, 10, Math.PI / 4);
  expect(spoke.avoids([new Box(25, 0, 100, 10, Math.PI / 4)])).toBe(true);
  expect(spoke.avoids([new Box(25, 0, 100, 10)])).toBe(false);
});

test("labels keep a gap, which is wider along their lines than across", () => {
  const label = new Box(0, 0, 100, 10);
  const avoids = (x: number, y: number) => label.avoids([new Box(x, y, 100, 10)]);
  expect([avoids(104, 0), avoids(105, 0), avoids(0, 12.5), avoids(0, 13.5)]).toEqual([
    false,
    true,
    false,
    true,
  ]);
});

test("a line is in the way of a label that it runs through, but not of one that it ends at or passes", () => {
  const label = [new Box(0, 0, 60, 12)];
  const avoids = (x: number, y: number) => Box.line({ x, y: 50 }, { x, y }).avoids(label);
  expect([avoids(0, -50), avoids(0, 6.5), avoids(35, -50)]).toEqual([false, true, true]);
});

test("boxes that share a point never avoid each other, however they are tilted", () => {
  const holding = (tilt: number, corner: number) => {
    const [along, across] = [corner & 1 ? 40 : -40, corner & 2 ? 6 : -6];
    const [cosine, sine] = [Math.cos(tilt), Math.sin(tilt)];
    return new Box(along * cosine - across * sine, along * sine + across * cosine, 80, 12, tilt);
  };
  const boxes = Array.from({ length: 60 }, (_, at) => holding(at * 0.37, at));
  expect(boxes.filter((box) => boxes.some((other) => box.avoids([other])))).toEqual([]);
});
