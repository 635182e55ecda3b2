import type { Dialect } from "../bytes/dialect.js";
import { CountingWriter } from "../bytes/writers.js";
import { plainWriter } from "./plain-writer.js";
import type { CountedWriter } from "./writer.js";

export function countedDialect(
  writer: CountedWriter,
  readers: Dialect["readers"],
  lengths: Dialect["lengths"],
): Dialect {
  return {
    writer,
    Writer: CountingWriter,
    plainWriter: (options) => plainWriter(writer, options),
    readers,
    normalise: (bytes) => bytes,
    lengths,
    hasIntegerKeys: true,
    marks: { open: { list: writer.openList, map: writer.openMap } },
  };
}
