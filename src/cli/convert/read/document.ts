import { copyOf } from "../../../../formats/bytes/buffer.js";
import { cbor } from "../../../../formats/cbor/index.js";
import type { Format, ReadOptions } from "../../../../formats/format.js";
import { json, jsonDialect } from "../../../../formats/json/index.js";
import { yaml } from "../../../../formats/yaml/index.js";
import { fromFault, withinLimit } from "../../../core/coding/stages/faults.js";
import { DecodeError } from "../../../core/errors/errors.js";
import type { Document } from "../values.js";
import { byteDocument } from "./bytes.js";
import { cborSyntax } from "./cbor.js";
import { jsonSyntax } from "./json.js";
import { msgpackSyntax } from "./msgpack.js";
import { yamlDocument } from "./yaml.js";

/** Checks one record. Only where it is to stay in its format may it keep repeated keys. */
export function readDocument(
  record: Uint8Array,
  format: Format,
  options: ReadOptions,
  staysInFormat: boolean,
): Document {
  const bytes = copyOf(withinLimit(DecodeError, record, options.maxBytes));
  try {
    if (format === yaml) return yamlDocument(bytes, options);
    if (format === cbor) return byteDocument(cborSyntax(staysInFormat), bytes, options, staysInFormat);
    if (format !== json) return byteDocument(msgpackSyntax, bytes, options, staysInFormat);
    return byteDocument(jsonSyntax, jsonDialect.normalise(bytes, options), options, staysInFormat);
  } catch (error) {
    throw fromFault(DecodeError, error, "syntax", `invalid ${format.name}`);
  }
}
