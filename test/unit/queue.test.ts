import { inflateRawSync, inflateSync } from "node:zlib";
import { ByteCoding, encode, t } from "bytefold";
import { brotli } from "bytefold/brotli";
import { json } from "bytefold/json";
import { fromMessage, toMessage } from "bytefold/queue";
import { expect, test } from "vitest";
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
