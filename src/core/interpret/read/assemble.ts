import type { Remedy } from "../../../../formats/problem.js";
import type { Properties } from "../../../../formats/tree.js";
import { blankInstance, whyUnsettable } from "../../classes/construct.js";
import { isComputedFrom } from "../../classes/getter-guess.js";
import { tryReadProperty } from "../../plan/absence.js";
import type { FieldPlan, ObjectPlan } from "../../plan/plan.js";
import { defaultMaker } from "../defaults.js";
import type { Run } from "../run.js";
import { isSame } from "../same.js";
import type { Interpreter, Steps } from "../steps.js";
import { missing } from "../wording.js";

/** Gives the unknown keys, among which a missing one may stand misspelt. */
type Hints = () => string[];

const CONSTRUCT: Remedy = { text: 'make the instance yourself with the option "construct"', option: "construct" };

/**
 * Makes an object or instance from the values of its fields. It is a class since those are always strict code:
 * in a bundle that is not, setting a field of a frozen instance would fail in silence.
 */
export class Assembler {
  /** Undefined for a computed field. */
  private readonly names: readonly (string | undefined)[];
  private readonly defaults: readonly ((() => unknown) | undefined)[] | undefined;
  /** The names of the other fields, if some are computed. */
  private readonly settable: ReadonlySet<string> | undefined;
  private readonly hasInstances: boolean;
  private readonly ownTag: ObjectPlan["tag"];
  private readonly construct: ((fields: Properties) => object) | undefined;

  /** The fields' values start at `first`. That of a computed field is input for `laterSteps`, to be read if need be. */
  constructor(
    private readonly plan: ObjectPlan,
    private readonly first: number,
    private readonly laterSteps: Steps,
    private readonly interpreter: Interpreter,
  ) {
    const { fields, construct, tag } = plan;
    this.names = fields.map(({ name, isComputed }) => (isComputed ? undefined : name));
    this.defaults = fields.some((field) => field.default)
      ? fields.map((field) =>
          field.default && !field.isComputed ? defaultMaker(field.default, field.plan, interpreter) : undefined,
        )
      : undefined;
    this.settable = this.names.includes(undefined)
      ? new Set(this.names.filter((name) => name !== undefined))
      : undefined;
    this.hasInstances = plan.class !== undefined && typeof construct === "string";
    this.ownTag = tag?.onValue ? tag : undefined;
    this.construct = typeof construct === "function" ? construct : undefined;
  }

  /** The issues from `before` on are those of the fields. */
  make(values: unknown[], run: Run, depth: number, before: number, hints?: Hints): unknown {
    const { names, first, ownTag, construct } = this;
    if (run.issues.length > before) this.dropFailed(values, run, depth, before);
    if (this.defaults) this.fillDefaults(values, run, depth, before);
    const object =
      (run.unfinished?.objectAt?.(depth) as Properties | undefined) ??
      (this.hasInstances ? this.instance(run, depth) : {});
    if (!object) return undefined;
    if (ownTag) object[ownTag.key] = ownTag.value;
    for (let index = 0; index < names.length; index++) {
      const name = names[index];
      const value = values[first + index];
      if (name === undefined) continue;
      if (value === undefined) this.checkAbsent(object, index, run, depth, before, hints);
      else {
        try {
          object[name] = value;
        } catch (error) {
          this.refuseToSet(error, object, index, run, depth);
        }
      }
    }
    if (this.settable && run.issues.length === before) this.checkComputed(object, values, run, depth);
    if (!construct || run.issues.length > before) return object;
    try {
      return construct(object);
    } catch (error) {
      return run.threw(error, depth);
    }
  }

  /** Whether a field has an issue, under any of its names. */
  hasFailed(index: number, run: Run, depth: number, before: number): boolean {
    const { keys } = this.plan.fields[index] as FieldPlan;
    return run.issues.length > before && keys.some((key) => run.hasFailedAt(key, depth, before));
  }

  private dropFailed(values: unknown[], run: Run, depth: number, before: number): void {
    this.plan.fields.forEach((_, index) => {
      if (this.hasFailed(index, run, depth, before)) values[this.first + index] = undefined;
    });
  }

  private fillDefaults(values: unknown[], run: Run, depth: number, before: number): void {
    this.defaults?.forEach((makeDefault, index) => {
      if (!makeDefault || values[this.first + index] !== undefined) return;
      const { key } = this.plan.fields[index] as FieldPlan;
      try {
        if (!this.hasFailed(index, run, depth, before)) values[this.first + index] = makeDefault();
      } catch (error) {
        run.path[depth] = key;
        run.threw(error, depth + 1);
      }
    });
  }

  private instance(run: Run, depth: number): Properties | undefined {
    try {
      return blankInstance(this.plan.class as never, this.plan.construct as "new" | "bypass");
    } catch (error) {
      return run.threw(error, depth, "the constructor failed without arguments: ", CONSTRUCT);
    }
  }

  private checkAbsent(object: Properties, index: number, run: Run, depth: number, before: number, hints?: Hints): void {
    const { name, key, mayBeAbsent, initial, keepsKey } = this.plan.fields[index] as FieldPlan;
    if (keepsKey) object[name] = undefined;
    if (mayBeAbsent || this.hasFailed(index, run, depth, before) || initial?.isSetOn(object)) return;
    run.failAt(key, "missing", missing(key, hints?.()), depth);
  }

  private refuseToSet(error: unknown, object: Properties, index: number, run: Run, depth: number): void {
    const { class: target, construct, fields } = this.plan;
    const { name, key } = fields[index] as FieldPlan;
    const isEngine = target && construct && (error as Error | null)?.name === "TypeError";
    const reason = isEngine && whyUnsettable(object, name, target, construct);
    run.path[depth] = key;
    run.threw(error, depth + 1, reason ? `${reason}: ` : "", reason ? CONSTRUCT : undefined);
  }

  /** A getter is skipped, unless it shows state of its own that skipping would lose. */
  private checkComputed(object: Properties, inputs: unknown[], run: Run, depth: number): void {
    const settable = this.settable as ReadonlySet<string>;
    const checkField = ({ name, key, plan, isComputed }: FieldPlan, index: number): void => {
      const input = inputs[this.first + index];
      if (!isComputed || isComputedFrom(object, name, settable) || input === undefined) return;
      run.path[depth] = key;
      const issues = run.issues.length;
      const stored = this.laterSteps(plan)(input, run, depth + 1);
      if (stored === undefined || run.issues.length > issues) return;
      const given = tryReadProperty(object, name);
      const inFull = (): boolean => isSame(given, stored, plan, this.interpreter, run);
      if (run.unfinished?.areSame?.(given, stored, inFull, depth + 1) ?? inFull()) return;
      const problem = "the getter has no setter, and its value does not follow from the other fields";
      run.fail("type", problem, depth + 1, CONSTRUCT);
    };
    // On a cycle, a getter may read an object whose fields are not set yet.
    const checkAll = (): void => this.plan.fields.forEach(checkField);
    if (!run.unfinished?.tryPostpone(depth, checkAll)) checkAll();
  }
}
