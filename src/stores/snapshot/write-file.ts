import { stat } from "node:fs/promises";
import { sep } from "node:path";
import type { Chunks } from "../../../compression/chunks.js";
import { abortable } from "../../core/support/abortable.js";
import { remembered } from "../../core/support/remembered.js";
import { type Turn, Turns } from "../../core/support/turns.js";
import { itemsOf } from "../records/sources.js";
import { replaceFile } from "./atomic.js";
import { writeToDescriptor, writeToDevice } from "./devices.js";
import { unless } from "./system-errors.js";
import { targetOf, within } from "./target.js";

/** The writes to one file that are under way, numbered in the order of their calls. */
class Writes {
  begun = 0;
  ended = 0;
  lastLanded = 0;
}

const underWay = new Map<string, Writes>();
const turns = new Turns();
/** A line that no file has, in which paths are resolved, so that the order of calls outlasts that. */
const RESOLVING = "";

async function waitFor({ ready }: Turn, signal: AbortSignal | undefined): Promise<void> {
  await abortable(Promise.resolve(ready), signal);
}

async function inTurn<T>(key: string, signal: AbortSignal | undefined, work: () => Promise<T>): Promise<T> {
  const turn = turns.take(key);
  try {
    await waitFor(turn, signal);
    return await work();
  } finally {
    turn.leave();
  }
}

/**
 * Writes a file atomically, or through to a device or descriptor. Of several writes to one file, the last
 * that was called wins. Content that `isOpenEnded` may take any time, or write the file itself, so later
 * writes do not wait for it. A function that gives the content is called at once, when this write has its place.
 */
export async function writeFile(
  path: string,
  content: Chunks | (() => Chunks),
  { signal, isOpenEnded }: { readonly signal?: AbortSignal | undefined; readonly isOpenEnded?: boolean } = {},
): Promise<void> {
  const absolute = within(process.cwd(), path);
  const resolving = turns.take(RESOLVING);
  let target: string | number;
  let source: Chunks;
  try {
    source = typeof content === "function" ? content() : content;
    await waitFor(resolving, signal);
    target = await targetOf(absolute);
  } finally {
    resolving.leave();
  }

  const key = String(target);
  const writes = remembered(underWay, key, () => new Writes());
  const number = ++writes.begun;
  const chunks = itemsOf(source, signal);
  const land = async (replace: () => Promise<void>): Promise<void> => {
    signal?.throwIfAborted();
    if (number < writes.lastLanded) return;
    await replace();
    writes.lastLanded = number;
  };
  const write = async (): Promise<void> => {
    if (typeof target === "number") return writeToDescriptor(target, chunks, signal);
    const old = await stat(absolute).catch(unless("ENOENT"));
    if ((old && !old.isFile()) || key.endsWith(sep))
      return writeToDevice(absolute, old?.isFIFO() ?? false, chunks, signal);
    return replaceFile(key, old, chunks, isOpenEnded ? (replace) => inTurn(key, signal, () => land(replace)) : land);
  };
  try {
    await inTurn(key, signal, isOpenEnded ? async () => undefined : write);
    if (isOpenEnded) await write();
  } finally {
    if (++writes.ended === writes.begun) underWay.delete(key);
  }
}
