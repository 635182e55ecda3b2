import type { BytesLike } from "../core/coding/bytes.js";
import { type Dumps, type Loads, textFunctions } from "../core/coding/calls/format-functions.js";
import { knownYaml } from "../core/coding/codings/yaml.js";

export { yaml } from "../../formats/yaml/index.js";
export * from "../core/declare/index.js";

const functions = textFunctions(knownYaml);

/** Checks a value against its type, if one is given, and writes it as YAML text. */
export const dumps: Dumps<string> = functions.dumps;

/** Reads YAML text or bytes as a checked value of a type, or as plain data. */
export const loads: Loads<string | BytesLike> = functions.loads;
