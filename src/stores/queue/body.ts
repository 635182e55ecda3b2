import { announcedCompression } from "../../core/coding/detect/coding.js";
import type { Pipeline } from "../../core/coding/pipeline.js";
import { DecodeError } from "../../core/errors/errors.js";
import { amended } from "../../core/errors/report.js";
import { codingOf, encodingOf } from "./labels.js";
import type { Labels } from "./received.js";
import { base64In, fromText } from "./text.js";

const BASE64_ADVICE =
  "the body looks like base64 and came with no headers; ask SQS for them with MessageAttributeNames, or pass text: true and the coding";

const isInCoding = (error: unknown): boolean =>
  error instanceof DecodeError && /^(?:corrupt|syntax|coding)$/.test(error.code);

function readAsLabelled(body: Uint8Array, given: Labels, pipeline: Pipeline, isText: boolean): unknown {
  const [bytes, labels] = fromText(body, given, pipeline, isText);
  const coding = codingOf(labels, bytes, pipeline);
  return coding ? pipeline.decodeAs(bytes, coding) : pipeline.decode(bytes);
}

function readEither(read: (labels: Labels) => unknown, likely: Labels, other: Labels): unknown {
  try {
    return read(likely);
  } catch (error) {
    if (!(error instanceof DecodeError)) throw error;
    try {
      return read(other);
    } catch (second) {
      // The reading that got as far as the value explains more.
      throw isInCoding(error) && !isInCoding(second) ? second : error;
    }
  }
}

export function readBody(body: Uint8Array, labels: Labels, pipeline: Pipeline, isText: boolean): unknown {
  const { otherwise } = labels;
  if (otherwise)
    return readEither((one) => readBody(body, one, pipeline, isText), { ...labels, otherwise: undefined }, otherwise);
  // Some queues carry a content type and no encoding. The body is then plain, or else has the caller's compression.
  const compression = labels.contentType != null && !labels.contentEncoding && pipeline.coding?.compression;
  if (compression) {
    const read = (one: Labels): unknown => readAsLabelled(body, one, pipeline, isText);
    const packed = { ...labels, contentEncoding: encodingOf(compression), mayBeInflated: false, mayBeForeign: false };
    const isAnnounced = announcedCompression((isText && base64In(body)) || body)?.name === compression.name;
    return isAnnounced ? readEither(read, packed, labels) : readEither(read, labels, packed);
  }
  try {
    return readAsLabelled(body, labels, pipeline, isText);
  } catch (error) {
    const isBare = !isText && labels.contentType == null && !labels.contentEncoding;
    const isBase64 =
      isBare && error instanceof DecodeError && body.length > 0 && body.length % 4 === 0 && base64In(body);
    throw isBase64 ? amended(error, { aside: BASE64_ADVICE }) : error;
  }
}
