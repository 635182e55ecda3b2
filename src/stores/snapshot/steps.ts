import { hasCode } from "./system-errors.js";

/** Work on files that is written once, and then run with or without blocking. It yields what each call of a `Disk` returns. */
export type Steps<T = void> = Generator<unknown, T, unknown>;

/** Stands for `await`. */
export function* step<T>(outcome: T | Promise<T>): Steps<T> {
  return (yield outcome) as T;
}

/** Makes a call, and passes over the errors with these codes. */
export function* attempt<T>(call: () => T | Promise<T>, ...codes: string[]): Steps<T | undefined> {
  try {
    return yield* step(call());
  } catch (error) {
    if (!hasCode(error, ...codes)) throw error;
    return undefined;
  }
}

export function runBlocking<T>(steps: Steps<T>): T {
  let state = steps.next();
  while (!state.done) state = steps.next(state.value);
  return state.value;
}

export async function runAsync<T>(steps: Steps<T>): Promise<T> {
  let state = steps.next();
  while (!state.done) {
    state = await Promise.resolve(state.value).then(
      (value) => steps.next(value),
      (error) => steps.throw(error),
    );
  }
  return state.value;
}
