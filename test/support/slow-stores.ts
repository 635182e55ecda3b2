import { t } from "bytefold";
import { cache } from "bytefold/cache";
import { vi } from "vitest";

export const after = (time, value) => new Promise((resolve) => setTimeout(resolve, time, value));
export const never = () => new Promise(() => undefined);
export const within = async (time, promise) =>
  (await Promise.all([Promise.race([promise, after(time, "late")]), vi.advanceTimersByTimeAsync(time)]))[0];

/** Each call first does the next of `waits`, and takes 5 ms once they are used up. */
export function remote(...waits) {
  const map = new Map();
  const call = (name) =>
    vi.fn(async (key, entry) => {
      await (waits.shift() ?? (() => after(5)))();
      return map[name](key, entry);
    });
  const direct = {
    get: (key) => map.get(key),
    set: (key, entry) => map.set(key, entry),
    delete: (key) => map.delete(key),
  };
  return { store: { get: call("get"), set: call("set"), delete: call("delete") }, stored: cache(direct, t.int) };
}
