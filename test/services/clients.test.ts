import { expect, test } from "vitest";
import { run } from "../support/helpers.js";
import { digits, lambdaDigits } from "./programs/clients.js";

test("messages in the shapes of the Kafka and SQS clients are read by their headers", () => {
  expect(digits).toEqual([7, 7, 7, 7, null, 7, 7]);
});

test("so are Lambda's events from Kinesis, Kafka and SNS", () => {
  expect(lambdaDigits).toEqual([7, 7, null, 7]);
});

test("those shapes, and the manual's lines for them, compile with the clients' own types", () => {
  expect(run("npx", ["tsc", "--project", "test/services/programs"])).toBe("");
});
