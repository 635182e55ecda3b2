import { inflateRawSync, inflateSync } from "node:zlib";
import { ByteCoding, decode, decodeAsync, encode, t } from "bytefold";
import { brotli } from "bytefold/brotli";
import { zlibWith } from "bytefold/dictionary";
import { json } from "bytefold/json";
import { msgpack } from "bytefold/msgpack";
import { fromMessage, toMessage } from "bytefold/queue";
import { describe, expect, test, vi } from "vitest";
import { failure } from "../../../support/helpers.js";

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

const seven = encode(7, { coding: "json" });
const asBytes = (text) => Buffer.from(text);

test.each([
  ["a Map with bytes for names", new Map([[asBytes("content-type"), asBytes("application/json")]])],
  ["a list of objects", [{ trace: asBytes("1") }, { "Content-Type": asBytes("application/json") }]],
  ["a list of objects with lists of numbers", [{ "content-type": [...asBytes("application/json")] }]],
  ["a repeated header", { "content-type": [asBytes("application/yaml+x"), asBytes("application/json")] }],
  ["SQS's attributes", { contentType: { DataType: "String", StringValue: "application/json" } }],
  ["Lambda's attributes", { contentType: { dataType: "String", stringValue: "application/json" } }],
  ["SNS's attributes", { contentType: { Type: "String", Value: "application/json" } }],
  ["both spellings", { content_type: "image/png", "content-type": "application/json" }],
])("the content type is found in %s", (_, headers) => {
  expect(fromMessage({ body: seven, headers }, t.int, { coding: "msgpack" })).toBe(7);
});

test("an application's own headers are not taken for ours", () => {
  const headers = { content_type: "order.created", contentEncoding: "v2" };
  for (const coding of ["msgpack", "json+gzip"]) {
    expect(fromMessage({ content: bodyIn(coding), properties: { headers } }, Event)).toEqual(event);
    expect(fromMessage({ body: bodyIn(coding), headers }, Event, { coding })).toEqual(event);
  }
});

test.each([null, undefined])("a body that is %s is a tombstone", (body) => {
  for (const type of [Event.nullable(), t.any.nullable(), t.union([Event, t.null])])
    expect(fromMessage({ body }, type)).toBeNull();
  for (const type of [Event, Event.optional(), t.int.default(1), undefined, t.any, t.any.optional()])
    expect(failure(() => fromMessage({ body }, type)).message).toMatch(/tombstone.*nullable/);
});

test("every dictionary that the options name is tried", async () => {
  const [one, two] = ["one", "two"].map((word) => ({
    format: msgpack,
    compression: zlibWith(asBytes(word.repeat(9))),
  }));
  const message = toMessage(event, Event, { coding: two });
  for (const options of [
    { coding: two, codings: ["msgpack+zlib"] },
    { codings: [one, two] },
    { coding: one, codings: [two] },
  ])
    expect(fromMessage(message, Event, options)).toEqual(event);
  expect(fromMessage({ body: message.body }, Event, { codings: [one, two] })).toEqual(event);
  expect(await decodeAsync(message.body, Event, { codings: ["msgpack+zlib", one, two] })).toEqual(event);
  expect(failure(() => fromMessage(message, Event, { codings: [one, "msgpack+zlib"] })).message).toMatch(/dictionary/);
});

describe("text: true", () => {
  const SQS_CHARACTERS = /^[\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]+$/u;

  test.each([undefined, ...Object.values(ByteCoding)])(
    "%s is read by its headers, or with the same options",
    (coding) => {
      for (const value of [49, 1234, true, null, "\ufffe\uffff\0é😀", { list: [1] }]) {
        const options = { coding, text: true };
        const message = toMessage(value, options);
        expect(message.body).toMatch(SQS_CHARACTERS);
        expect([
          fromMessage(message),
          fromMessage(message, options),
          fromMessage({ body: message.body }, options),
        ]).toEqual([value, value, value]);
      }
    },
  );

  test("plain JSON is itself, and all else says that it is base64", () => {
    expect(toMessage([1], { coding: "json", text: true })).toStrictEqual({
      body: "[1]",
      contentType: "application/json",
    });
    expect(toMessage([1], { text: true })).toMatchObject({ body: "kQE=", contentEncoding: "base64" });
    expect(toMessage([1], { coding: "json+gzip", text: true }).contentEncoding).toBe("gzip, base64");
    expect(toMessage([1], { text: false })).toEqual(toMessage([1]));
  });

  test("a body that is not base64 is refused", () => {
    expect(failure(() => fromMessage({ body: "[1]" }, { text: true })).message).toMatch(/not base64.*coding: "json"/);
    expect(failure(() => toMessage(1, { text: "yes" })).message).toMatch(/"text" takes true or false/);
  });
});

test.each(["utf-8", "identity", "gzip"])("a loosely spelled encoding %s tells that a body is plain", (encoding) => {
  const headers = { content_type: "text/plain", content_encoding: encoding };
  expect(fromMessage({ body: "[1]", headers }, { coding: "json+gzip" })).toEqual([1]);
});

test("of a header in two cases, the first counts", () => {
  const headers = { "Content-Type": "application/msgpack", "content-type": "application/json" };
  expect(fromMessage({ body: seven, headers })).toBe(55);
});

test("a consumer of text also reads labelled bytes", () => {
  expect(fromMessage(toMessage(event, Event), Event, { text: true })).toEqual(event);
});
