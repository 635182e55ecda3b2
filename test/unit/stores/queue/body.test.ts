import { t } from "bytefold";
import { brotli } from "bytefold/brotli";
import { json } from "bytefold/json";
import { fromMessage, toMessage } from "bytefold/queue";
import { describe, expect, test } from "vitest";
import { failure } from "../../../support/helpers.js";

const Event = t.object({ at: t.date });
const event = { at: new Date(5) };

describe.each(["json+gzip", "json+zlib", "json+deflate", "msgpack+gzip", { format: json, compression: brotli }])(
  "with a content type and no encoding, %s",
  (coding) => {
    test.each([false, true])("reads a body with its compression or none, where text is %s", (text) => {
      const { body, contentType } = toMessage(event, Event, { coding, text });
      const plain = toMessage(event, Event, { coding: contentType.split("/")[1], text });
      for (const one of [body, plain.body])
        expect(fromMessage({ body: one, contentType }, Event, { coding, text })).toEqual(event);
    });

    test("says what is wrong with the value in either", () => {
      const { body, contentType } = toMessage({}, { coding });
      for (const one of [body, toMessage({}, { coding: contentType.split("/")[1] }).body])
        expect(failure(() => fromMessage({ body: one, contentType }, Event, { coding }))).toMatchObject({
          code: "missing",
          path: ["at"],
        });
    });
  },
);

test.each(["msgpack", "json+gzip"])("%s as text with no attributes names both", (coding) => {
  const { body } = toMessage(event, Event, { coding, text: true });
  expect(failure(() => fromMessage({ body }, Event)).message).toMatch(/base64.*MessageAttributeNames/);
  expect(failure(() => fromMessage({ body: '{"a": 1}' }, Event)).message).not.toMatch(/base64/);
});

test("a content type may stand in JSON's quotes", () => {
  const headers = { contentType: Buffer.from('"application/msgpack"') };
  expect(fromMessage({ body: Uint8Array.of(49), headers }, t.int)).toBe(49);
});

test("labels in the properties beside a body count, where we know them", () => {
  const { body, ...properties } = toMessage(49, t.int, { coding: "msgpack+deflate" });
  expect(fromMessage({ body, properties }, t.int)).toBe(49);
  expect(fromMessage({ body: "[49]", properties: { contentType: "order", contentEncoding: "own" } })).toEqual([49]);
  expect(fromMessage({ body: "49", contentType: "application/json", properties }, t.int)).toBe(49);
});

test("such labels, and those of a flat list, give way where the body is not what they say", () => {
  const body = toMessage(event, Event, { coding: "msgpack+gzip" }).body;
  for (const labels of [
    { properties: { contentType: "application/json" } },
    { properties: { contentEncoding: "base64" } },
    { headers: ["content-type", "application/json"] },
  ])
    expect(fromMessage({ body, ...labels }, Event)).toEqual(event);
});
