import { encodeUtf8, isWellFormed } from "../../../formats/bytes/utf8.js";
import { isBytes } from "../../../formats/tree.js";
import { type BytesLike, inputBytes } from "../../coding/bytes.js";
import { DecodeError } from "../../errors/errors.js";

interface Headers {
  readonly contentType?: string | null | undefined;
  readonly contentEncoding?: string | null | undefined;
  readonly "content-type"?: string | null | undefined;
  readonly "content-encoding"?: string | null | undefined;
  /** Further headers, as an object or as the `Headers` of fetch. */
  readonly headers?: unknown;
}

/** What `toMessage` returns, or what amqplib delivers. */
export type Received =
  (Headers & { readonly body: BytesLike | string }) | { readonly content: BytesLike; readonly properties: Headers };

/** What a message says of its body. */
export interface Labels {
  readonly contentType: unknown;
  readonly contentEncoding: unknown;
  /** Whether the encoding is a header of HTTP's, which stays when a client or server inflates the body. */
  readonly mayBeInflated: boolean;
  /** Celery's header. */
  readonly compression: unknown;
}

/** Finds a header however it is spelled: `content-type`, `Content-Type`, `content_type` or `contentType`. */
function header(headers: unknown, name: string): unknown {
  if (typeof headers !== "object" || headers === null) return undefined;
  if ("get" in headers && typeof headers.get === "function") return headers.get(name) ?? undefined;
  const wanted = name.replace("-", "");
  const isWanted = (key: string): boolean =>
    key.length >= wanted.length && key.toLowerCase().replace(/[-_]/, "") === wanted;
  const [, value] = Object.entries(headers).find(([key, item]) => item != null && isWanted(key)) ?? [];
  // Kafka's headers are bytes.
  return isBytes(value) ? new TextDecoder().decode(value) : value;
}

function labelsOf(own: Headers): Labels {
  const { contentType, contentEncoding, headers } = own;
  const find = (name: string): unknown => header(own, name) ?? header(headers, name);
  return {
    contentType: contentType ?? find("content-type"),
    contentEncoding: contentEncoding ?? find("content-encoding"),
    mayBeInflated: contentEncoding == null,
    compression: header(headers, "compression"),
  };
}

/** Where other clients keep the body, and what to pass instead. */
const OTHER_CLIENTS = {
  value: "Kafka's has it in value; pass { body: message.value, headers: message.headers }",
  Body: 'SQS\'s has it in Body, as text; pass { body: message.Body }, or Buffer.from(message.Body, "base64") for binary codings',
  data: "pass { body: message.data }; if this is a job whose data went through JSON, read that with deserialize",
};

export function opened(message: Received): { readonly bytes: Uint8Array; readonly labels: Labels } {
  if (typeof message !== "object" || message === null) throw new DecodeError("there is no message", { code: "type" });
  const [body, headers] =
    "properties" in message && "content" in message ? [message.content, message.properties] : [message.body, message];
  if (body === undefined) {
    const [, advice = "pass { body, contentType }"] =
      Object.entries(OTHER_CLIENTS).find(([key]) => key in message) ?? [];
    throw new DecodeError(`the message has no body: ${advice}`, { code: "type" });
  }
  const bytes = typeof body === "string" && isWellFormed(body) ? encodeUtf8(body) : inputBytes(body);
  return { bytes, labels: labelsOf(headers ?? {}) };
}
