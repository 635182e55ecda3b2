import { constants } from "node:fs";
import { type FileHandle, open } from "node:fs/promises";
import type { Chunks } from "../../../compression/chunks.js";
import { asyncDisk, type Disk } from "./disk.js";
import { attempt, runAsync, type Steps } from "./steps.js";

// A blocked call would hold one of Node's threads where no signal reaches it, so these calls fail and are repeated.

const LONGEST_PAUSE_MS = 50;

function* patiently<T>(disk: Disk, call: () => T | Promise<T>, code: string, signal?: AbortSignal): Steps<T> {
  for (let pause = 1; ; pause = Math.min(pause * 2, LONGEST_PAUSE_MS)) {
    signal?.throwIfAborted();
    const result = yield* attempt(call, code);
    if (result !== undefined) return result;
    yield disk.sleep(pause);
  }
}

export function* writeAll(disk: Disk, descriptor: number, bytes: Uint8Array, signal?: AbortSignal): Steps {
  for (let at = 0; at < bytes.length; )
    at += yield* patiently(disk, () => disk.write(descriptor, bytes.subarray(at)), "EAGAIN", signal);
}

export async function writeToDescriptor(descriptor: number, content: Chunks, signal?: AbortSignal): Promise<void> {
  for await (const chunk of content) await runAsync(writeAll(asyncDisk, descriptor, chunk, signal));
}

/** Writes to a pipe or device, which renaming would replace. A pipe opens once it has a reader. */
export async function writeToDevice(
  path: string,
  isPipe: boolean,
  content: Chunks,
  signal?: AbortSignal,
): Promise<void> {
  const openPipe = (): Promise<FileHandle> => open(path, constants.O_WRONLY | constants.O_NONBLOCK);
  const file = await (isPipe && signal ? runAsync(patiently(asyncDisk, openPipe, "ENXIO", signal)) : open(path, "w"));
  try {
    await writeToDescriptor(file.fd, content, signal);
  } finally {
    await file.close();
  }
}
