/** The engine's heap, in bytes. */
export interface Heap {
  /** What long-lived values may take. The process aborts past this. */
  readonly size: number;
  /** With garbage. */
  used(): number;
  collect(type: "minor" | "major"): void;
}

interface Modules {
  v8: {
    getHeapStatistics(): { used_heap_size: number; heap_size_limit: number };
    setFlagsFromString(flags: string): void;
  };
  vm: { runInNewContext(code: string): unknown };
  worker_threads: { resourceLimits?: { maxOldGenerationSizeMb?: number } };
}

interface Process {
  readonly versions: Readonly<Record<string, string | undefined>>;
  readonly execArgv: readonly string[];
  readonly env: Readonly<Record<string, string | undefined>>;
  getBuiltinModule<Name extends keyof Modules>(name: Name): Modules[Name];
}

type Collect = (options?: { type: "minor" }) => void;

const MEGABYTE = 1024 * 1024;

/** V8 tells only the sum of this and the space for young values, which is at most 48 MB, or 192 from Node 23. */
function longLivedSize(process: Process, total: number): number {
  const flags = `${process.versions.deno ? "" : process.env.NODE_OPTIONS} ${process.execArgv.join(" ")}`;
  const [, stated] = [...flags.matchAll(/--max[-_]old[-_]space[-_]size[= ](\d+)/g)].at(-1) ?? [];
  const megabytes = Number(stated) || process.getBuiltinModule("worker_threads").resourceLimits?.maxOldGenerationSizeMb;
  if (megabytes && megabytes * MEGABYTE < total) return megabytes * MEGABYTE;
  const young = (Number.parseInt(process.versions.node ?? "", 10) < 23 ? 48 : 192) * MEGABYTE;
  return total - Math.min(young, total / 3);
}

/** V8 hands out its collector only to contexts that are made while this flag is on. */
function collector(process: Process): Collect {
  const exposed = (globalThis as { gc?: unknown }).gc;
  if (typeof exposed === "function") return exposed as Collect;
  try {
    const v8 = process.getBuiltinModule("v8");
    v8.setFlagsFromString("--expose-gc");
    const collect = process.getBuiltinModule("vm").runInNewContext("gc");
    v8.setFlagsFromString("--no-expose-gc");
    return collect as Collect;
  } catch {
    return () => undefined;
  }
}

function findHeap(): Heap | null {
  const { process } = globalThis as unknown as { process: Process };
  try {
    // Bun's figures are stand-ins, and its heap has no fixed size.
    if (process.versions.bun) return null;
    const { getHeapStatistics } = process.getBuiltinModule("v8");
    const size = longLivedSize(process, getHeapStatistics().heap_size_limit);
    let collect: Collect | undefined;
    const heap: Heap = {
      size,
      used: () => getHeapStatistics().used_heap_size,
      collect(type) {
        collect ??= collector(process);
        // Node 20 takes any argument to mean a minor collection.
        if (type === "minor") collect({ type });
        else collect();
      },
    };
    return size > 0 ? heap : null;
  } catch {
    return null;
  }
}

let heap: Heap | null | undefined;

/** Null on a host that does not tell of its heap. It is looked for on first need, since that loads modules. */
export function hostHeap(): Heap | null {
  if (heap === undefined) heap = findHeap();
  return heap;
}

/** Whether so many bytes are free for certain, with no need to collect or to watch. */
export function hasAmpleRoom(bytes: number): boolean {
  const known = hostHeap();
  return !known || known.used() + bytes < known.size * 0.9;
}
