import { field, serializable, t } from "bytefold";
// biome-ignore lint/suspicious/noImportCycles: the cycle is what is tested
import { Book } from "./book.js";

@serializable()
export class Author {
  @field([t.lazy(() => Book)]) books: Book[] = [];
}
