/** A sector of a ring, standing between two heights. */
export interface Prism {
  start: number;
  end: number;
  inner: number;
  outer: number;
  bottom: number;
  top: number;
  /** As #rrggbb. */
  colour: string;
}
