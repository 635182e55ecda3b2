import type { Native } from "../../../formats/format.js";
import { remembered } from "../support/remembered.js";
import { copierOf } from "./copy/copiers.js";
import { readerOf } from "./read/readers.js";
import type { Interpreter, Steps } from "./steps.js";
import { cachedSteps } from "./steps.js";
import { writerOf } from "./write/writers.js";

const byNative = new WeakMap<Native, Steps>();

/** The steps between values and trees, which word every error. A reader is the same for every format. */
export const interpreter: Interpreter = {
  writers: (native) =>
    remembered(byNative, native, () => cachedSteps((plan, steps) => writerOf(plan, native, steps, interpreter))),
  readers: {
    owned: cachedSteps((plan) => readerOf(plan, "owned", interpreter)),
    borrowed: cachedSteps((plan) => readerOf(plan, "borrowed", interpreter)),
  },
  copiers: cachedSteps((plan) => copierOf(plan, interpreter)),
};
