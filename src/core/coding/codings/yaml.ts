import { yaml } from "../../../../formats/yaml/index.js";
import type { KnownFormat } from "./known-format.js";

export const knownYaml: KnownFormat = { format: yaml, builtIn: { spellings: "typed" } };
