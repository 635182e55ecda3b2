import { randomBytes } from "node:crypto";
import { constants, type Stats } from "node:fs";
import { basename, dirname, join } from "node:path";
import type { Chunks } from "../../../compression/chunks.js";
import { type Disk, type OpenFile, withFile } from "./disk.js";
import { attempt, type Steps, step } from "./steps.js";
import { DENIED, hasCode, isRestricted } from "./system-errors.js";

const { O_WRONLY, O_CREAT, O_EXCL, O_DSYNC = 0 } = constants;

/** Where a file cannot be synced, this flag has each write wait for the disk. */
export const syncFlag = (): number => (isRestricted() ? O_DSYNC : 0);

function* copyAttributes(disk: Disk, file: OpenFile, path: string, { uid, gid, mode }: Stats): Steps {
  // Only root may give a file away, and some file systems have no owners.
  yield* attempt(
    () => (isRestricted() ? disk.chown(path, uid, gid) : file.chown(uid, gid)),
    "EPERM",
    "EINVAL",
    "ENOTSUP",
  );
  yield isRestricted() ? disk.chmod(path, mode & 0o7777) : file.chmod(mode & 0o7777);
}

export function* syncFolder(disk: Disk, folder: string): Steps {
  try {
    yield* withFile(disk.open(folder, "r"), (handle) => step(handle.sync()));
  } catch (error) {
    // Windows and some file systems cannot sync a folder.
    if (!hasCode(error, "EISDIR", "EPERM", "EACCES", "EINVAL", "ENOTSUP", DENIED)) throw error;
  }
}

/** The pauses before it add up to about a second. */
const LAST_PAUSE_MS = 512;

/** Repeats a rename, since on Windows it fails while a virus scanner or an indexer has either file open. */
export function* persistently(disk: Disk, rename: () => Steps<unknown>): Steps {
  for (let pause = 4; ; pause *= 2) {
    try {
      yield* rename();
      return;
    } catch (error) {
      if (hasCode(error, "EPERM", "EACCES", "EBUSY") && pause <= LAST_PAUSE_MS) yield disk.sleep(pause);
      else if (!hasCode(error, "EBUSY")) throw error;
      else {
        const advice = "a file that is mounted alone into a container cannot be replaced, so mount its folder";
        throw Object.assign(error as Error, { message: `${(error as Error).message}; ${advice}` });
      }
    }
  }
}

/** What fills a file with content that may take its time. */
export const filling =
  (content: Chunks) =>
  async (file: OpenFile): Promise<void> => {
    for await (const chunk of content) await file.writeFile(chunk);
  };

/**
 * Replaces a file so that, whatever happens, it holds either all of its old content or all of the new.
 * `commit` renames the temporary file once that is on the disk, and may leave that out.
 */
export function* replaceFile(
  disk: Disk,
  target: string,
  old: Stats | undefined,
  fill: (file: OpenFile) => unknown,
  commit: (temporary: string) => Steps,
): Steps {
  // Renaming asks only for the folder's permission, and would get past that of a read-only file.
  if (old) yield (yield* attempt(() => disk.open(target, O_WRONLY), "ENOENT"))?.close();
  const folder = dirname(target);
  const temporary = join(folder, `.${basename(target).slice(0, 50)}.${randomBytes(6).toString("hex")}.tmp`);
  const flags = O_WRONLY | O_CREAT | O_EXCL | syncFlag();
  try {
    yield* withFile(disk.open(temporary, flags, old ? 0o600 : 0o666), function* (file) {
      yield fill(file);
      if (old) yield* copyAttributes(disk, file, temporary, old);
      yield* attempt(() => file.sync(), DENIED);
    });
    yield* commit(temporary);
  } finally {
    yield* attempt(() => disk.unlink(temporary), "ENOENT");
  }
  yield* syncFolder(disk, folder);
}
