import { inflateRawSync, inflateSync } from "node:zlib";
import { ByteCoding, decode, decodeAsync, encode, t } from "bytefold";
import { brotli } from "bytefold/brotli";
import { json } from "bytefold/json";
import { fromMessage, toMessage } from "bytefold/queue";
import { expect, test, vi } from "vitest";
import { failure } from "../support/helpers.js";

const Event = t.object({ at: t.date });
const event = { at: new Date(5) };
const bodyIn = (coding) => encode(event, Event, { coding });

test.each(Object.values(ByteCoding))("%s comes back, also as amqplib delivers it, and without headers", (coding) => {
  const { body, ...properties } = toMessage(event, Event, { coding });
  for (const message of [{ body, ...properties }, { content: body, fields: {}, properties }, { body }]) {
    expect(fromMessage(message, Event)).toEqual(event);
  }
});

test("the headers are the standard ones", () => {
  const headers = (coding) => {
    const { body: _, ...rest } = toMessage(event, Event, { coding });
    return rest;
  };
  expect(headers(undefined)).toStrictEqual({ contentType: "application/msgpack" });
  expect(headers("yaml+gzip")).toStrictEqual({ contentType: "application/yaml", contentEncoding: "gzip" });
  for (const [coding, contentEncoding, inflate] of [
    ["json+zlib", "deflate", inflateSync],
    ["json+deflate", "deflate-raw", inflateRawSync],
  ]) {
    expect(headers(coding)).toStrictEqual({ contentType: "application/json", contentEncoding });
    expect(inflate(bodyIn(coding))).toEqual(bodyIn("json"));
  }
});

test.each([
  ["msgpack", "application/x-msgpack", "binary"],
  ["msgpack", "application/vnd.msgpack", null],
  ["json", "Application/JSON; Charset=UTF-8", "UTF-8"],
  ["json", "application/cloudevents+json", "identity"],
  ["json", "application/json; charset=iso-8859-1", ""],
  ["json+gzip", "text/json", " X-GZIP "],
  ["yaml+zlib", "text/x-yaml", "Deflate"],
  ["json+gzip", "application/json", "gzip, UTF-8"],
  ["json+gzip", "application/json", "gzip:UTF-8"],
  ["json+zlib", "text/plain", "deflate:UTF-8"],
  ["json", "text/plain; charset=utf-8", undefined],
])("%s is read as %j with %j", (coding, contentType, contentEncoding) => {
  expect(fromMessage({ body: bodyIn(coding), contentType, contentEncoding }, Event)).toEqual(event);
});

test("the headers outrank the coding option, which serves where they are absent", () => {
  expect(fromMessage(toMessage(49), { coding: "json" })).toBe(49);
  expect(fromMessage({ body: "1" }, t.int, { coding: "json" })).toBe(1);
  expect(
    fromMessage({ body: encode(1, { coding: "json+gzip" }), contentEncoding: "gzip" }, t.int, { coding: "json" }),
  ).toBe(1);
});

test("a compression of the user's is read once it is named", () => {
  const coding = { format: json, compression: brotli };
  const message = toMessage(event, Event, { coding });
  expect(message.contentEncoding).toBe("br");
  expect(fromMessage(message, Event, { coding })).toEqual(event);
  expect(failure(() => fromMessage(message, Event)).message).toBe('unsupported content encoding "br"');
});

test.each([
  [null],
  [{}],
  [{ body: bodyIn("json"), contentType: "text/xml" }],
  [{ body: bodyIn("json"), contentType: "application/msgpack" }],
  [{ body: bodyIn("json"), contentType: "application/json", contentEncoding: "gzip" }],
  [{ body: bodyIn("json"), contentType: 5, contentEncoding: {} }],
  [{ body: Buffer.from('{"at":"2024-01-01","a":"é"}'), contentType: "application/json;charset=latin1" }],
  [{ body: '{"at":1}', contentType: "application/json" }],
])("the bad message %# is a DecodeError", (message) => {
  expect(failure(() => fromMessage(message, Event)).name).toBe("DecodeError");
});

test.each([
  { "content-type": "application/json" },
  { content_type: "application/json" },
  { headers: { "Content-Type": Buffer.from("application/json") } },
  { headers: new Headers({ "Content-Type": "application/json", "Content-Encoding": "gzip" }) },
])("the content type is found in %o", (headers) => {
  expect(fromMessage({ body: "1", ...headers }, { coding: "msgpack" })).toBe(1);
});

test("text/plain leaves the format to the coding option, and Celery's gzip is zlib", () => {
  expect(fromMessage({ body: "1", contentType: "text/plain" }, { coding: "json" })).toBe(1);
  const properties = {
    contentType: "application/json",
    contentEncoding: "utf-8",
    headers: { compression: "application/x-gzip" },
  };
  expect(fromMessage({ content: bodyIn("json+zlib"), properties }, Event)).toEqual(event);
});

test.each([
  [{ body: JSON.parse(JSON.stringify(bodyIn("json"))) }, /went through JSON.*serialize/],
  [{ body: JSON.parse(JSON.stringify(Uint8Array.of(1))) }, /went through JSON/],
  [{ key: null, value: bodyIn("json"), offset: "0" }, /Kafka.*body: message\.value/],
  [{ MessageId: "1", Body: "{}" }, /SQS.*body: message\.Body/],
  [new Response("{}"), /arrayBuffer\(\)/],
  [{ body: '"é"', contentType: "application/json", contentEncoding: "ISO-8859-1" }, /character set/],
  [{ body: bodyIn("json+gzip"), contentType: "application/json", contentEncoding: "gzip, gzip" }, /content encoding/],
])("the cause and remedy are named for the message %#", (message, advice) => {
  expect(failure(() => fromMessage(message, Event)).message).toMatch(advice);
});

test.each(Object.values(ByteCoding))("codings admits %s only where it is listed", async (coding) => {
  const message = toMessage(event, Event, { coding });
  const others = { codings: Object.values(ByteCoding).filter((other) => other !== coding) };
  const readers = [
    (options) => fromMessage(message, Event, options),
    (options) => fromMessage({ body: message.body }, Event, options),
    (options) => decode(message.body, Event, { coding: "auto", ...options }),
    (options) => decodeAsync(message.body, Event, options),
  ];
  for (const read of readers) {
    expect(await read({ codings: [coding] })).toEqual(event);
    await expect((async () => read(others))()).rejects.toMatchObject({ name: "DecodeError", code: "coding" });
  }
});

test("a coding that is not listed costs no work, and a listed one may be the user's own", () => {
  const compression = { ...brotli, decompress: vi.fn(brotli.decompress) };
  const codings = ["msgpack", { format: json, compression }];
  const message = toMessage(event, Event, { coding: codings[1] });
  expect(failure(() => fromMessage({ ...message, contentType: "application/yaml" }, { codings })).message).toBe(
    "the input is yaml+brotli, and the allowed codings are msgpack, json+brotli",
  );
  expect(compression.decompress).not.toHaveBeenCalled();
  expect(fromMessage(message, Event, { codings })).toEqual(event);
  expect(failure(() => decode(bodyIn("json+gzip").subarray(0, 12), { codings })).message).toMatch(/the input is gzip/);
});
