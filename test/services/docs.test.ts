import { test } from "vitest";
import { checkSamples, SERVER_SAMPLES } from "../support/doc-samples.js";
import { pouchServer } from "./pouch-server.js";
import { serverUrl } from "./servers.js";

const pouch = pouchServer();

test.each(SERVER_SAMPLES)("the samples of $page compile and run", (sample) =>
  checkSamples(sample, {
    REDIS_URL: serverUrl("REDIS_URL"),
    AMQP_URL: serverUrl("AMQP_URL"),
    COUCHDB_URL: pouch.url,
  }),
);
