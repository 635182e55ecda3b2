/** V8's heap, in bytes. What is in use includes garbage. */
export interface Heap {
  /** What long-lived values may take. The process aborts past this. */
  readonly size: number;
  readonly young: number;
  readonly old: number;
}

interface Modules {
  os: { totalmem(): number };
  v8: {
    getHeapStatistics(): { used_heap_size: number; heap_size_limit: number };
    getHeapSpaceStatistics(): { space_name: string; space_size: number; space_used_size: number }[];
  };
  worker_threads: { resourceLimits?: { maxOldGenerationSizeMb?: number } };
}

interface Process {
  readonly versions: Readonly<Record<string, string | undefined>>;
  constrainedMemory?(): number | undefined;
  getBuiltinModule<Name extends keyof Modules>(name: Name): Modules[Name];
}

const MEGABYTE = 1024 * 1024;

/**
 * V8's limit includes its room for young values, which it does not tell. Unless that is seen to be more, it is
 * at most 48 MB, or 192 from Node 23, and a twentieth of the machine's memory.
 */
function usualYoungRoom(process: Process): number {
  const memory = Math.min(
    process.constrainedMemory?.() || Number.POSITIVE_INFINITY,
    process.getBuiltinModule("os").totalmem(),
  );
  return Math.min((Number.parseInt(process.versions.node ?? "", 10) < 23 ? 48 : 192) * MEGABYTE, memory / 20);
}

function findMeter(): () => Heap | undefined {
  const { process } = globalThis as unknown as { process: Process };
  try {
    // Bun's figures are stand-ins, and its heap has no fixed size.
    if (process.versions.bun) return () => undefined;
    const v8 = process.getBuiltinModule("v8");
    const limit = v8.getHeapStatistics().heap_size_limit;
    const stated = (process.getBuiltinModule("worker_threads").resourceLimits?.maxOldGenerationSizeMb ?? 0) * MEGABYTE;
    let size = stated > 0 && stated < limit ? stated : Math.max(limit - usualYoungRoom(process), limit / 8);
    const measure = (): Heap => {
      const space = v8.getHeapSpaceStatistics().find(({ space_name }) => space_name === "new_space");
      const young = space?.space_used_size ?? 0;
      size = Math.min(size, limit - (space?.space_size ?? 0) * 1.5);
      return { size, young, old: v8.getHeapStatistics().used_heap_size - young };
    };
    measure();
    return measure;
  } catch {
    return () => undefined;
  }
}

let meter: (() => Heap | undefined) | undefined;

/** Undefined on a host that does not tell of its heap. It is looked for on first need, since that loads modules. */
export function heapNow(): Heap | undefined {
  meter ??= findMeter();
  return meter();
}
