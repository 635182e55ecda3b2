import type { Dialect } from "../bytes/dialect.js";
import { asPlainUtf8 } from "../text.js";
import { withoutComments } from "./comments.js";
import { jsonReaders } from "./reader.js";
import { jsonWriter } from "./writer.js";

const code = (character: string): number => character.charCodeAt(0);

export const jsonDialect: Dialect = {
  writer: jsonWriter,
  readers: jsonReaders,
  normalise: (bytes, { comments }) => (comments ? withoutComments(bytes) : asPlainUtf8(bytes, "JSON")),
  hasDates: false,
  hasUndefined: false,
  lengths: "never",
  afterKey: code(":"),
  marks: { brackets: { list: [code("["), code("]")], map: [code("{"), code("}")] }, separator: code(",") },
};
