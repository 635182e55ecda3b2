import type { Native } from "../../../../formats/format.js";
import { exceedsDigits, isPlainObject, isValidDate } from "../../../../formats/tree.js";
import { interpreter } from "../../features/interpreter.js";
import type { TreeLimits } from "../../interpret/run.js";
import { scalarWriter, writesDatesNatively } from "../../interpret/write/scalar.js";
import { leastLength, nullMeansAbsent } from "../../plan/kinds.js";
import type { EnumPlan, Plan, RecordPlan, ScalarPlan, TuplePlan } from "../../plan/plan.js";
import { depthAt, withoutNegativeZero } from "../expressions.js";
import { type Program, quote } from "../program.js";
import { inPlaceStep, Walk } from "../walk.js";
import { writeObject } from "./object.js";
import type { Container, Item, Put, Sink, Writing } from "./sink.js";
import { writeUnion } from "./union.js";

/** Generated functions take the position in the output (none for a tree), the value and the depth. */
export type CompiledWriter<At, Result> = (at: At, value: unknown, depth: number) => Result;

/** An enum of up to this many values is a run of comparisons; a longer one is a Set. */
const MOST_COMPARED = 8;

const definedKeys = (record: Record<string, unknown>): string[] =>
  Object.keys(record).filter((key) => record[key] !== undefined);

/** Generates the checks of a value, and asks the sink how to write each part. */
export class WriteWalk extends Walk implements Writing {
  constructor(
    program: Program,
    readonly sink: Sink,
    private readonly native: Native,
    limits: TreeLimits,
  ) {
    super(program, limits);
  }

  compile<At, Result>(plan: Plan): CompiledWriter<At, Result> {
    return this.program.link(this.functionFor(plan));
  }

  write(plan: Plan, value: string, depth: number, put: Put): void {
    if (this.hasOwnFunction(plan)) put(`${this.functionFor(plan)}(w, ${value}, ${depthAt(depth)})`);
    else this.inPlace(plan, value, depth, put);
  }

  writeByInterpreter(plan: Plan, value: string, depth: number, put: Put): void {
    put(this.sink.interpreted?.(plan, value, depthAt(depth)) ?? this.treeOf(plan, value, depth));
  }

  treeOf(plan: Plan, value: string, depth: number): string {
    const step = interpreter.writers(this.native)(plan);
    return this.program.call(inPlaceStep(step, "writing", this.limits), value, depthAt(depth));
  }

  private functionFor(plan: Plan): string {
    const { program } = this;
    return program.functionFor(plan, "w, v, d", () => {
      program.line("let result;");
      this.inPlace(plan, "v", 0, (tree) => program.line(`result = ${tree};`));
      program.line("return result;");
    });
  }

  private inPlace(plan: Plan, value: string, depth: number, put: Put): void {
    const { program } = this;
    if (interpreter.featuresOf(plan, "write").length > 0) {
      this.writeByInterpreter(plan, value, depth, put);
      return;
    }
    switch (plan.kind) {
      case "scalar":
        this.scalar(plan, value, put);
        break;
      case "enum":
        this.enum(plan, value, put);
        break;
      case "array":
        this.list({ items: [], rest: plan.item }, value, depth, put);
        break;
      case "tuple": {
        const whole = (): void => this.list(plan, value, depth, put);
        if (leastLength(plan) === plan.items.length) whole();
        else
          program.branch(`${value}?.length >= ${plan.items.length}`, whole, () =>
            this.writeByInterpreter(plan, value, depth, put),
          );
        break;
      }
      case "record":
        this.record(plan, value, depth, put);
        break;
      case "object":
        writeObject(this, plan, value, put);
        break;
      case "union":
        writeUnion(this, plan, value, put);
        break;
      case "custom": {
        const conversion = program.constant(plan.conversion);
        if (plan.conversion.is) program.giveUpIf(`!${conversion}.is(${value})`);
        this.write(plan.wire, program.local(`${conversion}.encode(${value})`), depth, put);
        break;
      }
      case "any":
        if (this.sink.plain) put(this.sink.plain(plan, value, depthAt(depth)));
        else this.writeByInterpreter(plan, value, depth, put);
        break;
      case "nullable":
      case "optional": {
        const inner = (): void => this.write(plan.inner, value, depth, put);
        const asNull = plan.kind === "nullable" ? "null" : nullMeansAbsent(plan) && "undefined";
        if (asNull) program.branch(`${value} === ${asNull}`, () => put(this.sink.literal(null)), inner);
        else inner();
        break;
      }
      case "checked":
        // Writing comes first, since it checks the kind that the rules rely on.
        this.write(plan.inner, value, depth, put);
        this.check(plan, value);
    }
  }

  private scalar(plan: ScalarPlan, value: string, put: Put): void {
    const { program, sink, native } = this;
    const { name } = plan;
    const converted = (): string => {
      const tree = program.local(program.call(scalarWriter(plan, native), value));
      program.giveUpIf(`${tree} === undefined`);
      return tree;
    };
    if (name === "string" || name === "boolean" || (name === "number" && native.nonFinite)) {
      program.giveUpIf(`typeof ${value} !== "${name}"`);
      put(sink.scalar(name, value));
    } else if (name === "int") {
      program.giveUpIf(`!Number.isSafeInteger(${value})`);
      put(sink.scalar(name, value));
    } else if (name === "number") {
      const asText = (): void => put(sink.scalar("string", converted()));
      program.branch(`Number.isFinite(${value})`, () => put(sink.scalar(name, value)), asText);
    } else if (name === "date" && writesDatesNatively(plan, native)) {
      program.giveUpIf(`!${program.call(isValidDate, value)}`);
      put(sink.scalar(name, value));
    } else {
      if (name === "bigint") program.giveUpIf(program.call(exceedsDigits, value, String(this.limits.maxDigits)));
      put(sink.scalar("tree", converted()));
    }
  }

  private enum({ values }: EnumPlan, value: string, put: Put): void {
    const { program, sink } = this;
    if (values.length > MOST_COMPARED) {
      program.giveUpIf(`!${program.constant(new Set(values))}.has(${value})`);
      put(sink.scalar("tree", values.includes(0) ? withoutNegativeZero(value) : value));
      return;
    }
    values.forEach((literal, index) => {
      program.block(`${index > 0 ? "else " : ""}if (${value} === ${quote(literal)})`, () => put(sink.literal(literal)));
    });
    program.line(`${values.length > 0 ? "else " : ""}throw GIVE_UP;`);
  }

  private list({ items, rest }: Pick<TuplePlan, "items" | "rest">, list: string, depth: number, put: Put): void {
    const { program } = this;
    program.giveUpIf(`!Array.isArray(${list})`);
    this.enter(depth);
    const length = program.local(`${list}.length`);
    if (!rest || items.length > 0) program.giveUpIf(`${length} ${rest ? "<" : "!=="} ${items.length}`);
    const item = (plan: Plan, key: Item["key"], index: string | number): Item => ({
      key,
      write: (putItem) => this.write(plan, program.local(`${list}[${index}]`), depth + 1, putItem),
    });
    const leading = items.map((plan, index) => item(plan, index, index));
    const container = this.sink.open("list", rest ? length : String(items.length), leading);
    if (rest) this.loop(container, items.length, length, (index) => item(rest, { expression: index }, index));
    container.close(put);
  }

  private record(plan: RecordPlan, record: string, depth: number, put: Put): void {
    const { program } = this;
    program.giveUpIf(`!${program.call(isPlainObject, record)}`);
    this.enter(depth);
    const keys = program.local(
      plan.value.kind === "optional" ? program.call(definedKeys, record) : `Object.keys(${record})`,
    );
    const container = this.sink.open("map", `${keys}.length`, []);
    this.writeEntries(container, plan.value, record, keys, depth);
    container.close(put);
  }

  writeEntries(container: Container, plan: Plan, object: string, keys: string, depth: number): void {
    this.loop(container, 0, `${keys}.length`, (index) => {
      const key = this.program.local(`${keys}[${index}]`);
      const value = this.program.local(`${object}[${key}]`);
      return { key: { expression: key }, write: (putItem) => this.write(plan, value, depth + 1, putItem) };
    });
  }

  private loop(container: Container, from: number, to: string, item: (index: string) => Item): void {
    const index = this.program.name("i");
    this.program.block(`for (let ${index} = ${from}; ${index} < ${to}; ${index}++)`, () => container.add(item(index)));
  }
}
