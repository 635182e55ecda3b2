// The manual's lines, with each client's own types. Each sample has a shape that those types allow.
import type { SendMessageCommandInput, Message as SqsMessage } from "@aws-sdk/client-sqs";
import type { AMQPMessage } from "@cloudamqp/amqp-client";
import type { KVNamespace } from "@cloudflare/workers-types/index.js";
import type { Message as ConfluentMessage, KafkaJS } from "@confluentinc/kafka-javascript";
import type { Message as PlatformaticMessage } from "@platformatic/kafka";
import type { Redis } from "@upstash/redis";
import type { KinesisStreamRecordPayload, MSKRecord, SelfManagedKafkaRecord, SNSMessage, SQSRecord } from "aws-lambda";
import { t } from "bytefold";
import { type Cache, cache } from "bytefold/cache";
import { fromMessage, toMessage } from "bytefold/queue";
import type { Redis as Ioredis } from "ioredis";
import type { KafkaMessage } from "kafkajs";
import type { Msg } from "nats";
import { RESP_TYPES, type RedisClientType } from "redis";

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

const { body: packed, contentType, contentEncoding = "" } = toMessage(7, t.int, { coding: "msgpack+gzip" });
const data = Buffer.from(packed).toString("base64");
const kinesis: Pick<KinesisStreamRecordPayload, "data"> = { data };
const headers: MSKRecord["headers"] = [
  { contentType: [...Buffer.from(contentType)] },
  { contentEncoding: [...Buffer.from(contentEncoding)] },
];
const onLambda: Partial<Pick<MSKRecord | SelfManagedKafkaRecord, "value" | "headers">>[] = [
  { value: data, headers },
  { headers: [] },
];
const sns: Pick<SNSMessage, "Message" | "MessageAttributes"> = {
  Message: sent.body,
  MessageAttributes: { contentType: { Type: "String", Value: sent.contentType } },
};
export const lambdaDigits: (number | null)[] = [
  fromMessage({ body: Buffer.from(kinesis.data, "base64") }, Digit, { coding: "msgpack+gzip" }),
  ...onLambda.map((record) =>
    fromMessage({ body: record.value && Buffer.from(record.value, "base64"), headers: record.headers }, Digit),
  ),
  fromMessage({ body: sns.Message, headers: sns.MessageAttributes }, Digit),
];

export const fromNats = (message: Msg): number => fromMessage({ body: message.data, headers: message.headers }, t.int);
export const fromCloudAmqp = (message: AMQPMessage): number => fromMessage(message, t.int);

export async function throughStream(ioredis: Ioredis, nodeRedis: RedisClientType): Promise<number[]> {
  await ioredis.xadd("digits", "*", ...Object.entries(toMessage(7, t.int)).flat());
  await nodeRedis.xAdd("digits", "*", { ...toMessage(7, t.int) });
  const entries = await ioredis.xrangeBuffer("digits", "-", "+");
  const messages = await nodeRedis.withTypeMapping({ [RESP_TYPES.BLOB_STRING]: Buffer }).xRange("digits", "-", "+");
  return [
    ...entries.map(([, fields]) => fromMessage({ body: fields[1], headers: fields }, t.int)),
    ...(messages ?? []).map(({ message }) => fromMessage({ body: message.body, headers: message }, t.int)),
  ];
}

export const cacheIn = (store: KVNamespace | Redis): Cache<Date> =>
  cache(store, t.date, { ttl: (date) => date.getTime() });
