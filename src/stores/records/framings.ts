import type { Format } from "../../../formats/format.js";
import { json } from "../../../formats/json/index.js";
import { msgpack } from "../../../formats/msgpack/index.js";
import type { Framing } from "../../../formats/records/framing.js";
import { jsonValues } from "../../../formats/records/json-values.js";
import { msgpackSequence } from "../../../formats/records/msgpack-sequence.js";
import { yamlDocuments } from "../../../formats/records/yaml-documents.js";
import { traitsOf } from "../../../formats/traits.js";
import { yaml } from "../../../formats/yaml/index.js";
import { DefinitionError } from "../../core/errors/errors.js";

const FRAMINGS = new Map<Format, Framing>([
  [json, jsonValues],
  [msgpack, msgpackSequence],
  [yaml, yamlDocuments],
]);

export function framingOf(format: Format): Framing {
  const framing = FRAMINGS.get(format) ?? traitsOf(format)?.framing;
  if (framing) return framing;
  throw new DefinitionError(`records cannot be streamed as ${format.name}; use JSON, MessagePack, CBOR or YAML`, {
    code: "coding",
  });
}
