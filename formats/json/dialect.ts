import type { Dialect } from "../bytes/dialect.js";
import { BracketWriter } from "../bytes/writers.js";
import { asPlainUtf8 } from "../text.js";
import { withoutComments } from "./comments.js";
import { jsonReaders } from "./reader.js";
import { jsonWriter } from "./writer.js";

const code = (character: string): number => character.charCodeAt(0);

export const jsonDialect: Dialect = {
  writer: jsonWriter,
  Writer: BracketWriter,
  readers: jsonReaders,
  normalise: (bytes, { comments }) => asPlainUtf8(comments ? withoutComments(bytes) : bytes, "JSON"),
  lengths: "never",
  afterKey: code(":"),
  marks: { brackets: { list: [code("["), code("]")], map: [code("{"), code("}")] }, separator: code(",") },
};
