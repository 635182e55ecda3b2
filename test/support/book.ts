import { field, serializable, t } from "bytefold";
// biome-ignore lint/suspicious/noImportCycles: the cycle is what is tested
import { Author } from "./author.js";

@serializable()
export class Book {
  @field(t.string) title!: string;
  @field(t.lazy(() => Author).optional()) author?: Author;
}
