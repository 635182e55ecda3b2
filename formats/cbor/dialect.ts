import type { Dialect } from "../bytes/dialect.js";
import { countedDialect } from "../counted/dialect.js";
import { cborReaders } from "./reader.js";
import { cborWriter } from "./writer.js";

export const cborDialect: Dialect = /* @__PURE__ */ countedDialect(cborWriter, cborReaders, "mostly");
