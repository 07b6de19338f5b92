import { translator } from "../../../localisation/translator";
import english from "./en.json";

export const t = translator(english);
