import { type Backend, type Commands, Failure, type Put } from "./adapters/backend.js";
import { groupsOf, limiter, PAGE } from "./batches.js";

/** Reads the keys at `places` into the same places of `found`, as the replies come. It never rejects. */
export function getMany(backend: Backend, keys: string[], places: number[], found: unknown[]): Promise<unknown> {
  const limited = limiter(backend.concurrency);
  const { getMany: getAll = async ([key]) => [await backend.get(key as string)] } = backend;
  const groups = backend.getMany ? groupsOf(keys, places, backend.isCluster) : places.map((place) => [place]);
  async function read(group: number[]): Promise<void> {
    try {
      const replies = await getAll(group.map((place) => keys[place] as string));
      for (let at = 0; at < group.length; at++) found[group[at] as number] = replies[at] ?? undefined;
    } catch (error) {
      for (const place of group) found[place] = new Failure(error);
    }
  }
  // A read that waited for its turn would see the writes that were called after it.
  return Promise.all(groups.map((group) => (backend.keepsOrder ? read(group) : limited(() => read(group)))));
}

/** Calls `work` with commands that go into the store's pipeline until it returns, or else are sent a few at a time. */
export function inBulk<T>(backend: Backend, work: (commands: Commands) => T): T {
  const { putMany } = backend;
  const limited = backend.keepsOrder ? (task: () => unknown): unknown => task() : limiter(backend.concurrency);
  const waiting: { readonly put: Put; readonly resolve: (reply: unknown) => void }[] = [];
  let isOpen = putMany !== undefined;

  function flush(): void {
    const page = waiting.splice(0);
    if (!putMany || page.length === 0) return;
    const replies = limited(() => putMany(page.map(({ put }) => put))) as Promise<unknown[]>;
    for (const [at, { resolve }] of page.entries()) {
      resolve(replies.then((all) => (all[at] instanceof Failure ? Promise.reject(all[at].error) : all[at])));
    }
  }

  function send(put: Put): unknown {
    const { key, entry, ttl } = put;
    if (!isOpen) return limited(() => (entry ? backend.set(key, entry, ttl) : backend.delete(key)));
    return new Promise((resolve) => waiting.push({ put, resolve }) === PAGE && flush());
  }

  try {
    return work({
      get: (key) => limited(() => backend.get(key)),
      set: (key, entry, ttl) => send({ key, entry, ttl }),
      delete: (key) => send({ key, entry: undefined, ttl: undefined }),
    });
  } finally {
    isOpen = false;
    flush();
  }
}
