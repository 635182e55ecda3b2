import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import nano from "nano";
import { onTestFinished } from "vitest";
import { scratchFolder } from "../support/helpers.js";

/** The address of a server that the tests need. Its absence is a failure, never a reason to skip. */
export function serverUrl(variable) {
  const url = process.env[variable];
  if (!url) throw new Error(`set ${variable}, or run these tests through scripts/with-servers.sh`);
  return url;
}

/** A client of CouchDB, which has made a new database of this name. */
export async function couchWith(database) {
  const server = nano({ url: serverUrl("COUCHDB_URL"), requestDefaults: { proxy: false } });
  await server.db.create(database);
  return server;
}

/** A Redis for one test, which keeps its data when it is stopped and started. */
export async function ownRedis() {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address();
  await once(probe.close(), "close");
  const cwd = scratchFolder();
  let server;
  async function start() {
    server = spawn("redis-server", ["--bind", "127.0.0.1", "--port", String(port), "--save", "3600 1"], { cwd });
    await new Promise((resolve) => server.stdout.on("data", (text) => /Ready to accept/.test(text) && resolve()));
  }
  const stop = () => server.kill() && once(server, "exit");
  onTestFinished(stop);
  await start();
  return { url: `redis://127.0.0.1:${port}`, start, stop };
}
