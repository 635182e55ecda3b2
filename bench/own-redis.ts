import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export interface OwnRedis {
  readonly socket: string;
  readonly version: string | undefined;
}

/** Runs a redis-server for as long as the work takes. */
export async function withOwnRedis<T>(work: (redis: OwnRedis) => T | Promise<T>): Promise<T> {
  const folder = mkdtempSync(join(tmpdir(), "bytefold-"));
  const socket = join(folder, "redis.sock");
  const version = /v=(\S+)/.exec(execFileSync("redis-server", ["--version"], { encoding: "utf8" }))?.[1];
  const server = spawn("redis-server", ["--port", "0", "--unixsocket", socket, "--save", ""], { cwd: folder });
  try {
    while (!existsSync(socket)) await once(server.stdout, "data");
    return await work({ socket, version });
  } finally {
    server.kill();
    rmSync(folder, { recursive: true, force: true });
  }
}
