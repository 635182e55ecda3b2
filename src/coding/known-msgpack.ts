import { msgpack } from "../../formats/msgpack/index.js";
import { msgpackDialect } from "../compile/dialect-msgpack.js";
import type { KnownFormat } from "./format-stage.js";

export const knownMsgpack: KnownFormat = { format: msgpack, builtIn: { spellings: "none", dialect: msgpackDialect } };
