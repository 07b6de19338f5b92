/** The regular expression that a query asks to run over the text, as in /colou?r/. */
export const betweenSlashes = (query: string): string | null => /^\s*\/(.+)\/\s*$/s.exec(query)?.[1] ?? null;
