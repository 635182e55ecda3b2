import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { scratchFolder } from "./helpers.js";

export const rowsOf = (length) => Array.from({ length }, (_, id) => ({ id, note: `é\n---\n${id}` }));

export function fileWith(name, content) {
  const path = join(scratchFolder(), name);
  writeFileSync(path, content);
  return path;
}
