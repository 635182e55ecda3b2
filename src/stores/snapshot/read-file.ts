import { closeSync, constants, createReadStream, open, openSync, readSync } from "node:fs";
import { stat } from "node:fs/promises";
import { promisify } from "node:util";
import type { Chunks } from "../../../compression/chunks.js";
import { Gathered } from "../../../compression/concat.js";
import { allocate, copyOf } from "../../../formats/bytes/buffer.js";
import { tooLarge } from "../../../formats/fault.js";
import { itemsOf, readWhole } from "../records/sources.js";
import { hasCode } from "./system-errors.js";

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
    throw namingFolder(error, path);
  }
}

/** Only opening names the file, and a folder opens. */
function namingFolder(error: unknown, path: string): unknown {
  if (!hasCode(error, "EISDIR")) return error;
  return Object.assign(error as Error, { path, message: `EISDIR: ${path} is a folder, not a file` });
}

const WHOLE_FILE_CHUNK = 1024 * 1024;

export function readFile(path: string, maxBytes: number, signal: AbortSignal | undefined): Promise<Uint8Array> {
  return readWhole(fileChunks(path, signal, WHOLE_FILE_CHUNK), maxBytes);
}

/** Unlike `readFileSync`, it stops at `maxBytes`, also on a pipe or device. */
export function readFileBlocking(path: string, maxBytes: number): Uint8Array {
  const descriptor = openSync(path, "r");
  try {
    const content = new Gathered(maxBytes, (most) => tooLarge("input", most));
    const chunk = allocate(WHOLE_FILE_CHUNK);
    for (let size = readSync(descriptor, chunk); size > 0; size = readSync(descriptor, chunk))
      content.add(copyOf(chunk.subarray(0, size)));
    return content.whole();
  } catch (error) {
    throw namingFolder(error, path);
  } finally {
    closeSync(descriptor);
  }
}
