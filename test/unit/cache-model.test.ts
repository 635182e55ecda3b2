import { t } from "bytefold";
import { cache } from "bytefold/cache";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { randomFrom } from "../fuzz/mutate.js";

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

const KEYS = ["a", "b"];
const [SLOWEST, LOADER] = [1500, 3000];
const after = (time) => new Promise((resolve) => setTimeout(resolve, time));

/** Each call takes effect after one delay, and is answered after another or never. */
function unreliable(map, below, isSlow, isLossy) {
  const lost = new Set();
  const call = (name) => async (key, entry) => {
    const isLost = isLossy && below(12) === 0;
    // A write that is both late and unanswered cannot be noticed by anyone.
    const delay = () => after(isSlow && !isLost && below(6) === 0 ? below(SLOWEST) : below(30));
    await delay();
    const result = map[name](key, entry);
    if (isLost) await new Promise(() => lost.add(Symbol(name)));
    await delay();
    return result;
  };
  return { lost, store: { get: call("get"), set: call("set"), delete: call("delete") } };
}

/** Every value is written once, so a read names the write that it saw. */
async function run(seed, isSlow, isLossy) {
  const below = randomFrom(seed * 7919);
  const map = new Map();
  const { store, lost } = unreliable(map, below, isSlow, isLossy);
  const caches = [cache(store, t.int), cache(store, t.int)];
  const history = Object.fromEntries(KEYS.map((key) => [key, [{ value: undefined }]]));
  const loaded = new Map();
  const [faults, open] = [[], new Set()];

  /** A read gives the latest write before it, a later one, or a load that no write had overtaken by then. */
  const mayGive = (key, since, value) =>
    history[key].slice(since - 1).some((write) => write.value === value) || loaded.get(value) >= since;

  async function call(id) {
    const [key, numbers, kind] = [KEYS[below(2)], caches[below(2)], below(10)];
    const since = history[key].length;
    if (kind < 5) {
      history[key].push({ value: kind < 4 ? id : undefined });
      await (kind < 4 ? numbers.set(key, id) : numbers.delete(key));
      return;
    }
    const load = () => {
      loaded.set(id, history[key].length);
      return after(below(4) === 0 ? below(LOADER) : below(20)).then(() => id);
    };
    const value = await (kind < 8 ? numbers.get(key) : numbers.wrap(key, load));
    if (!mayGive(key, since, value)) faults.push(`call ${id} read ${value} from ${key}`);
  }

  for (let id = 1; id <= 60; id++) {
    const start = Date.now();
    open.add(id);
    call(id).then(() => {
      open.delete(id);
      if (Date.now() - start > 12 * SLOWEST + LOADER) faults.push(`call ${id} took too long`);
    });
    if (below(3) === 0) await vi.advanceTimersByTimeAsync(below(8) === 0 ? below(900) : below(40));
  }
  await vi.runAllTimersAsync();

  if (open.size > lost.size) faults.push(`${open.size} calls hang on ${lost.size} lost replies`);
  const direct = cache({ get: (key) => map.get(key), set: vi.fn(), delete: vi.fn() }, t.int);
  for (const key of KEYS) {
    const value = await direct.get(key);
    if (!mayGive(key, history[key].length, value)) faults.push(`the store ends with ${value} for ${key}`);
  }
  return faults;
}

test.each([
  ["quick", false, false],
  ["slow", true, false],
  ["lossy", false, true],
  ["slow and lossy", true, true],
])("two caches on a %s store read their writes, leave the last one, and wait for no lost reply", async (_, ...kind) => {
  const first = Number(process.env.PROPERTY_SEED ?? 1);
  for (let seed = first; seed < first + Number(process.env.PROPERTY_RUNS ?? 25); seed++)
    expect({ seed, faults: await run(seed, ...kind) }).toEqual({ seed, faults: [] });
});
