import { exceedsDigits } from "../../../../formats/tree.js";
import { interpreter } from "../../features/interpreter.js";
import { defaultMaker } from "../../interpret/defaults.js";
import { enumReader, scalarReader } from "../../interpret/read/scalar.js";
import type { TreeLimits } from "../../interpret/run.js";
import type { Ownership } from "../../interpret/steps.js";
import { leastLength, nullMeansAbsent } from "../../plan/kinds.js";
import type { EnumPlan, OptionalPlan, Plan, RecordPlan, ScalarPlan, TuplePlan } from "../../plan/plan.js";
import { depthAt, INPUT } from "../expressions.js";
import type { Program } from "../program.js";
import { Walk } from "../walk.js";
import { storeEntry, storeItem } from "./containers.js";
import { readObject } from "./object.js";
import type { Reading, Source } from "./source.js";
import { readUnion } from "./union.js";

/** Generated functions take the byte reader or the tree, and the depth. */
export type CompiledReader<R> = (input: R, depth: number) => unknown;

/** Generates the making of a value, and asks the source how to get each part. */
export class ReadWalk extends Walk implements Reading {
  constructor(
    program: Program,
    readonly source: Source,
    limits: TreeLimits,
    private readonly ownership: Ownership,
  ) {
    super(program, limits);
  }

  compile<R>(plan: Plan): CompiledReader<R> {
    return this.program.link(this.functionFor(plan));
  }

  read(plan: Plan, at: string, depth: number, target: string): void {
    if (this.hasOwnFunction(plan))
      this.program.line(`${target} = ${this.functionFor(plan)}(${at}, ${depthAt(depth)});`);
    else this.inPlace(plan, at, depth, target);
  }

  readByInterpreter(plan: Plan, at: string, depth: number, target: string): void {
    this.program.line(`${target} = ${this.source.interpreted(plan, at, depthAt(depth))};`);
  }

  /** Chooses between generated code and the interpreter, which gets whatever a feature or a getter has a say in. */
  ifCompiled(plan: Plan, at: string, depth: number, compiled: () => void, otherwise: () => void): void {
    const { program, source } = this;
    const conditions = interpreter.featuresOf(plan, "read").flatMap(({ unaffected }) => {
      if (!unaffected) return "false";
      const { kind, at: place, value } = unaffected(plan);
      if (place !== undefined) return `${source.peek(at, place, [], depthAt(depth))} === ${value}`;
      return kind ? `${source.kind(at)} === "${kind}"` : [];
    });
    const hasGetter = plan.kind === "object" && plan.fields.some(({ isComputed }) => isComputed);
    if (hasGetter || conditions.includes("false")) otherwise();
    else if (conditions.length === 0) compiled();
    else program.branch(conditions.join(" && "), compiled, otherwise);
  }

  private value(plan: Plan, at: string, depth: number): string {
    const target = this.program.local();
    this.read(plan, at, depth, target);
    return target;
  }

  private functionFor(plan: Plan): string {
    const { program } = this;
    return program.functionFor(plan, `${INPUT}, d`, () => {
      program.line("let result;");
      this.inPlace(plan, INPUT, 0, "result");
      program.line("return result;");
    });
  }

  private inPlace(plan: Plan, at: string, depth: number, target: string): void {
    const byInterpreter = (): void => this.readByInterpreter(plan, at, depth, target);
    this.ifCompiled(plan, at, depth, () => this.basic(plan, at, depth, target, byInterpreter), byInterpreter);
  }

  private basic(plan: Plan, at: string, depth: number, target: string, byInterpreter: () => void): void {
    const { program, source } = this;
    const assign = (value: string): void => program.line(`${target} = ${value};`);
    switch (plan.kind) {
      case "scalar":
      case "enum":
        this.scalar(plan, at, depth, target);
        break;
      case "array": {
        this.enter(depth);
        const isFloats = source.floats && plan.item.kind === "scalar" && plan.item.name === "number";
        const list = (): void => assign(source.list(at, (item) => this.value(plan.item, item, depth + 1)));
        if (plan.readsMaps) program.branch(`${source.kind(at)} === "array"`, list, byInterpreter);
        else program.when(isFloats ? `(${target} = ${source.floats}) === undefined` : undefined, list);
        break;
      }
      case "tuple":
        if (plan.keepsLength && leastLength(plan) < plan.items.length) byInterpreter();
        else assign(this.tuple(plan, at, depth));
        break;
      case "record":
        assign(this.record(plan, at, depth));
        break;
      case "object":
        readObject(this, plan, target);
        break;
      case "union":
        readUnion(this, plan, target);
        break;
      case "custom":
        assign(`${program.constant(plan.conversion)}.decode(${this.value(plan.wire, at, depth)})`);
        break;
      case "any":
        byInterpreter();
        break;
      case "nullable":
        program.branch(
          source.takeNull(at),
          () => assign("null"),
          () => this.read(plan.inner, at, depth, target),
        );
        break;
      case "optional": {
        program.branch(
          `${at} === undefined || ${source.takeUndefined(at)}${nullMeansAbsent(plan) ? ` || ${source.takeNull(at)}` : ""}`,
          () => assign(this.whenAbsent(plan)),
          () => this.read(plan.inner, at, depth, target),
        );
        break;
      }
      case "checked":
        this.read(plan.inner, at, depth, target);
        this.check(plan, target);
    }
  }

  private whenAbsent({ default: fallback, inner }: OptionalPlan): string {
    return fallback ? this.program.call(defaultMaker(fallback, inner, interpreter)) : "undefined";
  }

  /** Takes the usual form directly, and any other through the interpreter's own conversion. */
  private scalar(plan: ScalarPlan | EnumPlan, at: string, depth: number, target: string): void {
    const { program, source } = this;
    const strings = plan.kind === "enum" ? plan.values.filter((value) => typeof value === "string") : [];
    const usual =
      plan.kind === "scalar" ? source.scalar(plan.name, at) : strings.length > 0 && source.oneOf(strings, at);
    const read = plan.kind === "scalar" ? scalarReader(plan) : enumReader(plan);
    const { maxDigits } = this.limits;
    const isBigint = plan.kind === "scalar" && plan.name === "bigint";
    const convert = isBigint
      ? (tree: unknown): unknown => (exceedsDigits(tree, maxDigits) ? undefined : read(tree))
      : read;
    const converted =
      interpreter.featuresOf(plan, "read").length > 0
        ? source.interpreted(plan, at, depthAt(depth))
        : program.call(convert, source.readScalar(at, depthAt(depth)), String(this.ownership === "owned"));
    const attempts = [...(usual ? [usual] : []), converted];
    program.giveUpIf(attempts.map((attempt) => `(${target} = ${attempt}) === undefined`).join(" && "));
  }

  private record(plan: RecordPlan, at: string, depth: number): string {
    const { program, source } = this;
    this.enter(depth);
    const record = program.local("{}");
    const size = program.local("0");
    source.entries(at, (key, item) => storeEntry(program, record, size, key, this.value(plan.value, item, depth + 1)));
    return record;
  }

  private tuple({ items, rest }: TuplePlan, at: string, depth: number): string {
    const { program } = this;
    this.enter(depth);
    const values = items.map(() => program.local());
    const all = rest && program.local(`[${items.map(() => 0).join(", ")}]`);
    this.source.row(
      at,
      items.map((plan, index) => (item) => this.read(plan, item, depth + 1, values[index] as string)),
      (item) => {
        if (!rest) return program.line("throw GIVE_UP;");
        storeItem(program, all as string, `${all}.length`, this.value(rest, item, depth + 1));
      },
    );
    items.forEach((plan, index) => {
      const value = values[index] as string;
      if (plan.kind !== "optional") program.giveUpIf(`${value} === undefined`);
      else program.line(`if (${value} === undefined) ${value} = ${this.whenAbsent(plan)};`);
      if (all) program.line(`${all}[${index}] = ${value};`);
    });
    return all ?? `[${values.join(", ")}]`;
  }
}
