import { decodeByHost } from "../../../formats/bytes/host-text.js";
import { isBytes } from "../../../formats/tree.js";

/** What a header says, once for each time that it is repeated. */
export interface Header {
  readonly values: readonly unknown[];
  /** Spelled as `content_type` or `contentType`, which an application may use for something of its own. */
  readonly isLoose: boolean;
}

type Pair = readonly [name: unknown, value: unknown];

const isObject = (value: unknown): value is Record<PropertyKey, unknown> => typeof value === "object" && value !== null;

/** Kafka's names and values are bytes, which Lambda turns into lists of numbers. SQS and SNS wrap theirs. */
function textsOf(value: unknown): unknown[] {
  if (isBytes(value) || (Array.isArray(value) && typeof value[0] === "number"))
    return [decodeByHost(Uint8Array.from(value)) ?? "\ufffd"];
  if (Array.isArray(value)) return value.flatMap(textsOf);
  if (isObject(value)) return [value.StringValue ?? value.stringValue ?? value.Value ?? value];
  return value == null ? [] : [value];
}

/** Whether these are names and values in turn. */
export const isFlatList = (headers: unknown): headers is unknown[] =>
  Array.isArray(headers) && headers.every((item) => typeof item === "string" || isBytes(item));

/** Headers are an object, a collection of pairs, a list of objects with one header each, or names and values in turn. */
function pairsOf(headers: object): Pair[] {
  if (!(Symbol.iterator in headers)) return Object.entries(headers);
  if (isFlatList(headers))
    return headers.flatMap((item, at): Pair[] => (at % 2 === 0 ? [[item, headers[at + 1]]] : []));
  return [...(headers as Iterable<unknown>)].flatMap((item) =>
    Array.isArray(item) ? [item as unknown as Pair] : isObject(item) ? Object.entries(item) : [],
  );
}

/** Finds a header in any case and spelling. The standard spelling, which is `name`, outranks the others, and its first case counts. */
export function header(headers: unknown, name: string): Header | undefined {
  if (!isObject(headers)) return undefined;
  const wanted = name.replace("-", "");
  const [standard, loose]: [unknown[], unknown[]] = [[], []];
  let first: string | undefined;
  for (const [key, value] of pairsOf(headers)) {
    const given = String(typeof key === "string" ? key : textsOf(key));
    const spelling = given.toLowerCase();
    if (value == null || spelling.length < wanted.length || spelling.replace(/[-_]/, "") !== wanted) continue;
    if (spelling !== name) loose.push(...textsOf(value));
    else {
      first ??= given;
      if (given === first) standard.push(...textsOf(value));
    }
  }
  if (standard.length === 0 && typeof headers.get === "function")
    standard.push(...textsOf(headers.get(name) || undefined));
  const values = standard.length > 0 ? standard : loose;
  return values.length > 0 ? { values, isLoose: values === loose } : undefined;
}
