import { isPlainObject } from "../../../formats/tree.js";
import type { Bytes } from "../../core/coding/bytes.js";
import { typeAndOptions } from "../../core/coding/calls/call-cache.js";
import { pipelineFor } from "../../core/coding/calls/functions.js";
import type { Options, Pipeline } from "../../core/coding/pipeline.js";
import { DecodeError } from "../../core/errors/errors.js";
import type { Plan } from "../../core/plan/plan.js";
import { checkOptions, FLAG } from "../../core/types/check-options.js";
import type { Given, Infer, TypeLike } from "../../core/types/type.js";
import { readBody } from "./body.js";
import { encodingOf } from "./labels.js";
import type { Received } from "./received.js";
import { opened } from "./received.js";
import { refuseEnvelope } from "./sns.js";
import { isPlainJson, textOf } from "./text.js";

/** A payload with the two headers that say how to read it. */
export interface Message<Body = Bytes> {
  body: Body;
  contentType: string;
  /** Absent when the body is neither compressed nor base64. */
  contentEncoding?: string;
}

/** Options of `toMessage` and `fromMessage`. */
export interface MessageOptions extends Options {
  /** The body is a string that SQS and SNS take: plain JSON as text, and all else as base64. */
  readonly text?: boolean;
}

type WithText<Text> = Options & { readonly text: Text };
type WithoutText = Options & { readonly text?: false | undefined };
type BodyFor<Text> = Text extends true ? string : Bytes;

function settingsOf(first: unknown, second: MessageOptions | undefined): [type: unknown, Options, isText: boolean] {
  const [type, given] = typeAndOptions(first, second);
  if (!isPlainObject(given) || !("text" in given)) return [type, given, false];
  const { text, ...options } = given;
  return [type, options, checkOptions({ text }, { text: FLAG }).text === true];
}

/** Turns a value into a message with standard headers, which consumers in any language can read. */
export function toMessage<S extends TypeLike>(value: Infer<S>, type: S, options?: WithoutText): Message;
/** Turns an untyped value into a message. */
export function toMessage(value: unknown, options?: WithoutText): Message;
/** With `text: true`, the body is a string. */
export function toMessage<S extends TypeLike, Text extends boolean>(
  value: Infer<S> | Given<Infer<S>>,
  type: S,
  options: WithText<Text>,
): Message<BodyFor<Text>>;
/** The same, for an untyped value. */
export function toMessage<Text extends boolean>(value: unknown, options: WithText<Text>): Message<BodyFor<Text>>;
/** With a read-only value. It stands last since TypeScript 7 explains a wrong call by the last signature. */
export function toMessage<S extends TypeLike>(value: Given<Infer<S>>, type: S, options?: Options): Message;
export function toMessage(value: unknown, first?: unknown, second?: MessageOptions): Message<Bytes | string> {
  const [type, options, isText] = settingsOf(first, second);
  const pipeline = pipelineFor(type, options);
  const bytes = pipeline.encode(value);
  const { writing } = pipeline;
  const body = isText ? textOf(bytes, writing) : bytes;
  const message: Message<Bytes | string> = { body, contentType: `application/${writing.format.name}` };
  const encodings = writing.compression ? [encodingOf(writing.compression)] : [];
  if (isText && !isPlainJson(writing)) encodings.push("base64");
  if (encodings.length > 0) message.contentEncoding = encodings.join(", ");
  return message;
}

/** An untyped value takes null without saying so. */
function declaresNull(plan: Plan): boolean {
  if (plan.kind === "union") return plan.declared.some(declaresNull);
  if (plan.kind === "custom") return declaresNull(plan.wire);
  if (plan.kind === "enum") return plan.values.includes(null);
  return plan.kind === "nullable" || ("inner" in plan && declaresNull(plan.inner));
}

function tombstone({ trees, deserializer }: Pipeline): null {
  try {
    if (declaresNull(trees.plan) && deserializer.run(null) === null) return null;
  } catch (error) {
    if (!(error instanceof DecodeError)) throw error;
  }
  throw new DecodeError(
    "the message has no body, as Kafka's tombstone has none; to read that as null, make the type nullable",
    { code: "type" },
  );
}

/** Reads a message by its headers. A bad message throws a DecodeError, so that it can be dead-lettered. */
export function fromMessage<S extends TypeLike>(message: Received, type: S, options?: MessageOptions): Infer<S>;
/** Reads a message by its headers, as plain data. */
export function fromMessage(message: Received, options?: MessageOptions): unknown;
export function fromMessage(message: Received, first?: unknown, second?: MessageOptions): unknown {
  const [type, options, isText] = settingsOf(first, second);
  // A bare body of text is read with the options that wrote it, and so with their default.
  const usual = isText && !options.codings ? "msgpack" : "auto";
  const pipeline = pipelineFor(type, { ...options, coding: options.coding ?? usual });
  const { bytes: body, labels } = opened(message);
  if (!body) return tombstone(pipeline);
  refuseEnvelope(body, pipeline.trees.plan);
  return readBody(body, labels, pipeline, isText);
}
