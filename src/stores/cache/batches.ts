import { remembered } from "../../core/support/remembered.js";

/** The most keys in one command or pipeline, so that no server is kept from its other clients. */
export const PAGE = 500;

export function* pagesOf<T>(items: T[]): Iterable<T[]> {
  for (let at = 0; at < items.length; at += PAGE) yield items.slice(at, at + PAGE);
}

/** The places of the keys that one command may take. On a cluster, those are the keys with one hash tag. */
export function groupsOf(keys: string[], places: number[], isCluster: boolean | undefined): number[][] {
  if (!isCluster) return [...pagesOf(places)];
  const groups = new Map<string, number[]>();
  for (const place of places) {
    const key = keys[place] as string;
    remembered(groups, /\{([^}]*)\}/.exec(key)?.[1] || key, (): number[] => []).push(place);
  }
  return [...groups.values()].flatMap((group) => [...pagesOf(group)]);
}

/** What it gives runs tasks in their order, a few at a time. */
export function limiter(most = 16): <T>(task: () => T | Promise<T>) => Promise<T> {
  const waiting: (() => void)[] = [];
  let [free, next] = [most, 0];
  return async (task) => {
    if (free > 0) free--;
    else await new Promise<void>((resolve) => waiting.push(resolve));
    try {
      return await task();
    } finally {
      if (next < waiting.length) waiting[next++]?.();
      else free++;
    }
  };
}

/** What it gives takes one item. The items of one round of promise callbacks go to `run` together. */
export function batched<Item, Result>(
  run: (items: Item[]) => Promise<readonly Result[]>,
): (item: Item) => Promise<Result> {
  let open: { readonly items: Item[]; readonly results: Promise<readonly Result[]> } | undefined;
  function close(items: Item[]): Promise<readonly Result[]> {
    open = undefined;
    return run(items);
  }
  return (item) => {
    const items = open?.items ?? [];
    open ??= { items, results: Promise.resolve(items).then(close) };
    const place = items.push(item) - 1;
    return open.results.then((results) => results[place] as Result);
  };
}
