import { remembered } from "../../core/support/remembered.js";

/** How many milliseconds one call waits for another's reply, which may be lost, or abandoned with its Workers request. */
export const PATIENCE = 500;

/** Not `instanceof`, since a program may have put another class in the global `Promise`. */
export const isThenable = (value: unknown): value is Promise<unknown> =>
  typeof (value as Partial<Promise<unknown>> | null | undefined)?.then === "function";

/** A timer that does not keep Node running. */
export function unheld<Timer>(timer: Timer): Timer {
  (timer as { unref?(): void }).unref?.();
  return timer;
}

/** A promise keeps its callbacks until it settles, so each gets one, and waiters that give up take themselves off. */
const waiters = new WeakMap<Promise<unknown>, Set<(isSettled: boolean) => void>>();

function waitersOf(reply: Promise<unknown>): Set<(isSettled: boolean) => void> {
  return remembered(waiters, reply, () => {
    const all = new Set<(isSettled: boolean) => void>();
    const settled = (): void => {
      waiters.delete(reply);
      for (const wake of all) wake(true);
    };
    reply.then(settled, settled);
    return all;
  });
}

/** The timer is the waiter's own, and is cleared by the waiter: on Workers it belongs to one request. */
export async function settlesInTime(
  reply: Promise<unknown>,
  time = PATIENCE,
  adjust?: typeof unheld,
): Promise<boolean> {
  const all = waitersOf(reply);
  let wake!: (isSettled: boolean) => void;
  const woken = new Promise<boolean>((resolve) => {
    wake = resolve;
  });
  all.add(wake);
  const timer = setTimeout(wake, time, false);
  adjust?.(timer);
  const isSettled = await woken;
  clearTimeout(timer);
  all.delete(wake);
  return isSettled;
}

/** Settles as the reply does, or fails after `timeout` milliseconds. */
export async function within<T>(reply: Promise<T>, timeout: number): Promise<T> {
  // After the event loop has been blocked, the timer comes before a reply that has long arrived.
  if ((await settlesInTime(reply, timeout)) || (await settlesInTime(reply, 0))) return reply;
  throw Object.assign(new Error(`the store did not answer within ${timeout} ms`), { name: "TimeoutError" });
}
