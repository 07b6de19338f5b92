import { baseOf, brushed, outline } from "../../../../viewer/src/features/paths/drawing/brush";

const AXES = [0, 200];
const triangle = (x, y) => ({ axis: 0, range: [100, 100], pointer: { x, y } });

test("the worked example selects the lines to 100 and to 120, and not those to 130 and from 130", () => {
  const lines = [
    [100, 100],
    [100, 120],
    [100, 130],
    [130, 70],
  ];
  expect(brushed(triangle(100, 100), AXES, lines)).toEqual([0, 1]);
});

test.each([
  [20, 37],
  [100, 25],
  [200, 10],
  [500, 10],
])("with the pointer at %i, the base is %i long", (x, length) => {
  expect(baseOf(triangle(x, 100), AXES).length).toBeCloseTo(length);
});

test("a line may start 10 px from the apex, and no further", () => {
  const lines = [89, 90, 110, 111].map((start) => [start, 200 - start]);
  expect(brushed(triangle(100, 100), AXES, lines)).toEqual([1, 2]);
});

test("the triangle has its apex at the press and its base across the pointer", () => {
  expect(outline(triangle(100, 60), AXES).map(({ x, y }) => [x, y])).toEqual([
    [0, 100],
    [100, 47.5],
    [100, 72.5],
    [0, 100],
  ]);
});

test("a drag to the left follows the lines back to the axis before", () => {
  const brush = { axis: 1, range: [100, 100], pointer: { x: 100, y: 50 } };
  expect(
    brushed(
      brush,
      [0, 200, 400],
      [
        [0, 100, 100],
        [100, 100, 0],
      ],
    ),
  ).toEqual([0]);
});

test("a range selects the lines that start in it, and its trapezoid those of them that cross the base", () => {
  const lines = [
    [50, 150],
    [150, 50],
    [100, 100],
    [150, 150],
    [45, 155],
  ];
  const range = { axis: 0, range: [50, 150], pointer: null };
  const trapezoid = { ...range, pointer: { x: 100, y: 100 } };
  expect(brushed(range, AXES, lines)).toEqual([0, 1, 2, 3]);
  expect(brushed(trapezoid, AXES, lines)).toEqual([0, 1, 2]);
  expect(outline(trapezoid, AXES).map(({ y }) => y)).toEqual([50, 87.5, 112.5, 150]);
});

test("a line with a gap is not selected there", () => {
  expect(
    brushed(triangle(100, 100), AXES, [
      [Number.NaN, 100],
      [100, Number.NaN],
    ]),
  ).toEqual([]);
});

test("beyond the outermost axis there is no base, and the press alone selects", () => {
  expect(
    brushed(triangle(-30, 0), AXES, [
      [100, 0],
      [0, 0],
    ]),
  ).toEqual([0]);
  expect(outline(triangle(-30, 0), AXES)).toEqual([]);
});
