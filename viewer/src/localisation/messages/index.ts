import { translator } from "../translator";
import english from "./en.json";

/** The words that several parts of the viewer use. */
export const common = translator(english);
