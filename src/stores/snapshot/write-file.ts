import { type Stats, statSync, writeFileSync } from "node:fs";
import { stat } from "node:fs/promises";
import { sep } from "node:path";
import type { Chunks } from "../../../compression/chunks.js";
import { abortable } from "../../core/support/abortable.js";
import { type Turn, Turns } from "../../core/support/turns.js";
import { itemsOf } from "../records/sources.js";
import { filling, persistently, replaceFile } from "./atomic.js";
import { writeAll, writeToDescriptor, writeToDevice } from "./devices.js";
import { asyncDisk, blockingDisk, type OpenFile } from "./disk.js";
import { landBlocking, Write } from "./order.js";
import { runAsync, runBlocking, type Steps, step } from "./steps.js";
import { unless } from "./system-errors.js";
import { targetOf, within } from "./target.js";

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

const isNoFile = (target: string, old: Stats | undefined): boolean => (old && !old.isFile()) || target.endsWith(sep);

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
  const write = new Write();
  try {
    let target: string | number;
    let source: Chunks;
    try {
      source = typeof content === "function" ? content() : content;
      await waitFor(resolving, signal);
      target = await runAsync(targetOf(asyncDisk, absolute));
    } finally {
      resolving.leave();
    }

    const key = String(target);
    write.aimAt(key);
    const chunks = itemsOf(source, signal);
    const land = (temporary: string): Steps => persistently(asyncDisk, () => write.land(temporary, signal));
    const landInTurn = (temporary: string): Steps => step(inTurn(key, signal, () => runAsync(land(temporary))));
    const work = async (): Promise<void> => {
      if (typeof target === "number") return writeToDescriptor(target, chunks, signal);
      const old = await stat(absolute).catch(unless("ENOENT"));
      if (isNoFile(key, old)) return writeToDevice(absolute, old?.isFIFO() ?? false, chunks, signal);
      return runAsync(replaceFile(asyncDisk, key, old, filling(chunks), isOpenEnded ? landInTurn : land));
    };
    await inTurn(key, signal, isOpenEnded ? async () => undefined : work);
    if (isOpenEnded) await work();
  } finally {
    write.end();
  }
}

/** The same, at once. It wins over every write to the file that is under way. */
export function writeFileBlocking(path: string, bytes: Uint8Array): void {
  const absolute = within(process.cwd(), path);
  const target = runBlocking(targetOf(blockingDisk, absolute));
  if (typeof target === "number") runBlocking(writeAll(blockingDisk, target, bytes));
  else {
    const old = statSync(absolute, { throwIfNoEntry: false });
    const fill = (file: OpenFile): unknown => file.writeFile(bytes);
    const land = (temporary: string): Steps => persistently(blockingDisk, () => landBlocking(temporary, target));
    if (isNoFile(target, old)) writeFileSync(absolute, bytes);
    else runBlocking(replaceFile(blockingDisk, target, old, fill, land));
  }
}
