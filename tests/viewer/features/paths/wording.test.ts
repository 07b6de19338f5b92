import { verdict } from "../../../../viewer/src/features/paths/charts/forecast";
import { described, letter } from "../../../../viewer/src/features/paths/wording";

const trait = (kind, more) => ({ kind, names: [], more: 0, own: null, rest: null, ...more });

test("a group is described by what sets it apart", () => {
  const traits = [
    trait("coverage", { own: 0.31, rest: 0.8 }),
    trait("early", { names: ["Trees", "Heaps"], more: 2 }),
    trait("pace", { own: 30.4, rest: 21 }),
    trait("order", { own: 0.9, rest: 0.5 }),
  ];
  expect(described({ traits }, 3)).toBe(
    "Opens less than the rest (31% against 80%). Gets to “Trees”, “Heaps”, and 2 others sooner. Is halfway later (day 30 against 21).",
  );
  expect(described({ traits: [] })).toMatch(/no one thing/);
});

test("no two groups have one letter", () => {
  expect([0, 25, 26, 52].map(letter)).toEqual(["A", "Z", "A2", "A3"]);
});

test("a forecast is given with both errors, and withheld if it is no better than guessing", () => {
  const forecast = { verdict: "better", coverage: 0.81, error: 0.091, guess_error: 0.188, earlier: 120 };
  expect(verdict(forecast)).toMatch(/81%.*9\.1.*18\.8/);
  expect(verdict({ ...forecast, verdict: "no-better", coverage: null, error: 0.19 })).toMatch(
    /^There is no forecast.*no better.* 19 .*18\.8\.$/,
  );
});
