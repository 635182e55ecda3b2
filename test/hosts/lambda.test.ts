import { cpSync } from "node:fs";
import { join } from "node:path";
import { t } from "bytefold";
import { toMessage } from "bytefold/queue";
import { expect, test } from "vitest";
import { blocksOf, filesOf } from "../support/doc-samples.js";
import { runModule, scratchFolder } from "../support/helpers.js";
import { project, strict } from "./project.js";

const PAGE = "docs/recipes/lambda.md";
const Order = t.object({ id: t.bigint, placedAt: t.date });

function record(messageId, body, attributes) {
  const entries = Object.entries(attributes).flatMap(([name, stringValue]) =>
    stringValue ? [[name, { stringValue, dataType: "String", stringListValues: [], binaryListValues: [] }]] : [],
  );
  return { messageId, body, messageAttributes: Object.fromEntries(entries) };
}

test("the recipe compiles, and each of its bundles runs with no packages beside it", () => {
  const { cwd, inside } = project("lambda", { ...filesOf(PAGE), "tsconfig.json": strict(["node"]) });
  inside(`tsc && ${blocksOf(PAGE, "sh")[0].trim().replaceAll("npx ", "").replaceAll("\n", " && ")}`);
  const alone = scratchFolder();
  cpSync(join(cwd, "out"), alone, { recursive: true });

  const sent = ["json", "msgpack+gzip"].map((coding) => {
    const { body, contentType, contentEncoding } = toMessage({ id: 2n ** 63n, placedAt: new Date(0) }, Order, {
      coding,
      text: true,
    });
    return record(coding, body, { contentType, contentEncoding });
  });
  const anchored = record("yaml", "id: &a 7\nalso: *a\nplacedAt: 2024-02-29T00:00:00Z", {
    contentType: "application/yaml",
  });
  const event = { Records: [...sent, anchored, record("bad", "{}", { contentType: "application/json" })] };
  for (const file of ["index.mjs", "index.cjs"]) {
    const program = `const { handler } = await import("./${file}"); console.log(JSON.stringify(await handler(${JSON.stringify(event)})));`;
    expect(runModule(program, [], { cwd: alone }).split("\n")).toEqual([
      ...Array(2).fill(`order ${2n ** 63n} of 1970`),
      "order 7 of 2024",
      '{"batchItemFailures":[{"itemIdentifier":"bad"}]}',
    ]);
  }
});
