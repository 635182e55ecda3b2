import { ByteCoding, t } from "bytefold";
import { fromMessage, toMessage } from "bytefold/queue";
import { connect, createInbox, headers as natsHeaders } from "nats";
import { afterAll, describe, expect, test } from "vitest";
import { serverUrl } from "./servers.js";

const connection = await connect({ servers: serverUrl("NATS_URL") });
afterAll(() => connection.close());

describe.each([
  ["Content-Type", "Content-Encoding"],
  ["content-type", "content-encoding"],
  ["contentType", "contentEncoding"],
])("with the headers %s and %s", (typeName, encodingName) => {
  test.each(Object.values(ByteCoding))("a digit in %s stays itself", async (coding) => {
    const subject = createInbox();
    const delivered = new Promise((resolve) =>
      connection.subscribe(subject, { max: 1, callback: (_, message) => resolve(message) }),
    );
    const { body, contentType, contentEncoding } = toMessage(7, t.int, { coding });
    const headers = natsHeaders();
    headers.set(typeName, contentType);
    if (contentEncoding) headers.set(encodingName, contentEncoding);
    connection.publish(subject, body, { headers });
    const message = await delivered;
    expect(fromMessage({ body: message.data, headers: message.headers }, t.int, { coding: "msgpack" })).toBe(7);
  });
});
