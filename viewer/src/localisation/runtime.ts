/** What compiled messages call. The library's own `number` needs `Intl`, which the engine for pictures lacks. */

import { figure } from "./translator";

export { plural, select } from "@messageformat/runtime";

export const number = (_language: string, value: number, offset: number): string => figure(value - offset);
