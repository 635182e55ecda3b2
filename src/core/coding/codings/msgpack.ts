import { msgpackDialect } from "../../../../formats/msgpack/dialect.js";
import { msgpack } from "../../../../formats/msgpack/index.js";
import type { KnownFormat } from "./known-format.js";

export const knownMsgpack: KnownFormat = { format: msgpack, builtIn: { spellings: "none", dialect: msgpackDialect } };
