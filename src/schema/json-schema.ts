import type { Tree } from "../../formats/tree.js";
import { narrowInteger } from "../../formats/tree.js";
import { pipelineFor } from "../coding/calls/functions.js";
import type { Options } from "../coding/pipeline.js";
import { UNKNOWN } from "../plan/absence.js";
import { leastFields, leastLength, nullMeansAbsent, placeholderKind } from "../plan/kinds.js";
import {
  type Default,
  type FieldPlan,
  type ObjectPlan,
  type Plan,
  type ScalarPlan,
  VERSION_KEY,
} from "../plan/plan.js";
import { PLAIN_TREE } from "../tree/natives.js";
import { reference } from "../tree/reference.js";
import { NO_LIMITS, Run } from "../tree/run.js";
import { arrayHead, PLACEHOLDERS } from "../tree/write/object.js";
import { descriptorOf } from "../types/shorthands.js";
import type { TypeLike } from "../types/type.js";
import { withBounds } from "./bounds.js";
import { type JsonSchema, NON_FINITE } from "./keywords.js";

/** A JSON Schema (draft 2020-12) that accepts what the type writes as JSON under these options. */
export function toJsonSchema(type: TypeLike, options: Options = {}): JsonSchema {
  descriptorOf(type);
  const builder = new SchemaBuilder();
  const root = builder.schema(pipelineFor(type, options).trees.plan);
  const schema = { $schema: "https://json-schema.org/draft/2020-12/schema", ...root };
  // Scalars' schemas are shared constants, and the caller may change the result.
  const whole = builder.names.size > 0 ? { ...schema, $defs: builder.definitions } : schema;
  return JSON.parse(JSON.stringify(whole, (_, value) => (typeof value === "bigint" ? Number(value) : value)));
}

const SCALARS: Readonly<Record<ScalarPlan["name"], JsonSchema>> = {
  string: { type: "string" },
  int: { type: "integer" },
  number: { anyOf: [{ type: "number" }, { enum: NON_FINITE }] },
  boolean: { type: "boolean" },
  bigint: { type: "string", pattern: "^-?\\d+$" },
  bytes: { type: "string", contentEncoding: "base64" },
  date: { type: "string", format: "date-time" },
};

const orNull = (schema: JsonSchema): JsonSchema => ({ anyOf: [schema, { type: "null" }] });

/** A schema is plain JSON, in which such an integer would be rounded. */
function holdsLargeInteger(tree: unknown): boolean {
  if (typeof tree === "bigint") return typeof narrowInteger(tree) === "bigint";
  return typeof tree === "object" && tree !== null && Object.values(tree).some(holdsLargeInteger);
}

/** A factory's result may differ each time, so only a plain default is stated. */
function withDefault(schema: JsonSchema, plan: Plan, fallback: Default | undefined): JsonSchema {
  if (!fallback || typeof fallback.value === "function") return schema;
  const run = new Run("writing", NO_LIMITS);
  const tree = run.walk(reference.writers(PLAIN_TREE)(plan), fallback.value) as Tree;
  return run.issues.length > 0 || holdsLargeInteger(tree) ? schema : { ...schema, default: tree };
}

/** Whether reading needs the field. A class's initializers are defaults too, and a getter is not read. */
function isRequired({ mayBeAbsent, omitNull, isComputed, initial }: FieldPlan): boolean {
  const filling = initial?.value();
  return !mayBeAbsent && !omitNull && !isComputed && (filling === undefined || filling === UNKNOWN);
}

function listOf(items: JsonSchema[], minItems: number, rest: JsonSchema | boolean): JsonSchema {
  return {
    type: "array",
    ...(items.length > 0 && { prefixItems: items }),
    minItems,
    ...(rest !== true && { items: rest }),
  };
}

class SchemaBuilder {
  /** Numbered, since nothing may depend on a class's name. */
  readonly names = new Map<Plan, string>();
  readonly definitions: Record<string, JsonSchema> = {};

  schema(plan: Plan): JsonSchema {
    if (!plan.recursive) return this.inPlace(plan);
    let name = this.names.get(plan);
    if (!name) {
      name = `type${this.names.size + 1}`;
      this.names.set(plan, name);
      this.definitions[name] = this.inPlace(plan);
    }
    return { $ref: `#/$defs/${name}` };
  }

  private inPlace(plan: Plan): JsonSchema {
    switch (plan.kind) {
      case "scalar":
        return SCALARS[plan.name];
      case "enum":
        if (plan.values.length > 1) return { enum: plan.values };
        return plan.values[0] === null ? { type: "null" } : { const: plan.values[0] };
      case "array":
        return { type: "array", items: this.schema(plan.item) };
      case "tuple": {
        const items = plan.items.map((item) => this.schema(item));
        return listOf(items, leastLength(plan), plan.rest ? this.schema(plan.rest) : false);
      }
      case "record":
        return { type: "object", additionalProperties: this.schema(plan.value) };
      case "object":
        return plan.layout === "map" ? this.map(plan) : this.row(plan);
      case "union": {
        const { members, fallback } = plan.dispatch;
        return { anyOf: [...members, ...(fallback ? [fallback] : [])].map((member) => this.schema(member)) };
      }
      case "custom":
        return { ...this.schema(plan.wire), ...plan.conversion.schema };
      case "any":
        return {};
      case "nullable":
        return orNull(this.schema(plan.inner));
      case "optional":
        return nullMeansAbsent(plan)
          ? orNull(this.schema(plan.inner))
          : withDefault(this.schema(plan.inner), plan.inner, plan.default);
      case "checked":
        return withBounds(this.schema(plan.inner), plan);
    }
  }

  private field({ plan, default: fallback, initial, isComputed }: FieldPlan): JsonSchema {
    const value = initial?.steadyValue();
    const schema = withDefault(this.schema(plan), plan, value === undefined ? fallback : { value });
    return isComputed ? { ...schema, readOnly: true } : schema;
  }

  private map(plan: ObjectPlan): JsonSchema {
    const { version, tag, rejectUnknown, fields } = plan;
    const head = {
      ...(version && { [VERSION_KEY]: { const: version } }),
      ...(tag && { [tag.key]: { const: tag.value } }),
    };
    const required = fields.filter(isRequired).map(({ key }) => key);
    return {
      type: "object",
      properties: { ...head, ...Object.fromEntries(fields.map((field) => [field.key, this.field(field)])) },
      required: [...Object.keys(head), ...required],
      ...(rejectUnknown && { additionalProperties: false }),
    };
  }

  private row(plan: ObjectPlan): JsonSchema {
    const head = arrayHead(plan).map((value) => ({ const: value }));
    const items = plan.fields.map((field) => {
      const kind = field.mayBeAbsent ? placeholderKind(field.plan) : undefined;
      return kind ? { anyOf: [this.field(field), { const: PLACEHOLDERS[kind]() }] } : this.field(field);
    });
    return listOf([...head, ...items], head.length + leastFields(plan), !plan.rejectUnknown);
  }
}
