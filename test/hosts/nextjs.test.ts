import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { promisify } from "node:util";
import { expect, onTestFinished, test } from "vitest";
import { CHROMIUM, chromiumFlags } from "../support/chromium.js";
import { filesOf } from "../support/doc-samples.js";
import { scratchFolder } from "../support/helpers.js";
import { env, project, tool } from "./project.js";

const LAYOUT = `export default function Layout({ children }: { children: React.ReactNode }) {
  return <html><body>{children}</body></html>;
}`;

test("the recipe works as a production build, on the server, at the edge and in the browser", {
  timeout: 300_000,
}, async () => {
  const { cwd, inside } = project("nextjs", {
    ...filesOf("docs/recipes/nextjs.md"),
    "app/layout.tsx": LAYOUT,
    "tsconfig.json": { compilerOptions: { target: "es2020", strict: true, types: [] } },
  });
  expect(inside("next build")).not.toMatch(/not (?:supported|allowed) in|Dynamic Code/);

  const server = spawn(tool("next"), ["start", "--hostname", "127.0.0.1", "--port", "0"], { cwd, env });
  onTestFinished(async () => server.kill() && void (await once(server, "close")));
  let output = "";
  for (const stream of [server.stdout, server.stderr]) stream.on("data", (text) => (output += text));
  await expect.poll(() => output, { timeout: 30_000 }).toContain("Ready");
  const [url] = /http:\/\/127\.0\.0\.1:\d+/.exec(output);

  // The second of each comes from its cache.
  for (const _ of [1, 2]) {
    expect(await (await fetch(url)).text()).toContain(`<h1>Order ${2n ** 63n} of 1970</h1>`);
    expect((await (await fetch(`${url}/api/order`)).json()).notes).toHaveLength(50_000);
  }
  const flags = [...chromiumFlags(scratchFolder()), "--virtual-time-budget=20000", "--dump-dom", url];
  const { stdout } = await promisify(execFile)(CHROMIUM, flags, { maxBuffer: 2 ** 26, timeout: 100_000 });
  expect(/<p>.*?<\/p>/.exec(stdout)?.[0]).toBe("<p>50000 notes</p>");
});
