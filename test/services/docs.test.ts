import { beforeAll, test } from "vitest";
import { checkSamples, SERVER_SAMPLES } from "../support/doc-samples.js";
import { couchWith, serverUrl } from "./servers.js";

beforeAll(() => couchWith("people"));

test.each(SERVER_SAMPLES)("the samples of $page compile and run", (sample) =>
  checkSamples(sample, {
    REDIS_URL: serverUrl("REDIS_URL"),
    AMQP_URL: serverUrl("AMQP_URL"),
    COUCHDB_URL: serverUrl("COUCHDB_URL"),
  }),
);
