import { yaml } from "../../formats/yaml/index.js";
import type { KnownFormat } from "./format-stage.js";

export const knownYaml: KnownFormat = { format: yaml, builtIn: { spellings: "typed" } };
