const WORK_MS = 5;
/** The clock is read after about this many bytes. Each piece of work counts for some, however small it is. */
const [BYTES_PER_LOOK, LEAST_BYTES] = [4096, 256];

/** A message, since timers are slowed in hidden tabs. A host may lack the channel, or have one that throws. */
function nextTask(): Promise<unknown> {
  try {
    const { port1, port2 } = new MessageChannel();
    return new Promise((resolve) => {
      (port1 as unknown as { onmessage: unknown }).onmessage = resolve;
      port2.postMessage(0);
    }).finally(() => port1.close());
  } catch {
    return new Promise((resolve) => (typeof setTimeout === "function" ? setTimeout(resolve) : resolve(undefined)));
  }
}

/** Tells long work when to let the event loop run. */
export class Pace {
  private since = Date.now();
  private unlooked = 0;

  /** Notes work on so many bytes. */
  isDue(bytes: number): boolean {
    this.unlooked += bytes + LEAST_BYTES;
    if (this.unlooked < BYTES_PER_LOOK) return false;
    this.unlooked = 0;
    return Date.now() - this.since >= WORK_MS;
  }

  async pause(): Promise<void> {
    await nextTask();
    this.since = Date.now();
  }
}
