import * as fs from "node:fs";
import * as promises from "node:fs/promises";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import { type Steps, step } from "./steps.js";

type Outcome<T = void> = T | Promise<T>;

export interface OpenFile {
  writeFile(bytes: Uint8Array): Outcome;
  chown(uid: number, gid: number): Outcome;
  chmod(mode: number): Outcome;
  sync(): Outcome;
  close(): Outcome;
}

/** The calls that saving makes, each of which Node has with and without blocking. */
export interface Disk {
  open(path: string, flags: string | number, mode?: number): Outcome<OpenFile>;
  /** Gives the number of bytes that it has written. */
  write(descriptor: number, bytes: Uint8Array): Outcome<number>;
  stat(path: string): Outcome<fs.Stats>;
  realpath(path: string): Outcome<string>;
  readlink(path: string): Outcome<string>;
  chown(path: string, uid: number, gid: number): Outcome;
  chmod(path: string, mode: number): Outcome;
  rename(from: string, to: string): Outcome;
  unlink(path: string): Outcome;
  sleep(milliseconds: number): Outcome<unknown>;
}

// Each function is looked up at its call, so that a program's tests can replace it.

export const asyncDisk: Disk = {
  open: (path, flags, mode) => promises.open(path, flags, mode),
  write: async (descriptor, bytes) => (await promisify(fs.write)(descriptor, bytes)).bytesWritten,
  stat: (path) => promises.stat(path),
  realpath: (path) => promises.realpath(path),
  readlink: (path) => promises.readlink(path),
  chown: (path, uid, gid) => promises.chown(path, uid, gid),
  chmod: (path, mode) => promises.chmod(path, mode),
  rename: (from, to) => promises.rename(from, to),
  unlink: (path) => promises.unlink(path),
  sleep,
};

export const blockingDisk: Disk = {
  open(path, flags, mode) {
    const descriptor = fs.openSync(path, flags, mode);
    return {
      writeFile: (bytes) => fs.writeFileSync(descriptor, bytes),
      chown: (uid, gid) => fs.fchownSync(descriptor, uid, gid),
      chmod: (mode) => fs.fchmodSync(descriptor, mode),
      sync: () => fs.fsyncSync(descriptor),
      close: () => fs.closeSync(descriptor),
    };
  },
  write: (descriptor, bytes) => fs.writeSync(descriptor, bytes),
  stat: (path) => fs.statSync(path),
  // The plain one takes `link/..` for the folder that holds the link.
  realpath: (path) => fs.realpathSync.native(path),
  readlink: (path) => fs.readlinkSync(path),
  chown: (path, uid, gid) => fs.chownSync(path, uid, gid),
  chmod: (path, mode) => fs.chmodSync(path, mode),
  rename: (from, to) => fs.renameSync(from, to),
  unlink: (path) => fs.unlinkSync(path),
  sleep: (milliseconds) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds),
};

export function* withFile(opening: Outcome<OpenFile>, use: (file: OpenFile) => Steps<unknown>): Steps {
  const file = yield* step(opening);
  try {
    yield* use(file);
  } finally {
    yield file.close();
  }
}
