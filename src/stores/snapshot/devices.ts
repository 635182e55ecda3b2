import { constants, write } from "node:fs";
import { type FileHandle, open } from "node:fs/promises";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import type { Chunks } from "../../../compression/chunks.js";
import { unless } from "./system-errors.js";

// A blocked call would hold one of Node's threads where no signal reaches it, so these calls fail and are repeated.

const LONGEST_PAUSE_MS = 50;

async function patiently<T>(attempt: () => Promise<T | undefined>, signal: AbortSignal | undefined): Promise<T> {
  for (let pause = 1; ; pause = Math.min(pause * 2, LONGEST_PAUSE_MS)) {
    signal?.throwIfAborted();
    const result = await attempt();
    if (result !== undefined) return result;
    await sleep(pause);
  }
}

export async function writeToDescriptor(descriptor: number, content: Chunks, signal?: AbortSignal): Promise<void> {
  for await (const chunk of content) {
    for (let at = 0; at < chunk.length; ) {
      const attempt = (): Promise<{ bytesWritten: number } | undefined> =>
        promisify(write)(descriptor, chunk.subarray(at)).catch(unless("EAGAIN"));
      at += (await patiently(attempt, signal)).bytesWritten;
    }
  }
}

/** Writes to a pipe or device, which renaming would replace. A pipe opens once it has a reader. */
export async function writeToDevice(
  path: string,
  isPipe: boolean,
  content: Chunks,
  signal?: AbortSignal,
): Promise<void> {
  const openPipe = (): Promise<FileHandle | undefined> =>
    open(path, constants.O_WRONLY | constants.O_NONBLOCK).catch(unless("ENXIO"));
  const file = await (isPipe && signal ? patiently(openPipe, signal) : open(path, "w"));
  try {
    await writeToDescriptor(file.fd, content, signal);
  } finally {
    await file.close();
  }
}
