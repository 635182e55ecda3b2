import { msgpack } from "../../formats/msgpack/index.js";
import { LONGEST_PRESIZED_LIST, msgpackReaders } from "../../formats/msgpack/reader.js";
import { msgpackWriters } from "../../formats/msgpack/writer.js";
import type { Dialect } from "./dialect.js";

export const msgpackDialect: Dialect = {
  writers: msgpackWriters,
  readers: msgpackReaders,
  hasDates: true,
  longestPresizedList: LONGEST_PRESIZED_LIST,
  beforeItem: [],
  afterKey: [],
  literalBytes: (value) => msgpack.encode(value, {}),
  open(program, kind, count) {
    program.line(`w.${kind === "list" ? "openList" : "openMap"}(${count});`);
    return "";
  },
};
