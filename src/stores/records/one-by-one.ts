/** What a `Supply` gives when it has no item at hand. */
export const NONE: unique symbol = Symbol("none");

/** Items that need no wait. It never throws, and once it has given NONE it does so until it is yielded again. */
export interface Supply<T> {
  take(): T | typeof NONE;
}

/** Yields the items of each supply. Resuming a generator costs as much as decoding a small record, so most calls pass it by. */
export function oneByOne<T>(supplies: AsyncIterable<Supply<T>>): AsyncGenerator<T, void, undefined> {
  let supply: Supply<T> | undefined;
  let openCalls = 0;

  async function* all(): AsyncGenerator<T, void, undefined> {
    try {
      for await (supply of supplies) for (let item = supply.take(); item !== NONE; item = supply.take()) yield item;
    } finally {
      supply = undefined;
    }
  }

  const items = all();
  const counted =
    <A>(method: (argument: A) => Promise<IteratorResult<T, void>>) =>
    (argument: A): Promise<IteratorResult<T, void>> => {
      openCalls++;
      return method.call(items, argument).finally(() => openCalls--);
    };
  const resume = counted<void>(items.next as () => Promise<IteratorResult<T, void>>);
  function next(): Promise<IteratorResult<T, void>> {
    const value = supply && openCalls === 0 ? supply.take() : NONE;
    return value === NONE ? resume() : Promise.resolve({ value, done: false });
  }
  return Object.assign(items, { next, return: counted(items.return), throw: counted(items.throw) });
}
