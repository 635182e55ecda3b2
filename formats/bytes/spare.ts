/** Keeps one instance between calls. A nested call finds it taken and makes its own. */
export class Spare<T> {
  private idle: T | undefined = undefined;

  constructor(private readonly create: () => T) {}

  take(): T {
    const item = this.idle ?? this.create();
    this.idle = undefined;
    return item;
  }

  giveBack(item: T): void {
    this.idle = item;
  }
}
