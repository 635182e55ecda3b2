import { randomBytes } from "node:crypto";
import type { Stats } from "node:fs";
import { type FileHandle, open, readlink, realpath, rename, rm, stat } from "node:fs/promises";
import { basename, dirname, join, resolve } from "node:path";

type Content = Iterable<Uint8Array> | AsyncIterable<Uint8Array>;

const codeOf = (error: unknown): unknown => (error as NodeJS.ErrnoException).code;

function unless(...codes: string[]): (error: unknown) => undefined {
  return (error) => {
    if (!codes.includes(codeOf(error) as string)) throw error;
    return undefined;
  };
}

/** Where the file really is, also behind a link to a file that does not exist yet. */
async function finalTarget(path: string): Promise<string> {
  const real = await realpath(path).catch(unless("ENOENT"));
  if (real) return real;
  const link = await readlink(path).catch(unless("ENOENT", "EINVAL"));
  const folder = await realpath(dirname(path));
  return link ? finalTarget(resolve(folder, link)) : join(folder, basename(path));
}

/** Stops waiting at an abort, even for a source that has stalled. */
async function writeAll(file: FileHandle, content: Content, signal: AbortSignal | undefined): Promise<void> {
  const write = async (): Promise<void> => {
    for await (const chunk of content) {
      signal?.throwIfAborted();
      await file.writeFile(chunk);
    }
  };
  await new Promise<void>((done, fail) => {
    const onAbort = (): void => fail(signal?.reason);
    signal?.throwIfAborted();
    signal?.addEventListener("abort", onAbort);
    write()
      .then(done, fail)
      .finally(() => signal?.removeEventListener("abort", onAbort));
  });
}

async function withFile(opening: Promise<FileHandle>, use: (file: FileHandle) => Promise<unknown>): Promise<void> {
  const file = await opening;
  try {
    await use(file);
  } finally {
    await file.close();
  }
}

async function copyAttributes(file: FileHandle, from: Stats): Promise<void> {
  // Only root may give a file away, and some file systems have no owners.
  await file.chown(from.uid, from.gid).catch(unless("EPERM", "EINVAL", "ENOTSUP"));
  await file.chmod(from.mode & 0o7777);
}

/** Replaces a file so that, whatever happens, it holds either all of its old content or all of the new. */
export async function writeAtomically(path: string, content: Content, signal?: AbortSignal): Promise<void> {
  const old = await stat(path).catch(unless("ENOENT"));
  // Renaming over a device or pipe would replace it.
  if (old && !old.isFile()) return withFile(open(path, "w"), (file) => writeAll(file, content, signal));

  const target = await finalTarget(path);
  const folder = dirname(target);
  const temporary = join(folder, `.${basename(target).slice(0, 50)}.${randomBytes(6).toString("hex")}.tmp`);
  try {
    await withFile(open(temporary, "wx", old ? 0o600 : 0o666), async (file) => {
      await writeAll(file, content, signal);
      if (old) await copyAttributes(file, old);
      await file.sync();
    });
    signal?.throwIfAborted();
    await rename(temporary, target);
  } catch (error) {
    await rm(temporary, { force: true });
    throw error;
  }
  // Windows and some file systems cannot sync a folder.
  await withFile(open(folder, "r"), (handle) => handle.sync()).catch(
    unless("EISDIR", "EPERM", "EACCES", "EINVAL", "ENOTSUP"),
  );
}
