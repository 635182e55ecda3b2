import { jsonDialect } from "../../../../formats/json/dialect.js";
import { json } from "../../../../formats/json/index.js";
import type { KnownFormat } from "./known-format.js";

export const knownJson: KnownFormat = { format: json, builtIn: { spellings: "digits", dialect: jsonDialect } };
