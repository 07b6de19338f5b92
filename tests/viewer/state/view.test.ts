import { formatView, parseView } from "../../../viewer/src/state/view";

test("a view survives its address, whatever its text holds", () => {
  const view = {
    root: "~range-1",
    topics: ["a&b=c", "größe #1"],
    pins: ["a&b=c"],
    query: "^c\\+\\+ |%",
    by: "part-of",
    lang: "de",
    off: ["uses"],
    turn: Math.PI,
    render: "server",
    read: true,
  };
  expect(parseView(formatView(view))).toEqual(view);
});

test("the starting view needs no address, and other parameters are kept", () => {
  expect(formatView(parseView(""))).toBe("");
  expect(formatView(parseView("?q=new"), "?embed=1&q=old&topic=x")).toBe("?embed=1&q=new");
});

test.each([
  ["?topic=a", []],
  ["?topic=a&pin=a", ["a"]],
  ["?topic=a&topic=b", ["a", "b"]],
  ["?topic=a&topic=b&pin=a", ["a"]],
])("%s pins %j", (address, pins) => {
  expect([parseView(address).pins, formatView(parseView(address))]).toEqual([pins, address]);
});

test("nonsense in an address is ignored", () => {
  expect(parseView("?turn=Infinity&topic=&topic=a&topic=a&root=")).toMatchObject({
    turn: null,
    topics: ["a"],
    root: null,
  });
});
