import type { Dialect } from "../bytes/dialect.js";
import { plainWriter } from "./plain-writer.js";
import { msgpackReaders } from "./reader.js";
import { msgpackWriter } from "./writer.js";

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
