import type { BytesLike } from "../core/coding/bytes.js";
import { type Dumps, type Loads, textFunctions } from "../core/coding/calls/format-functions.js";
import { knownJson } from "../core/coding/codings/json.js";

export { json } from "../../formats/json/index.js";
export * from "../core/declare/index.js";

const functions = textFunctions(knownJson);

/** Checks a value against its type, if one is given, and writes it as JSON text. */
export const dumps: Dumps<string> = functions.dumps;

/** Reads JSON text or bytes as a checked value of a type, or as plain data. */
export const loads: Loads<string | BytesLike> = functions.loads;
