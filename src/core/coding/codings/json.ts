import { json } from "../../../../formats/json/index.js";
import { jsonDialect } from "../../compile/dialects/json.js";
import type { KnownFormat } from "./known-format.js";

export const knownJson: KnownFormat = { format: json, builtIn: { spellings: "digits", dialect: jsonDialect } };
