import { destination } from "../../../../viewer/src/ui/panel/occurrences";

test.each([
  ["https://www.example.org/a/b?c#d", "example.org"],
  ["https://example.org@elsewhere.test/", "elsewhere.test"],
  ["mailto:tutor@example.org", "tutor@example.org"],
  ["files/slides/03.pdf#page=4", "03.pdf, page 4"],
  ["files/talk.mp4#t=90", "talk.mp4, from 1:30"],
  ["files/gr%C3%B6%C3%9Fe%201.html#top", "größe 1.html"],
  ["files/100%.txt", "100%.txt"],
])("%s is said to lead to %s", (href, words) => {
  expect(destination(href)).toBe(words);
});
