import { allows } from "../../../viewer/src/embed/post-message";

const PATTERNS = ["https://lms.example.edu", "https://*.example.org"];

test("anybody may send messages where the operator has named nobody", () => {
  expect(allows([], "null")).toBe(true);
});

test.each([
  ["https://lms.example.edu", true],
  ["https://a.b.example.org", true],
  ["https://lms.example.edu.example.com", false],
  ["https://lms.example.edu:8443", false],
  ["http://a.example.org", false],
  ["https://badexample.org", false],
  ["null", false],
])("with a list, %s may send messages: %s", (origin, allowed) => {
  expect(allows(PATTERNS, origin)).toBe(allowed);
});
