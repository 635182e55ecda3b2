import { join } from "node:path";
import { t } from "bytefold";
import { openLog, saveRecords } from "bytefold/snapshot";
import { expect, test } from "vitest";
import { rejection, scratchFolder } from "../../../../support/helpers.js";

test("an append fails once the file has been replaced", async () => {
  const path = join(scratchFolder(), "a.jsonl");
  const log = await openLog(path, t.int);
  await log.append(1);
  await saveRecords(path, [1], t.int);
  expect((await rejection(log.append(2))).message).toMatch(/removed or replaced/);
  await log.close();
});
