import { DefinitionError } from "../errors/errors.js";
import { measureOf } from "../plan/measure.js";
import { boundProblem } from "../plan/rules.js";
import type { Bound, Descriptor, Modifier } from "../types/descriptor.js";
import { synchronous } from "../types/synchronous.js";
import type { StandardProps, Type } from "../types/type.js";
import { standardProps } from "./standard.js";

export function need(holds: unknown, problem: string): void {
  if (!holds) throw new DefinitionError(problem);
}

/** A descriptor with the methods of `Type`. */
class TypeBuilder {
  readonly "~bytefold": Descriptor;

  constructor(descriptor: Descriptor) {
    this["~bytefold"] = descriptor;
    Object.freeze(this);
  }

  get "~standard"(): StandardProps<unknown> {
    return standardProps(this["~bytefold"]);
  }

  optional(): TypeBuilder {
    return this.with({ optional: true });
  }

  nullable(): TypeBuilder {
    return this.with({ nullable: true });
  }

  default(value: unknown): TypeBuilder {
    need(value !== undefined, "default takes a value or a function; for none, use optional()");
    return this.with({ default: { value } });
  }

  alias(wireName: string): TypeBuilder {
    need(typeof wireName === "string", "alias takes a string");
    return this.with({ alias: wireName });
  }

  min(bound: Bound): TypeBuilder {
    return this.with({ min: this.checked(bound) });
  }

  max(bound: Bound): TypeBuilder {
    return this.with({ max: this.checked(bound) });
  }

  check(predicate: (value: unknown) => unknown, message = "failed a check"): TypeBuilder {
    need(typeof predicate === "function" && typeof message === "string", "check takes a function and a message");
    return this.with({ check: { predicate: synchronous(predicate, "a check"), message } });
  }

  private with(modifier: Modifier): TypeBuilder {
    return new TypeBuilder({ kind: "modified", inner: this["~bytefold"], modifier });
  }

  private checked(bound: Bound): Bound {
    const problem = boundProblem(bound, measureOf(this["~bytefold"]));
    need(!problem, problem as string);
    return bound;
  }
}

export function typeFrom<T>(descriptor: Descriptor): Type<T> {
  return new TypeBuilder(descriptor) as unknown as Type<T>;
}
