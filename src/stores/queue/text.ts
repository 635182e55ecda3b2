import { fromBase64, toBase64 } from "../../../formats/bytes/base64.js";
import { decodeByHost } from "../../../formats/bytes/host-text.js";
import { wholeText } from "../../../formats/bytes/whole-text.js";
import type { CodingParts } from "../../core/coding/codings/byte-coding.js";
import type { Pipeline } from "../../core/coding/pipeline.js";
import { DecodeError } from "../../core/errors/errors.js";
import { codingOf } from "./labels.js";
import type { Labels } from "./received.js";

const BASE64_LABEL = /(?:^|,)\s*base64\s*$/i;

export const isPlainJson = ({ format, compression }: CodingParts): boolean => format.name === "json" && !compression;

/** SQS and SNS take the characters of XML. JSON already escapes all the others but these two. */
export function textOf(body: Uint8Array, coding: CodingParts): string {
  if (!isPlainJson(coding)) return toBase64(body);
  return wholeText(body).replace(/[\ufffe\uffff]/g, (one) => `\\u${one.charCodeAt(0).toString(16)}`);
}

export const base64In = (body: Uint8Array): Uint8Array | undefined =>
  fromBase64(decodeByHost(body)?.replace(/^\ufeff/, "") ?? "?");

/** Undoes base64 where the labels name it, or where `isText` and the coding imply it. */
export function fromText(body: Uint8Array, labels: Labels, pipeline: Pipeline, isText: boolean): [Uint8Array, Labels] {
  const encoding = String(labels.contentEncoding ?? "");
  const isLabelled = BASE64_LABEL.test(encoding);
  if (!isLabelled && !isText) return [body, labels];
  const coding = isLabelled
    ? undefined
    : (codingOf({ ...labels, mayBeInflated: false }, body, pipeline) ?? pipeline.coding);
  if (coding && isPlainJson(coding)) return [body, labels];
  const bytes = base64In(body);
  if (bytes) return [bytes, { ...labels, contentEncoding: encoding.replace(BASE64_LABEL, "") }];
  // A sender of bytes has labelled them too.
  if (!isLabelled && (!coding || labels.contentType != null)) return [body, labels];
  throw new DecodeError('the body is not base64; for JSON as text, send its content type or pass coding: "json"', {
    code: "coding",
  });
}
