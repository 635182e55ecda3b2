/** A place in a line. */
export interface Turn {
  /** Undefined where nobody is ahead. */
  readonly ready: Promise<unknown> | undefined;
  /** Must be called, also by one who gives up waiting. */
  leave(): void;
}

/** Keeps the work on each key in the order in which it was asked for. */
export class Turns {
  private readonly lasts = new Map<string, Promise<unknown>>();

  take(key: string): Turn {
    const ready = this.lasts.get(key);
    let resolve: (value?: unknown) => void;
    const left = new Promise((given) => {
      resolve = given;
    });
    this.lasts.set(key, left);
    const end = (): void => {
      if (this.lasts.get(key) === left) this.lasts.delete(key);
      resolve();
    };
    return { ready, leave: ready ? () => void ready.then(end) : end };
  }
}
