/** How many milliseconds one call waits for another's reply, which may be lost, or abandoned with its Workers request. */
export const PATIENCE = 500;

/** A timer that does not keep Node running. */
export function unheld<Timer>(timer: Timer): Timer {
  (timer as { unref?(): void }).unref?.();
  return timer;
}

/** The timer is the waiter's own, and is cleared by the waiter: on Workers it belongs to one request. */
export async function settlesInTime(reply: Promise<unknown>, adjust?: typeof unheld): Promise<boolean> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const isSettled = await new Promise<boolean>((resolve) => {
    timer = setTimeout(resolve, PATIENCE, false);
    adjust?.(timer);
    const settled = (): void => resolve(true);
    reply.then(settled, settled);
  });
  clearTimeout(timer);
  return isSettled;
}
