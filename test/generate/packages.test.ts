import { join } from "node:path";
import { expect, test } from "vitest";
import { DATA } from "../conformance/data.js";
import { project } from "./project.js";

const ROUND_TRIP = `
  const comesBack = (tree, type) => {
    const value = bytefold.deserialize(tree, type, { unknownKeys: "reject" });
    assert.deepEqual(bytefold.decode(bytefold.encode(value, type), type), tree);
    return value;
  };`;

test("all of @types/geojson, reading a real map", () => {
  const { generate, typeErrors, execute } = project({ "src/geo.ts": 'export type * from "geojson";' });
  expect(generate("src/geo.ts")).toMatchObject({ status: 0, stderr: "" });
  expect(typeErrors()).toEqual(["", ""]);
  const printed = execute(`${ROUND_TRIP}
    import { FeatureCollectionType, GeoJSONType } from "./src/geo.bytefold.js";
    const canada = JSON.parse(readFileSync(${JSON.stringify(join(DATA, "corpus/canada.json"))}));
    comesBack(canada, GeoJSONType);
    assert.throws(() => comesBack({ ...canada, bbox: [1, 2, 3, 4, 5] }, GeoJSONType), /length of 4 or 6/);
    console.log(comesBack({ ...canada, bbox: [1, 2, 3, 4] }, FeatureCollectionType).features[0].geometry.coordinates.length);`);
  expect(printed).toBe("480");
});

test("the SQS and API Gateway events of @types/aws-lambda", () => {
  const { generate, typeErrors, execute } = project({ "src/aws.ts": 'export type * from "aws-lambda";' });
  const names = ["SQSEvent", "APIGatewayProxyEvent", "APIGatewayProxyEventV2", "APIGatewayProxyResult"];
  expect(generate("src/aws.ts", ...names.flatMap((name) => ["--type", name]))).toMatchObject({ status: 0, stderr: "" });
  expect(typeErrors()).toEqual(["", ""]);
  const record = {
    messageId: "1",
    receiptHandle: "a",
    body: "{}",
    attributes: {
      ApproximateReceiveCount: "1",
      SentTimestamp: "1",
      SenderId: "a",
      ApproximateFirstReceiveTimestamp: "1",
    },
    messageAttributes: { kind: { stringValue: "a", dataType: "String.custom" } },
    md5OfBody: "a",
    eventSource: "aws:sqs",
    eventSourceARN: "a",
    awsRegion: "eu-west-1",
  };
  const http = { method: "GET", path: "/", protocol: "HTTP/1.1", sourceIp: "127.0.0.1", userAgent: "a" };
  const context = {
    accountId: "1",
    apiId: "a",
    domainName: "a",
    domainPrefix: "a",
    http,
    requestId: "a",
    routeKey: "a",
    stage: "a",
    time: "a",
    timeEpoch: 1,
  };
  const request = {
    version: "2.0",
    routeKey: "a",
    rawPath: "/",
    rawQueryString: "",
    headers: { host: "a" },
    requestContext: context,
    isBase64Encoded: false,
  };
  const printed = execute(`${ROUND_TRIP}
    import * as types from "./src/aws.bytefold.js";
    comesBack(${JSON.stringify(request)}, types.APIGatewayProxyEventV2Type);
    comesBack({ statusCode: 200, body: "", headers: { a: 1, b: true } }, types.APIGatewayProxyResultType);
    console.log(comesBack({ Records: [${JSON.stringify(record)}] }, types.SQSEventType).Records.length);`);
  expect(printed).toBe("1");
});
