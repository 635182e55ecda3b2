import { remembered } from "../../core/support/remembered.js";
import { asyncDisk, blockingDisk } from "./disk.js";
import { attempt, type Steps } from "./steps.js";
import { hasCode } from "./system-errors.js";

// Of several writes to one file, the last that was called wins. So one that lands overtakes those that were called before it.

/** The writes that are under way, by their file and in the order of their calls. */
const underWay = new Map<string, Set<Write>>();
/** Those whose file is not known yet, with the files that blocking writes have replaced meanwhile. */
const unresolved = new Map<Write, Set<string>>();

/** A write that does not block, from its call to its end. */
export class Write {
  isOvertaken = false;
  /** The temporary file, while another thread is renaming it. */
  renaming: string | undefined = undefined;
  private target = "";

  constructor() {
    unresolved.set(this, new Set());
  }

  /** To be called in the order in which the writes began. */
  aimAt(target: string): void {
    this.target = target;
    this.isOvertaken = unresolved.get(this)?.has(target) ?? false;
    unresolved.delete(this);
    remembered(underWay, target, () => new Set<Write>()).add(this);
  }

  *land(temporary: string, signal: AbortSignal | undefined): Steps {
    signal?.throwIfAborted();
    if (this.isOvertaken) return;
    this.renaming = temporary;
    try {
      yield asyncDisk.rename(temporary, this.target);
    } catch (error) {
      // A blocking write may have done this rename itself.
      if (this.renaming || !hasCode(error, "ENOENT")) throw error;
    } finally {
      this.renaming = undefined;
    }
    for (const earlier of underWay.get(this.target) ?? []) {
      if (earlier === this) break;
      earlier.isOvertaken = true;
    }
  }

  end(): void {
    const writes = underWay.get(this.target);
    unresolved.delete(this);
    if (writes?.delete(this) && writes.size === 0) underWay.delete(this.target);
  }
}

export function* landBlocking(temporary: string, target: string): Steps {
  const writes = underWay.get(target) ?? [];
  for (const write of writes) {
    // A rename on another thread can be neither stopped nor waited for. Once it is done here, it finds nothing to rename.
    const { renaming } = write;
    if (renaming) yield* attempt(() => blockingDisk.rename(renaming, target), "ENOENT");
    write.renaming = undefined;
  }
  yield blockingDisk.rename(temporary, target);
  for (const write of writes) write.isOvertaken = true;
  for (const replaced of unresolved.values()) replaced.add(target);
}
