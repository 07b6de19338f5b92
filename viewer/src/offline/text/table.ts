/** The part `text`. The export has worked out all that needs to know a language or a kind of file. */

/** An empty `href` means a text occurrence. */
export type Passage = [text: string, href: string];

export interface TextTable {
  /** By number, for those that have any text. See `idisc.search.text.documents.Document`. */
  topics: Record<number, [passages: Passage[], emphasised: string[], excerpt: Passage | null]>;
  terms: number[];
  namesakes: [term: number, section: number][];
  /** For each folded word that is not its own stem: the stem, or how many letters to take off. */
  stems: [word: string, stem: string | number][];
  /** Function words, folded. */
  minor: string[];
  /** A pattern for the words of a question, in a script without spaces. */
  asking: string;
  /** See `idisc.search.text.questions`. */
  framing: string[];
  elided: string;
  hasCompounds: boolean;
  /** See `idisc.search.text.ranking`. */
  weights: Record<
    | "phrase"
    | "rarePhrase"
    | "samePassage"
    | "emphasis"
    | "sameForm"
    | "wholeName"
    | "wholeEmphasis"
    | "term"
    | "otherTerm"
    | "incidental"
    | "leastShare"
    | "reranked",
    number
  >;
}
