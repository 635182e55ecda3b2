import { withoutComments } from "../../../../formats/json/comments.js";
import { jsonReaders } from "../../../../formats/json/reader.js";
import { jsonWriter } from "../../../../formats/json/writer.js";
import { asPlainUtf8 } from "../../../../formats/text.js";
import type { Dialect } from "./dialect.js";

const code = (character: string): number => character.charCodeAt(0);

export const jsonDialect: Dialect = {
  writer: jsonWriter,
  readers: jsonReaders,
  normalise: (bytes, { comments }) => (comments ? withoutComments(bytes) : asPlainUtf8(bytes, "JSON")),
  hasDates: false,
  hasUndefined: false,
  statesLengths: false,
  afterKey: code(":"),
  marks: { brackets: { list: [code("["), code("]")], map: [code("{"), code("}")] }, separator: code(",") },
};
