import type { Bytes, BytesLike } from "../core/coding/bytes.js";
import { byteFunctions, type Dumps, type Loads } from "../core/coding/calls/format-functions.js";
import { knownMsgpack } from "../core/coding/codings/msgpack.js";

export { msgpack } from "../../formats/msgpack/index.js";
export * from "../core/declare/index.js";

const functions = byteFunctions(knownMsgpack);

/** Checks a value against its type, if one is given, and writes it as MessagePack. */
export const dumps = functions.dumps as Dumps<Bytes>;

/** Reads MessagePack as a checked value of a type, or as plain data. */
export const loads: Loads<BytesLike> = functions.loads;
