import { jsonReaders } from "../../../formats/json/reader.js";
import { jsonWriters } from "../../../formats/json/writer.js";
import { asPlainUtf8 } from "../../../formats/text.js";
import type { Dialect } from "./dialect.js";

const code = (character: string): number => character.charCodeAt(0);

export const jsonDialect: Dialect = {
  writers: jsonWriters,
  readers: jsonReaders,
  normalise: (bytes) => asPlainUtf8(bytes, "JSON"),
  hasDates: false,
  statesLengths: false,
  beforeItem: code(","),
  afterKey: code(":"),
  open: (program, kind) => `w.close(${program.local("w.pos")}, ${code(kind === "list" ? "[" : "{")});`,
};
