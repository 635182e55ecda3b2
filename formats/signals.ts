// The two ways in which a walk ends early. They are thrown, so that no step on a hot path has to test a result.

/**
 * A quick path cannot go on, and whoever chose it starts over on the general one.
 *
 * | Thrown by                                              | Caught in                    | Starts over with  |
 * | ------------------------------------------------------ | ---------------------------- | ----------------- |
 * | Generated code, at any fault or rare form              | `Operation`                  | The interpreter   |
 * | A reader of bytes, where the order of reading matters  | `FormatStage`                | A tree            |
 * | Records that are read in place, at anything unusual    | `Stretch`                    | The splitter      |
 * | The direct writers of `lossless` and `canonical`       | Their callers                | A tree            |
 * | Our YAML reader, at syntax that it does not know       | `handOver`                   | The yaml package  |
 * | The planner, at a type that is not defined yet         | `checkAtDeclaration`         | The first use     |
 */
export const GIVE_UP: unique symbol = Symbol("give up");

/** A walk has met a limit, or has found enough issues to report. `Run` throws and catches it. */
export const STOP: unique symbol = Symbol("stop");
