import { json } from "../../formats/json/index.js";
import { jsonReaders } from "../../formats/json/reader.js";
import { jsonWriters } from "../../formats/json/writer.js";
import type { Dialect } from "./dialect.js";

const code = (character: string): number => character.charCodeAt(0);

export const jsonDialect: Dialect = {
  writers: jsonWriters,
  readers: jsonReaders,
  hasDates: false,
  beforeItem: [code(",")],
  afterKey: [code(":")],
  literalBytes: (value) => json.encode(value, {}),
  open: (program, kind) => `w.close(${program.local("w.pos")}, ${code(kind === "list" ? "[" : "{")});`,
};
