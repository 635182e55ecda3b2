import { remembered } from "./remembered.js";

interface Waiters {
  readonly all: Set<(reason: unknown) => void>;
  onAbort(): void;
}

/** All who wait on one signal share a listener, since Node warns of more than ten. */
const bySignal = /* @__PURE__ */ new WeakMap<AbortSignal, Waiters>();

function waitersOn(signal: AbortSignal): Waiters {
  const all: Waiters["all"] = new Set();
  function onAbort(): void {
    for (const reject of all) reject(signal.reason);
    all.clear();
  }
  return { all, onAbort };
}

/** Settles as the work does, or rejects as soon as the signal is aborted. The work goes on. */
export function abortable<T>(work: Promise<T>, signal: AbortSignal | undefined): Promise<T> {
  if (!signal) return work;
  return new Promise((resolve, reject) => {
    const { all, onAbort } = remembered(bySignal, signal, () => waitersOn(signal));
    if (signal.aborted) reject(signal.reason);
    else if (all.add(reject).size === 1) signal.addEventListener("abort", onAbort, { once: true });
    const leave = (): void => {
      if (all.delete(reject) && all.size === 0) signal.removeEventListener("abort", onAbort);
    };
    work.finally(leave).then(resolve, reject);
  });
}
