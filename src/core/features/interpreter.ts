import type { Feature, Interpreter } from "../interpret/steps.js";
import { coerce } from "./coerce/coerce.js";
import { interpreterWithGraphs } from "./graphs/graphs.js";
import { chains } from "./migrations/chains.js";
import { migrations } from "./migrations/migrations.js";
import { roundTrip } from "./round-trip/round-trip.js";

/** The features that concern one value at a time, from the innermost out. */
export const VALUE_FEATURES: readonly Feature[] = [migrations, chains, coerce, roundTrip];

/** The engine that needs no generated code, and words every error. */
export const interpreter: Interpreter = /* @__PURE__ */ interpreterWithGraphs(VALUE_FEATURES);
