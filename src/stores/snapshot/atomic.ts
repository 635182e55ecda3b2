import { randomBytes } from "node:crypto";
import { constants, type Stats } from "node:fs";
import { chmod, chown, type FileHandle, open, rename, rm } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import type { Chunks } from "../../../compression/chunks.js";
import { DENIED, unless } from "./system-errors.js";

const { O_WRONLY, O_CREAT, O_EXCL, O_DSYNC = 0 } = constants;

async function withFile(opening: Promise<FileHandle>, use: (file: FileHandle) => Promise<unknown>): Promise<void> {
  const file = await opening;
  try {
    await use(file);
  } finally {
    await file.close();
  }
}

// Node's permission model forbids most calls on an open file, whatever it grants for the file's path.
const isRestricted = (): boolean => "permission" in process && process.permission !== undefined;

async function copyAttributes(file: FileHandle, path: string, { uid, gid, mode }: Stats): Promise<void> {
  // Only root may give a file away, and some file systems have no owners.
  await (isRestricted() ? chown(path, uid, gid) : file.chown(uid, gid)).catch(unless("EPERM", "EINVAL", "ENOTSUP"));
  await (isRestricted() ? chmod(path, mode & 0o7777) : file.chmod(mode & 0o7777));
}

/**
 * Replaces a file so that, whatever happens, it holds either all of its old content or all of the new.
 * `commit` is given the step that replaces it, and may leave that out.
 */
export async function replaceFile(
  target: string,
  old: Stats | undefined,
  content: Chunks,
  commit: (replace: () => Promise<void>) => Promise<void>,
): Promise<void> {
  // Renaming asks only for the folder's permission, and would get past that of a read-only file.
  if (old) await withFile(open(target, O_WRONLY), async () => undefined).catch(unless("ENOENT"));
  const folder = dirname(target);
  const temporary = join(folder, `.${basename(target).slice(0, 50)}.${randomBytes(6).toString("hex")}.tmp`);
  const flags = O_WRONLY | O_CREAT | O_EXCL | (isRestricted() ? O_DSYNC : 0);
  let isRenamed = false;
  try {
    await withFile(open(temporary, flags, old ? 0o600 : 0o666), async (file) => {
      for await (const chunk of content) await file.writeFile(chunk);
      if (old) await copyAttributes(file, temporary, old);
      await file.sync().catch(unless(DENIED));
    });
    await commit(async () => {
      await rename(temporary, target);
      isRenamed = true;
    });
  } finally {
    if (!isRenamed) await rm(temporary, { force: true });
  }
  // Windows and some file systems cannot sync a folder.
  await withFile(open(folder, "r"), (handle) => handle.sync()).catch(
    unless("EISDIR", "EPERM", "EACCES", "EINVAL", "ENOTSUP", DENIED),
  );
}
