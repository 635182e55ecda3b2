import { afterEach, beforeEach, expect } from "vitest";
import { Operation } from "../../src/core/coding/stages/operation.js";

// A fault of the generator costs only speed, so it would pass every test. This makes it fail the test that meets it.

const faults = [];
let allowsRestarts = false;

/** For a test whose input is valid but rare, so that generated code may leave it to the interpreter. */
export function allowRestarts() {
  allowsRestarts = true;
}

/** The faults so far, which then no longer fail the test. */
export const takeFaults = () => faults.splice(0);

// This file runs again for each file of tests, while the source may stay loaded.
Operation.unwatched ??= Object.create(null, Object.getOwnPropertyDescriptors(Operation.prototype));
const { isWorthCompiling, stopCompiling, startOver } = Operation.unwatched;
const atOnce = () => true;
let decide = atOnce;

/** Tests compile at the first use, since few would do enough work. This sets another rule, or else the true one. */
export function compileWhen(rule = isWorthCompiling) {
  decide = rule;
}

Object.assign(Operation.prototype, {
  isWorthCompiling(input) {
    return decide.call(this, input);
  },
  stopCompiling(reason) {
    faults.push(`generated code does not compile: ${reason?.stack}`);
    stopCompiling.call(this, reason);
  },
  startOver(input, reason) {
    // Whatever the interpreter refuses throws here, and was rightly handed over.
    const output = startOver.call(this, input, reason);
    if (!allowsRestarts) faults.push(`generated code gave up on valid input: ${reason?.stack ?? String(reason)}`);
    return output;
  },
});

beforeEach(() => {
  allowsRestarts = false;
  decide = atOnce;
});
afterEach(() => expect(takeFaults().slice(0, 3)).toEqual([]));
