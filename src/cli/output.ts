import { stat } from "node:fs/promises";
import { isatty } from "node:tty";
import type { Chunks } from "../../compression/chunks.js";
import { asyncDisk } from "../stores/snapshot/disk.js";
import { runAsync } from "../stores/snapshot/steps.js";
import { unless } from "../stores/snapshot/system-errors.js";
import { targetOf, within } from "../stores/snapshot/target.js";
import { writeFile } from "../stores/snapshot/write-file.js";
import { print } from "./terminal.js";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** A file, a device or standard output. */
export class Output {
  private constructor(
    private readonly path: string,
    readonly isTerminal: boolean,
    /** Whether what is written is seen at once. A file is replaced only on success. */
    readonly isDirect: boolean,
  ) {}

  static async at(path: string): Promise<Output> {
    const target = path === "-" ? 1 : await runAsync(targetOf(asyncDisk, within(process.cwd(), path)));
    if (typeof target === "number") return new Output(path, isatty(target), true);
    const stats = await stat(target).catch(unless("ENOENT"));
    if (stats?.isDirectory()) throw new Error(`${path}: this is a folder; name a file in it`);
    return new Output(path, target === "/dev/tty", stats !== undefined && !stats.isFile());
  }

  /** An interrupt aborts the write, which removes the temporary file. After `beforeExit`, it ends the process as usual. */
  async write(chunks: Chunks, beforeExit: () => void): Promise<void> {
    const controller = new AbortController();
    const { signal } = controller;
    const stopListening = (): void => {
      for (const name of SIGNALS) process.off(name, interrupt);
    };
    const exit = (): void => {
      stopListening();
      beforeExit();
      process.kill(process.pid, signal.reason);
    };
    const interrupt = (name: string): void => {
      controller.abort(name);
      if (this.isDirect) exit();
    };
    for (const name of SIGNALS) process.on(name, interrupt);
    try {
      if (this.path !== "-") await writeFile(this.path, chunks, { signal });
      else for await (const chunk of chunks) await print(chunk);
    } finally {
      if (signal.aborted) exit();
      else stopListening();
    }
  }
}
