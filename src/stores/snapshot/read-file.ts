import { constants, createReadStream, open } from "node:fs";
import { stat } from "node:fs/promises";
import { promisify } from "node:util";
import type { Chunks } from "../../../compression/chunks.js";
import { itemsOf } from "../records/sources.js";

/** A blocked read would hold one of Node's threads where no signal reaches it. A socket waits without one. */
async function pipeStream(path: string): Promise<Chunks> {
  const { Socket } = await import("node:net");
  const fd = await promisify(open)(path, constants.O_RDONLY | constants.O_NONBLOCK);
  return new Socket({ fd, readable: true, writable: false });
}

/** Opens the file only once it is read, and closes it however reading ends. */
export async function* fileChunks(path: string, signal?: AbortSignal, chunkSize: number = 64 * 1024): Chunks {
  const isPipe = signal && (await stat(path)).isFIFO();
  try {
    yield* itemsOf(isPipe ? await pipeStream(path) : createReadStream(path, { highWaterMark: chunkSize }), signal);
  } catch (error) {
    // Only opening names the file, and a folder opens.
    if ((error as NodeJS.ErrnoException).code !== "EISDIR") throw error;
    throw Object.assign(error as Error, { path, message: `EISDIR: ${path} is a folder, not a file` });
  }
}
