import { csv } from "../../../../viewer/src/features/paths/drawing/saving";

test("a table has a byte order mark, quoted text, plain numbers and empty gaps", () => {
  expect(
    csv([
      ['a, "b"', "x\ny"],
      [new Date("2026-09-07"), 1 / 3, -2, null, Number.NaN],
    ]),
  ).toBe('\ufeff"a, ""b""","x\ny"\r\n2026-09-07,0.3333,-2,,\r\n');
});

test.each(["=1+1", "+SUM(A1)", "-2", "@x", " =1", "\tx", "3.10", "1/2", "007", "'quoted"])(
  "the text %j stays text in a spreadsheet",
  (text) => {
    expect(csv([[text]])).toBe(`\ufeff"'${text}"\r\n`);
  },
);

test.each(["Heaps", "3.1 Heaps", "May flowers"])("%j is left as it is", (text) => {
  expect(csv([[text]])).toBe(`\ufeff"${text}"\r\n`);
});
