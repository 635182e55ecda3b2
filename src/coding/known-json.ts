import { json } from "../../formats/json/index.js";
import { jsonDialect } from "../compile/dialect-json.js";
import type { KnownFormat } from "./format-stage.js";

export const knownJson: KnownFormat = { format: json, builtIn: { spellings: "digits", dialect: jsonDialect } };
