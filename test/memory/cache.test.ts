import { expect, test } from "vitest";
import { runModule } from "../support/helpers.js";

test("callers that give up on a hung load leave nothing behind", () => {
  const program = `
    import { setTimeout as sleep } from "node:timers/promises";
    import { t } from "bytefold";
    import { cache } from "bytefold/cache";
    const [numbers, hung] = [cache(t.int), new Promise(() => {})];
    numbers.wrap("k", () => hung);
    async function heapAfter(callers) {
      for (let caller = 0; caller < callers; caller++) {
        const controller = new AbortController();
        const call = numbers.wrap("k", () => 1, { signal: controller.signal }).catch(() => {});
        await new Promise(setImmediate);
        controller.abort("gone");
        await call;
      }
      await sleep(1200);
      gc();
      return process.memoryUsage().heapUsed;
    }
    const before = await heapAfter(2000);
    console.log(((await heapAfter(20_000)) - before) / 20_000);`;
  expect(Number(runModule(program, ["--expose-gc"]))).toBeLessThan(50);
});
