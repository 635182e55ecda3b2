import type { Dialect } from "../bytes/dialect.js";
import { countedDialect } from "../counted/dialect.js";
import { msgpackReaders } from "./reader.js";
import { msgpackWriter } from "./writer.js";

export const msgpackDialect: Dialect = /* @__PURE__ */ countedDialect(msgpackWriter, msgpackReaders, "always");
