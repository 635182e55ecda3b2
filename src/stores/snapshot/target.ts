import { basename, dirname, isAbsolute, join, sep } from "node:path";
import type { Disk } from "./disk.js";
import { attempt, type Steps, step } from "./steps.js";

/** Not `path.resolve`, which takes `link/..` for the folder that holds the link, as the system does not. */
export const within = (folder: string, path: string): string => (isAbsolute(path) ? path : folder + sep + path);

const OWN_DESCRIPTORS = new RegExp(`^(?:/dev|/proc/${process.pid}(?:/task/\\d+)?)/fd$`);
/** As Linux allows. */
const MOST_LINKS = 40;

/** Where an absolute path leads: to an open descriptor of this process, or to a file, which need not exist. */
export function* targetOf(disk: Disk, path: string, links = 0): Steps<string | number> {
  // A name with a slash after it is a folder, and opening it says so.
  if (path.endsWith(sep)) return path;
  const folder = yield* step(disk.realpath(dirname(path)));
  const name = basename(path);
  if (OWN_DESCRIPTORS.test(folder) && /^\d+$/.test(name)) return Number(name);
  const file = join(folder, name);
  const link = yield* attempt(() => disk.readlink(file), "ENOENT", "EINVAL");
  if (link === undefined) return (yield* attempt(() => disk.realpath(file), "ENOENT")) ?? file;
  return yield* links < MOST_LINKS ? targetOf(disk, within(folder, link), links + 1) : step(disk.realpath(file));
}
