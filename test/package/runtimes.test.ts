import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:http";
import { join, resolve } from "node:path";
import { text } from "node:stream/consumers";
import { buildSync } from "esbuild";
import { beforeAll, expect, test } from "vitest";
import { CHROMIUM, chromiumFlags } from "../support/chromium.js";
import { consumer, tool } from "./consumer.js";

const { cwd, inside, write, install, add } = consumer();

/** Runs the program on a page whose policy forbids eval. */
async function inChromium() {
  const script = buildSync({ absWorkingDir: cwd, entryPoints: ["page.js"], bundle: true, minify: true, write: false })
    .outputFiles[0].text;
  const server = createServer(async (request, response) => {
    if (request.url === "/result") server.emit("result", await text(request));
    const isScript = request.url === "/page.js";
    response.setHeader("Content-Security-Policy", "default-src 'none'; script-src 'self'; connect-src 'self'");
    response.setHeader("Content-Type", `text/${isScript ? "javascript" : "html"}; charset=utf-8`);
    response.end(isScript ? script : '<body><script src="/page.js"></script></body>');
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  const page = `http://127.0.0.1:${server.address().port}/`;
  const browser = spawn(CHROMIUM, [...chromiumFlags(join(cwd, "profile")), page], { stdio: "ignore" });
  const closed = once(browser, "close");
  try {
    const failed = closed.then(() => Promise.reject(new Error("Chromium ended without a result")));
    const [result] = await Promise.race([once(server, "result", { signal: AbortSignal.timeout(100_000) }), failed]);
    return result;
  } finally {
    browser.kill();
    await closed;
    server.close();
  }
}

/** For each runtime, how to run the program, and whether it allows generated code. */
const RUNTIMES = {
  "this Node": [() => inside(process.execPath, "main.js"), true],
  "the oldest Node": [() => inside(resolve("build/oldest-node/bin/node"), "main.js"), true],
  "the newest Node": [() => inside(resolve("build/newest-node/bin/node"), "main.js"), true],
  "Node without code generation": [
    () => inside(process.execPath, "--disallow-code-generation-from-strings", "main.js"),
    false,
  ],
  "Node with fflate and no Buffer": [
    () => inside(process.execPath, "--conditions=browser", "--import", "./no-buffer.js", "main.js"),
    true,
  ],
  Bun: [() => inside("env", "DO_NOT_TRACK=1", tool("bun"), "--no-install", "main.js"), true],
  Deno: [() => inside("env", "DENO_NO_UPDATE_CHECK=1", tool("deno"), "run", "main.js"), true],
  Chromium: [inChromium, false],
};
const NAMES = Object.keys(RUNTIMES);

async function exchangeIn(name, others) {
  write("others.js", `export default ${JSON.stringify(others)};`);
  return JSON.parse(await RUNTIMES[name][0]());
}

const written = [];
beforeAll(async () => {
  install();
  add("exchange.js");
  const imports = 'import { exchange } from "./exchange.js"; import others from "./others.js";';
  write("main.js", `${imports} console.log(await exchange(others));`);
  write(
    "page.js",
    `${imports} exchange(others).catch(String).then((body) => fetch("/result", { method: "POST", body }));`,
  );
  write("no-buffer.js", "delete globalThis.Buffer;");
  for (const name of NAMES) written.push((await exchangeIn(name, [])).written);
});

test.each(NAMES)("%s reads all twelve codings as written by every runtime", async (name) => {
  const { compiled, readRightly, workAsync, damage } = await exchangeIn(name, written);
  expect({ compiled, readRightly, workAsync, damage }).toEqual({
    compiled: RUNTIMES[name][1],
    readRightly: NAMES.map(() => 12),
    workAsync: 12,
    damage: "corrupt",
  });
});

test("uncompressed bytes are the same everywhere", () => {
  const uncompressed = written.map((payloads) => payloads.filter((_, index) => index % 4 === 0).join());
  expect(new Set(uncompressed).size).toBe(1);
});
