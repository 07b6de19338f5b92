import { build } from "../../../viewer/src/render/prisms";

test("the faces point outwards and enclose the sector", () => {
  const sector = { start: 0, end: Math.PI / 2, inner: 0.5, outer: 1, bottom: 0, top: 0.1, colour: "#ff8000" };
  const { points, corners, colours } = build([sector]);
  let volume = 0;
  for (let first = 0; first < corners.length; first += 3) {
    const [a, b, c] = [0, 1, 2].map((corner) => points.subarray(3 * corners[first + corner]));
    for (const [x, y, z] of ["012", "120", "201"]) volume += (a[+x] * (b[+y] * c[+z] - b[+z] * c[+y])) / 6;
  }
  expect(volume).toBeCloseTo((Math.PI / 4) * 0.75 * 0.1, 4);
  expect([...colours.subarray(0, 4)]).toEqual([255, 128, 0, 255]);
});
