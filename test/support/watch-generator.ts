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

const { giveUp, startOver } = Operation.prototype;
Object.assign(Operation.prototype, {
  giveUp(reason) {
    faults.push(`generated code does not compile: ${reason?.stack}`);
    giveUp.call(this, reason);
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
});
afterEach(() => expect(takeFaults().slice(0, 3)).toEqual([]));
