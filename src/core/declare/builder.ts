import { builtinTag, copyScalar } from "../../../formats/tree.js";
import { DefinitionError } from "../errors/errors.js";
import { modifierProblem } from "../plan/rules.js";
import { FINITE, patternCheck } from "../types/checks.js";
import type { Bound, Descriptor, Modifier } from "../types/descriptor.js";
import { synchronous } from "../types/synchronous.js";
import type { StandardProps, Type } from "../types/type.js";
import { standardProps } from "./standard.js";

export function need(holds: unknown, problem: string): void {
  if (!holds) throw new DefinitionError(problem);
}

const isWireName = (name: unknown): boolean => typeof name === "string" || Number.isSafeInteger(name);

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

  alias(wireName: string | number, ...more: unknown[]): TypeBuilder {
    need(isWireName(wireName), "alias takes a string or an integer");
    need(typeof more[0] !== "string", "alias takes one name; to read an older name too, use alsoNamed");
    return this.with({ alias: wireName });
  }

  alsoNamed(...names: (string | number)[]): TypeBuilder {
    need(names.length > 0 && names.every(isWireName), "alsoNamed takes strings or integers");
    return this.with({ alsoNamed: names.map(String) });
  }

  min(bound: Bound): TypeBuilder {
    return this.with({ min: copyScalar(bound) as Bound });
  }

  max(bound: Bound): TypeBuilder {
    return this.with({ max: copyScalar(bound) as Bound });
  }

  pattern(regexp: RegExp): TypeBuilder {
    need(builtinTag(regexp) === "RegExp", "pattern takes a regular expression");
    return this.with({ check: patternCheck(regexp) });
  }

  finite(): TypeBuilder {
    return this.with({ check: FINITE });
  }

  describe(description: string): TypeBuilder {
    need(typeof description === "string", "describe takes a string");
    return this.with({ description });
  }

  check(predicate: (value: unknown) => unknown, message = "failed a check"): TypeBuilder {
    need(typeof predicate === "function" && typeof message === "string", "check takes a function and a message");
    return this.with({ check: { predicate: synchronous(predicate, "a check"), message } });
  }

  private with(modifier: Modifier): TypeBuilder {
    const problem = modifierProblem(modifier, this["~bytefold"]);
    need(!problem, problem as string);
    return new TypeBuilder({ kind: "modified", inner: this["~bytefold"], modifier });
  }
}

export function typeFrom<T>(descriptor: Descriptor): Type<T> {
  return new TypeBuilder(descriptor) as unknown as Type<T>;
}
