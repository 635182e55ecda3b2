import { join } from "node:path";
import { encode, t } from "bytefold";
import { Miniflare } from "miniflare";
import { expect, onTestFinished, test } from "vitest";
import { filesOf } from "../support/doc-samples.js";
import { project, strict } from "./project.js";

const Order = t.object({ id: t.bigint, placedAt: t.date });
const compatibilityDate = "2026-01-01";

test.each([[[]], [["nodejs_compat"]]])(
  "the recipe, bundled by wrangler with the flags %j, runs in workerd",
  async (flags) => {
    const { cwd, inside } = project(`workers${flags.length}`, {
      ...filesOf("docs/recipes/workers.md"),
      "tsconfig.json": strict(["@cloudflare/workers-types"]),
      "wrangler.json": {
        name: "orders",
        main: "worker.ts",
        compatibility_date: compatibilityDate,
        compatibility_flags: flags,
      },
    });
    inside("tsc && wrangler deploy --dry-run --outdir out");
    const workerd = new Miniflare({
      modules: [{ type: "ESModule", path: join(cwd, "out/worker.js") }],
      modulesRoot: cwd,
      compatibilityDate,
      compatibilityFlags: flags,
      cf: false,
      kvNamespaces: ["KV"],
      queueProducers: { ORDERS: "orders" },
      queueConsumers: { orders: { maxBatchTimeout: 0 } },
    });
    onTestFinished(() => workerd.dispose());

    const ids = [1n, 2n ** 63n];
    for (const id of ids) {
      const body = encode({ id, placedAt: new Date(5) }, Order);
      const headers = { "Content-Type": "application/msgpack" };
      expect((await workerd.dispatchFetch("http://localhost/", { method: "POST", body, headers })).status).toBe(202);
    }
    const streamed = async () => (await workerd.dispatchFetch(`http://localhost/?id=${ids.join("&id=")}&id=3`)).text();
    await expect
      .poll(streamed, { timeout: 10_000 })
      .toBe(ids.map((id) => `{"id":"${id}","placedAt":"1970-01-01T00:00:00.005Z"}\n`).join(""));
  },
);
