import { decimal } from "../../../viewer/src/geometry/marks";

test("a coordinate is written to a tenth, with its sign and carry", () => {
  expect([0, 0.04, 7, 9.96, -0.26, -12.34, 1234.56].map(decimal)).toEqual([
    "0.0",
    "0.0",
    "7.0",
    "10.0",
    "-0.3",
    "-12.3",
    "1234.6",
  ]);
});
