import { t } from "bytefold";
import { fromMessage, toMessage } from "bytefold/queue";
import { expect, test } from "vitest";
import { failure } from "../../../support/helpers.js";

const Patch = t.object({ note: t.string.optional() });
const sent = toMessage({ note: "a" }, Patch, { coding: "msgpack+gzip", text: true });
const envelope = {
  Type: "Notification",
  MessageId: "1",
  TopicArn: "arn:aws:sns:eu-west-1:000000000000:patches",
  Message: sent.body,
  MessageAttributes: {
    contentType: { Type: "String", Value: sent.contentType },
    contentEncoding: { Type: "String", Value: sent.contentEncoding },
  },
};

test.each([0, 2])("an envelope indented by %i is refused by a type that reads nothing of it", (indent) => {
  const body = JSON.stringify(envelope, null, indent);
  for (const type of [Patch, Patch.nullable(), t.object({ id: t.int }), t.union([Patch, t.int])])
    expect(failure(() => fromMessage({ body }, type)).message).toMatch(/raw message delivery/);
});

test("the payload is read as the error advises", () => {
  expect(fromMessage({ body: envelope.Message, headers: envelope.MessageAttributes }, Patch)).toEqual({ note: "a" });
});

test("a type that declares the envelope reads it, and a look-alike is a payload", () => {
  const body = JSON.stringify(envelope);
  expect([fromMessage({ body }), fromMessage({ body }, t.record(t.any))]).toEqual([envelope, envelope]);
  expect(fromMessage({ body }, t.object({ MessageId: t.string }))).toEqual({ MessageId: "1" });
  expect(fromMessage({ body }, t.map(t.string, t.any)).get("MessageId")).toBe("1");
  expect(fromMessage({ body }, t.union({ Notification: Patch }, { tag: "Type" }))).toEqual({ Type: "Notification" });
  expect(fromMessage({ body: '{"Type":"Notification"}' }, Patch)).toEqual({});
});
