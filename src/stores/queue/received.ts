import { encodeUtf8, isWellFormed } from "../../../formats/bytes/utf8.js";
import { type BytesLike, inputBytes } from "../../core/coding/bytes.js";
import { DecodeError } from "../../core/errors/errors.js";
import { header, isFlatList } from "./headers.js";

interface Headers {
  readonly contentType?: string | null | undefined;
  readonly contentEncoding?: string | null | undefined;
  readonly "content-type"?: string | null | undefined;
  readonly "content-encoding"?: string | null | undefined;
  /** Further headers, in the form of any client. */
  readonly headers?: unknown;
}

/** What `toMessage` returns, or what a client of AMQP delivers. */
export type Received =
  | (Headers & { readonly body: BytesLike | string | null | undefined })
  | { readonly content: BytesLike; readonly properties: Headers };

/** What a message says of its body. */
export interface Labels {
  readonly contentType: unknown;
  readonly contentEncoding: unknown;
  /** Whether the encoding is a header of HTTP's, which stays when a client or server inflates the body. */
  readonly mayBeInflated: boolean;
  /** Whether the encoding may be an application's own header, and so counts only if we know it. */
  readonly mayBeForeign: boolean;
  /** What holds if the body cannot be read by these labels, since they are only a hint. */
  readonly otherwise?: Labels;
  /** Celery's header. */
  readonly compression: unknown;
}

function labelsOf(own: Headers): Labels {
  const { contentType, contentEncoding, headers } = own;
  const typeIn = (place: unknown): unknown => {
    const type = header(place, "content-type");
    return type?.values.filter((value) => !type.isLoose || String(value).includes("/")).at(-1);
  };
  const encoding =
    contentEncoding == null ? (header(own, "content-encoding") ?? header(headers, "content-encoding")) : undefined;
  return {
    contentType: contentType ?? typeIn(own) ?? typeIn(headers),
    contentEncoding: contentEncoding ?? (encoding && [...new Set(encoding.values)].join(", ")),
    mayBeInflated: contentEncoding == null,
    mayBeForeign: encoding?.isLoose === true,
    compression: header(headers, "compression")?.values.at(-1),
  };
}

/**
 * @cloudamqp/amqp-client has `{ body, properties }`, and Redis Streams have a flat list of fields. Others use both for
 * their own ends, or have undone the encoding already, so what stands there is only a hint.
 */
function labelsIn(message: Headers & { readonly properties?: unknown }): Labels {
  const own = labelsOf(message);
  if (isFlatList(message.headers)) return { ...own, otherwise: labelsOf({ ...message, headers: undefined }) };
  if (own.contentType != null || own.contentEncoding != null || !message.properties) return own;
  return { ...labelsOf(message.properties), otherwise: own };
}

/** Where other clients keep the body, and what to pass instead. */
const OTHER_CLIENTS = {
  value: "Kafka's has it in value; pass { body: message.value, headers: message.headers }",
  Body: "SQS's has it in Body; pass { body: message.Body, headers: message.MessageAttributes }",
  data: "pass { body: message.data, headers: message.headers }; if this is a job whose data went through JSON, read that with deserialize",
};

/** There are no bytes for a tombstone, whose body Kafka's clients give as null or undefined. */
export function opened(message: Received): { readonly bytes: Uint8Array | undefined; readonly labels: Labels } {
  if (typeof message !== "object" || message === null) throw new DecodeError("there is no message", { code: "type" });
  const [body, headers] =
    "properties" in message && "content" in message ? [message.content, message.properties] : [message.body, message];
  if (body === undefined && !("body" in message)) {
    const [, advice = "pass { body, contentType }"] =
      Object.entries(OTHER_CLIENTS).find(([key]) => key in message) ?? [];
    throw new DecodeError(`the message has no body: ${advice}`, { code: "type" });
  }
  const labels = labelsIn(headers ?? {});
  if (body == null) return { bytes: undefined, labels };
  return { bytes: typeof body === "string" && isWellFormed(body) ? encodeUtf8(body) : inputBytes(body), labels };
}
