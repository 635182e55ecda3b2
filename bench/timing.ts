const WARM_UP_MS = 300;
const ROUND_MS = 30;
const ROUNDS = 15;
/** Work that takes this long once gets fewer rounds. */
const SLOW_MS = 150;
const SLOW_ROUNDS = 3;

export function median(values: readonly number[]): number {
  return [...values].sort((a, b) => a - b)[values.length >> 1] as number;
}

export function geometricMean(values: readonly number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

/** Milliseconds for each run, over at least `duration` of them. */
function timePerRun(work: () => void, duration: number): number {
  const start = performance.now();
  let runs = 0;
  do {
    work();
    runs++;
  } while (performance.now() - start < duration);
  return (performance.now() - start) / runs;
}

/** The median time of each piece of work, over rounds in which they take turns. */
export function interleavedMedians(works: readonly (() => void)[]): number[] {
  const isSlow = works.map((work) => timePerRun(work, WARM_UP_MS)).some((time) => time > SLOW_MS);
  const times = works.map((): number[] => []);
  for (let round = 0; round < (isSlow ? SLOW_ROUNDS : ROUNDS); round++) {
    // Each starts a round in turn, so that none always inherits the same garbage.
    for (let turn = 0; turn < works.length; turn++) {
      const index = (round + turn) % works.length;
      times[index]?.push(timePerRun(works[index] as () => void, ROUND_MS));
    }
  }
  return times.map(median);
}

/** The most milliseconds for which the event loop does not turn while the work goes on. */
export async function longestStall(work: () => unknown): Promise<number> {
  // Otherwise the garbage of the work before would be charged to this one.
  globalThis.gc?.();
  await new Promise((resolve) => setTimeout(resolve, 50));
  let longest = 0;
  let last = performance.now();
  const tick = (): void => {
    longest = Math.max(longest, performance.now() - last);
    last = performance.now();
  };
  const timer = setInterval(tick, 1);
  await work();
  clearInterval(timer);
  tick();
  return longest;
}
