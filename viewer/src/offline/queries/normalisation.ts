/** The form in which names are compared, by the rule in docs/search.md. */

const SPELLED: Record<string, string> = {
  ...{ ß: "ss", æ: "ae", œ: "oe", ø: "o", đ: "d", ð: "d", ł: "l", ı: "i", ς: "σ" },
  ...{ "‘": "'", "’": "'", "“": '"', "”": '"', "‐": "-", "–": "-", "—": "-" },
};
const UNUSUAL = new RegExp(`[${Object.keys(SPELLED).join("")}]`, "g");

export const isAscii = (text: string): boolean => !/\P{ASCII}/u.test(text);

export function fold(text: string): string {
  if (isAscii(text)) return text.toLowerCase();
  return text
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[\u0300-\u036f]/g, "")
    .replace(UNUSUAL, (letter) => SPELLED[letter])
    .normalize("NFC");
}
