import { msgpackReaders } from "../../../formats/msgpack/reader.js";
import { msgpackWriters } from "../../../formats/msgpack/writer.js";
import type { Dialect } from "./dialect.js";

export const msgpackDialect: Dialect = {
  writers: msgpackWriters,
  readers: msgpackReaders,
  normalise: (bytes) => bytes,
  hasDates: true,
  statesLengths: true,
  open(program, kind, count) {
    program.line(`w.${kind === "list" ? "openList" : "openMap"}(${count});`);
    return "";
  },
};
