import * as z from "zod/v4/core";
import { DefinitionError, type Path } from "../../core/errors/errors.js";
import { definitionError } from "../../core/errors/report.js";
import { interpreter } from "../../core/features/interpreter.js";
import { isSame, planAlone } from "../../core/interpret/same.js";
import { sourceDeclarations } from "../../core/plan/sharing.js";
import { FINITE, patternKeywords } from "../../core/types/checks.js";
import { mapOf, setOf } from "../../core/types/collections.js";
import type { Descriptor, Modifier } from "../../core/types/descriptor.js";
import { ANY, arrayOf, modified, SCALARS } from "../../core/types/shorthands.js";
import { changesNothing, checksOf, isInteger, withChecks } from "./checks.js";
import { admitting } from "./defaults.js";
import { intersectionOf, keyRule } from "./intersections.js";
import { keyed, keyKeywords, keyTypeOf } from "./keys.js";
import { classOf, codecType, instanceType, literalType, NEVER } from "./leaves.js";
import type { Schema } from "./parts.js";
import {
  accepts,
  checkBy,
  coreOf,
  defOf,
  isCodec,
  isZod4,
  markedAsZod,
  modifiersOn,
  optionalOf,
  outputOf,
  whyNotZod4,
} from "./parts.js";
import { unionOf } from "./unions.js";

const NO_WIRE_FORM: Readonly<Record<string, string>> = {
  transform: "the output of a transform is not known; pipe it into a schema",
  custom: "the values of z.custom are not known",
};

/** Zod copies a schema to describe or refine it. */
const originalOf = (schema: Schema): Schema => (schema._zod.parent ? originalOf(schema._zod.parent) : schema);

/** Makes the type of each part of a schema, once. */
export class Converter {
  private readonly known = new Map<unknown, Descriptor>();

  constructor(private readonly overrides: ReadonlyMap<unknown, Descriptor>) {}

  convert(schema: Schema, path: Path): Descriptor {
    if (!isZod4(schema)) throw definitionError(`a part must be a schema of Zod 4, but ${whyNotZod4(schema)}`, path);
    const def = defOf(schema);
    // A function that makes a schema may pass itself to z.lazy, and then gives a new schema at each level.
    const key = def.type === "lazy" && !def.checks?.length ? def.getter : schema;
    const known = this.overrides.get(schema) ?? this.known.get(key);
    if (known) return known;
    this.known.set(key, { kind: "lazy", resolve: () => type });
    const type: Descriptor = this.finished(this.bare(schema, path), schema);
    this.known.set(key, type);
    return type;
  }

  private finished(bare: Descriptor, schema: Schema): Descriptor {
    // The check that z.instanceof is of itself has become its type.
    const checks = checksOf(schema).slice(defOf(schema).type === "custom" ? 1 : 0);
    const type = this.checked(keyed(bare, schema), schema, checks);
    const description = z.globalRegistry.get(schema)?.description;
    return description === undefined ? type : modified(type, { description });
  }

  /** Our rules are not asked about null or absence, but a refinement outside `nullable` or `optional` is. */
  private checked(bare: Descriptor, schema: Schema, checks: ReturnType<typeof checksOf>): Descriptor {
    const type = withChecks(bare, schema, checks);
    if (type === bare) return type;
    const { nullable, optional }: Modifier = Object.assign({}, ...modifiersOn(bare));
    const refuses = (value: unknown): boolean => {
      try {
        return !accepts(
          new z.$ZodUnknown({
            type: "unknown",
            checks: checks.filter((check) => check._zod.def.check !== "overwrite"),
          }),
          value,
        );
      } catch {
        return true;
      }
    };
    return modified(type, {
      ...(nullable && refuses(null) && { nullable: undefined }),
      ...(optional && refuses(undefined) && { optional: undefined }),
    });
  }

  private bare(schema: Schema, path: Path): Descriptor {
    const def = defOf(schema);
    const same = (inner: Schema): Descriptor => this.convert(inner, path);
    const each = (inner: Schema): Descriptor => this.convert(inner, [...path, "*"]);
    switch (def.type) {
      case "string":
      case "boolean":
      case "bigint":
      case "date":
        return SCALARS[def.type];
      case "success":
        return SCALARS.boolean;
      case "number":
        return isInteger(schema) ? SCALARS.int : modified(SCALARS.number, { check: FINITE });
      case "nan":
        return modified(SCALARS.number, { check: checkBy(schema, undefined, { signature: "NaN" }) });
      case "template_literal": {
        const regexp = schema._zod.pattern as RegExp;
        return modified(SCALARS.string, { check: checkBy(schema, patternKeywords(regexp), { regexp }) });
      }
      case "null":
      case "undefined":
      case "literal":
      case "enum":
        return literalType(schema, path);
      case "void":
        return modified(NEVER, { optional: true });
      case "never":
        return NEVER;
      case "any":
      case "unknown":
        return modified(ANY, { optional: true });
      case "array":
        return arrayOf(each(def.element));
      case "set":
        return setOf(each(def.valueType));
      case "map":
        return mapOf(each(def.keyType), each(def.valueType));
      case "tuple": {
        const items = def.items.map((item, index) => this.convert(item, [...path, index]));
        return { kind: "tuple", items, rest: def.rest ? each(def.rest) : undefined, keepsLength: true };
      }
      case "record":
        return this.record(def, path);
      case "object":
        return this.object(schema, def, path);
      case "union":
        return unionOf(def.options.map((member) => this.member(member, path)));
      case "intersection":
        return intersectionOf(same(def.left), same(def.right), path);
      case "optional":
        return modified(same(def.innerType), { optional: true });
      case "nonoptional":
        return modified(same(def.innerType), { optional: undefined });
      case "nullable":
        return modified(same(def.innerType), { nullable: true });
      // Zod does not check a default or what a catch gives, so they may be in its output whatever the rules say.
      case "default":
        return modified(
          admitting(same(def.innerType), () => [def.defaultValue]),
          {
            default: { value: () => def.defaultValue },
            admits: (value) => isSame(value, def.defaultValue, planAlone(), interpreter),
          },
        );
      case "prefault":
        return modified(same(def.innerType), { default: { value: () => z.parse(schema, undefined) } });
      case "catch":
        return modified(same(def.innerType), {
          admits: (value) => isSame(value, z.safeParse(schema, value).data, planAlone(), interpreter),
        });
      case "readonly":
        return same(def.innerType);
      case "lazy":
        return same((schema as z.$ZodLazy)._zod.innerType);
      case "pipe":
        return isCodec(schema) ? codecType(schema, same(def.in), false) : this.pipe(def, path);
      default: {
        const target = def.type === "custom" ? classOf(schema) : undefined;
        if (target) return this.overrides.get(target) ?? instanceType(target, path);
        throw definitionError(NO_WIRE_FORM[def.type] ?? `z.${def.type} has no wire form`, path);
      }
    }
  }

  /** Only its end describes the output, unless that end takes anything and so passes on what it is given. Where nothing transforms, the rules of its start hold too. */
  private pipe(def: z.$ZodPipeDef, path: Path): Descriptor {
    const passesOn = ["any", "unknown"].includes(defOf(def.out).type) && !this.overrides.has(def.out);
    if (passesOn) return withChecks(this.convert(def.in, path), def.out);
    const type = this.convert(def.out, path);
    const isOverridden = this.overrides.has(def.in) || this.overrides.has(def.out);
    if (isOverridden || !changesNothing(def.in) || !changesNothing(def.out, true)) return type;
    const predicate = (value: unknown): boolean => {
      try {
        return accepts(def.in, value);
      } catch (error) {
        // An async refinement cannot be asked.
        if (error instanceof DefinitionError) return true;
        throw error;
      }
    };
    return modified(type, {
      check: { ...checkBy(def.in), predicate, details: { anyOf: () => [this.convert(def.in, path)] } },
    });
  }

  private member(schema: Schema, path: Path): Descriptor {
    if (!isCodec(schema) || this.overrides.has(schema)) return this.convert(schema, path);
    return this.finished(codecType(schema, this.convert(schema._zod.def.in, path), true), schema);
  }

  private object(schema: Schema, { shape, catchall }: z.$ZodObjectDef, path: Path): Descriptor {
    if (Object.getOwnPropertySymbols(shape).length > 0)
      throw definitionError("a key that is a symbol has no wire form", path);
    // Each field has the mark, so that `t.pick` and the like keep it.
    const fields = new Map(
      Object.entries(shape).map(([name, field]) => [name, markedAsZod(this.field(field, [...path, name]))]),
    );
    const rest = catchall && (defOf(catchall).type === "never" ? "reject" : this.convert(catchall, [...path, "*"]));
    const type: Descriptor = { kind: "object", fields, options: {}, rest };
    sourceDeclarations.set(type, originalOf(schema));
    return type;
  }

  /** Zod takes no notice of what a refinement says of an optional key that is absent. */
  private field(schema: Schema, path: Path): Descriptor {
    const type = this.convert(schema, path);
    const isLost = !optionalOf(type) && defOf(schema).type === "optional" && !this.overrides.has(schema);
    return isLost ? modified(type, { optional: true }) : type;
  }

  private record({ keyType, valueType, mode, partial }: z.$ZodRecordDef, path: Path): Descriptor {
    const value = this.convert(valueType, [...path, "*"]);
    const { values } = keyType._zod;
    if (values && !partial) {
      // Its keys are data, which `naming` leaves alone.
      const fields = new Map([...values].map((key) => [String(key), modified(value, { alias: String(key) })]));
      return { kind: "object", fields, options: {}, rest: mode === "loose" ? ANY : "reject" };
    }
    const key = outputOf(keyType);
    const keyAs = this.convert(keyType, [...path, "*"]);
    if (coreOf(keyAs) === SCALARS.string && defOf(key).type === "string" && checksOf(key).length === 0)
      return { kind: "record", value };
    if (mode === "loose") throw definitionError("the values of a loose record's other keys are not known", path);
    const keys = new z.$ZodRecord({
      type: "record",
      keyType: key as z.$ZodRecordKey,
      valueType: new z.$ZodUnknown({ type: "unknown" }),
      partial: true,
    });
    const isKey = (name: string): boolean => accepts(key, name) || (name.trim() !== "" && accepts(key, Number(name)));
    return modified(
      { kind: "record", value },
      keyRule(isKey, [keyTypeOf(key, keyAs)], checkBy(keys, keyKeywords(key, keyAs))),
    );
  }
}
