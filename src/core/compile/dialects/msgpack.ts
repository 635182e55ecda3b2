import { plainWriter } from "../../../../formats/msgpack/plain-writer.js";
import { msgpackReaders } from "../../../../formats/msgpack/reader.js";
import { msgpackWriter } from "../../../../formats/msgpack/writer.js";
import type { Dialect } from "./dialect.js";

export const msgpackDialect: Dialect = {
  writer: msgpackWriter,
  plainWriter,
  readers: msgpackReaders,
  normalise: (bytes) => bytes,
  hasDates: true,
  hasUndefined: true,
  statesLengths: true,
  marks: { open: { list: msgpackWriter.openList, map: msgpackWriter.openMap } },
};
