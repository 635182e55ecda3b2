import { nullMeansAbsent, wireKinds } from "../../plan/kinds.js";
import type { EnumPlan, Plan, ScalarPlan, TuplePlan } from "../../plan/plan.js";
import { defaultMaker } from "../../tree/defaults.js";
import { readers } from "../../tree/read/readers.js";
import { enumReader, scalarReader } from "../../tree/read/scalar.js";
import { depthAt, INPUT } from "../expressions.js";
import type { Program } from "../program.js";
import { Walk } from "../walk.js";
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
    maxDepth: number,
    private readonly isFresh: boolean,
  ) {
    super(program, maxDepth, { steps: readers, direction: "reading", isFresh });
  }

  compile<R>(plan: Plan): CompiledReader<R> {
    return this.program.link(this.functionFor(plan));
  }

  read(plan: Plan, at: string, depth: number, target: string): void {
    if (this.hasOwnFunction(plan))
      this.program.line(`${target} = ${this.functionFor(plan)}(${at}, ${depthAt(depth)});`);
    else this.inPlace(plan, at, depth, target);
  }

  readByReference(plan: Plan, at: string, depth: number, target: string): void {
    this.program.line(`${target} = ${this.byReference(plan, this.source.tree(at, depthAt(depth)), depth)};`);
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
    const { program, source } = this;
    const assign = (value: string): void => program.line(`${target} = ${value};`);
    switch (plan.kind) {
      case "scalar":
      case "enum":
        this.scalar(plan, at, depth, target);
        break;
      case "array": {
        this.enter(depth);
        const holdsNumbers = wireKinds(plan.item).join() === "number";
        assign(source.list(at, (item) => this.value(plan.item, item, depth + 1), holdsNumbers));
        break;
      }
      case "tuple":
        assign(this.tuple(plan, at, depth));
        break;
      case "record": {
        this.enter(depth);
        const record = program.local("{}");
        source.entries(at, (key, item) => {
          program.missIf(`${key} === "__proto__"`);
          program.line(`${record}[${key}] = ${this.value(plan.value, item, depth + 1)};`);
        });
        assign(record);
        break;
      }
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
        this.readByReference(plan, at, depth, target);
        break;
      case "nullable":
        program.branch(
          source.takeNull(at),
          () => assign("null"),
          () => this.read(plan.inner, at, depth, target),
        );
        break;
      case "optional": {
        const whenAbsent = plan.default ? program.call(defaultMaker(plan.default, plan.inner, readers)) : "undefined";
        program.branch(
          `${at} === undefined${nullMeansAbsent(plan) ? ` || ${source.takeNull(at)}` : ""}`,
          () => assign(whenAbsent),
          () => this.read(plan.inner, at, depth, target),
        );
        break;
      }
      case "checked":
        this.read(plan.inner, at, depth, target);
        this.check(plan, target);
    }
  }

  /** Takes the usual form directly, and any other through the reference's own conversion. */
  private scalar(plan: ScalarPlan | EnumPlan, at: string, depth: number, target: string): void {
    const { program, source } = this;
    const strings = plan.kind === "enum" ? plan.values.filter((value) => typeof value === "string") : [];
    const usual =
      plan.kind === "scalar" ? source.scalar(plan.name, at) : strings.length > 0 && source.oneOf(strings, at);
    const convert = plan.kind === "scalar" ? scalarReader(plan) : enumReader(plan);
    const converted = program.call(convert, source.tree(at, depthAt(depth)), String(this.isFresh));
    const attempts = [...(usual ? [usual] : []), converted];
    program.missIf(attempts.map((attempt) => `(${target} = ${attempt}) === undefined`).join(" && "));
  }

  private tuple({ items, rest }: TuplePlan, at: string, depth: number): string {
    const { program } = this;
    this.enter(depth);
    const values = items.map(() => program.local());
    const more = rest && program.local("[]");
    this.source.row(
      at,
      items.map((plan, index) => (item) => this.read(plan, item, depth + 1, values[index] as string)),
      (item) => program.line(rest ? `${more}.push(${this.value(rest, item, depth + 1)});` : "throw MISS;"),
    );
    for (const value of values) program.missIf(`${value} === undefined`);
    return `[${[...values, ...(more ? [`...${more}`] : [])].join(", ")}]`;
  }
}
