// The manual's lines, with each client's own types. Each sample has a shape that those types allow.
import type { SendMessageCommandInput, Message as SqsMessage } from "@aws-sdk/client-sqs";
import type { KVNamespace } from "@cloudflare/workers-types/index.js";
import type { Message as ConfluentMessage, KafkaJS } from "@confluentinc/kafka-javascript";
import type { Message as PlatformaticMessage } from "@platformatic/kafka";
import type { Redis } from "@upstash/redis";
import type { SQSRecord } from "aws-lambda";
import { t } from "bytefold";
import { type Cache, cache } from "bytefold/cache";
import { fromMessage, toMessage } from "bytefold/queue";
import type { KafkaMessage } from "kafkajs";
import type { Msg } from "nats";

type Kafka = KafkaMessage | KafkaJS.KafkaMessage | ConfluentMessage | PlatformaticMessage;
type Parts<M extends Kafka> = Pick<M, "value" | "headers">;

const [value, type] = [Buffer.from("7"), Buffer.from("application/json")];
const kafkajs: Parts<KafkaMessage> = { value, headers: { "content-type": [type, "application/json"] } };
const confluent: Parts<KafkaJS.KafkaMessage> = { value, headers: { "content-type": type } };
const rdkafka: Parts<ConfluentMessage> = { value, headers: [{ trace: "1" }, { "content-type": type }] };
const platformatic: Parts<PlatformaticMessage> = { value, headers: new Map([[Buffer.from("content-type"), type]]) };
const tombstone: Parts<KafkaMessage> = { value: null, headers: {} };

const sent = toMessage(7, t.int, { coding: "json", text: true });
const input: Omit<SendMessageCommandInput, "QueueUrl"> = {
  MessageBody: sent.body,
  MessageAttributes: { contentType: { DataType: "String", StringValue: sent.contentType } },
};
const sqs: SqsMessage = { Body: input.MessageBody, MessageAttributes: input.MessageAttributes };
const record: Pick<SQSRecord, "body" | "messageAttributes"> = {
  body: sent.body,
  messageAttributes: { contentType: { dataType: "String", stringValue: sent.contentType } },
};

const Digit = t.int.nullable();
export const digits: (number | null)[] = [
  ...[kafkajs, confluent, rdkafka, platformatic, tombstone].map((message) =>
    fromMessage({ body: message.value, headers: message.headers }, Digit),
  ),
  fromMessage({ body: sqs.Body, headers: sqs.MessageAttributes }, Digit),
  fromMessage({ body: record.body, headers: record.messageAttributes }, Digit),
];

export const fromNats = (message: Msg): number => fromMessage({ body: message.data, headers: message.headers }, t.int);
export const cacheIn = (store: KVNamespace | Redis): Cache<Date> =>
  cache(store, t.date, { ttl: (date) => date.getTime() });
