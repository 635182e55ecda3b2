import { PLAIN_TREE } from "../../../formats/format.js";
import { narrowInteger } from "../../../formats/tree.js";
import { DefinitionError } from "../errors/errors.js";
import { interpreter } from "../features/interpreter.js";
import { initialValue, treeIfValid } from "../interpret/defaults.js";
import { MARK_TYPE, MARK_VALUE } from "../interpret/marks.js";
import { isTagged } from "../interpret/members.js";
import { arrayHead } from "../interpret/versions.js";
import { PLACEHOLDERS } from "../interpret/write/object.js";
import { UNKNOWN } from "../plan/absence.js";
import { leastFields, leastLength, nullMeansAbsent, placeholderKind, withoutChecks } from "../plan/kinds.js";
import type { Default, FieldPlan, ObjectPlan, Plan, ScalarPlan, Tagged } from "../plan/plan.js";
import { VERSION_KEY } from "../plan/plan.js";
import { ID, REF } from "../plan/sharing.js";
import type { JsonSchema } from "./keywords.js";
import { NON_FINITE } from "./keywords.js";
import { asOpenApi } from "./openapi.js";
import { withRules } from "./rules.js";

const DRAFTS = {
  "draft-2020-12": {
    $schema: "https://json-schema.org/draft/2020-12/schema",
    definitions: "$defs",
    first: "prefixItems",
    rest: "items",
  },
  "draft-07": {
    $schema: "http://json-schema.org/draft-07/schema#",
    definitions: "definitions",
    first: "items",
    rest: "additionalItems",
  },
} as const;

type Target = keyof typeof DRAFTS;
type Draft = (typeof DRAFTS)[Target];

/** The JSON Schema that accepts what a plan writes as JSON. */
export function schemaOfPlan(plan: Plan, target: string = "draft-2020-12"): JsonSchema {
  if (target === "openapi-3.0") return plainCopy(asOpenApi(schemaOfPlan(plan)));
  if (!Object.hasOwn(DRAFTS, target))
    throw new DefinitionError('option "target" takes "draft-2020-12", "draft-07" or "openapi-3.0"');
  const draft = DRAFTS[target as Target];
  const builder = new SchemaBuilder(draft);
  const root = builder.schema(plan);
  return plainCopy({
    $schema: draft.$schema,
    ...root,
    ...(builder.names.size > 0 && { [draft.definitions]: builder.definitions }),
  });
}

/** Scalars' schemas are shared constants, and the caller may change the result. */
function plainCopy(schema: JsonSchema): JsonSchema {
  return JSON.parse(JSON.stringify(schema, (_, value) => (typeof value === "bigint" ? Number(value) : value)));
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

/** A validator that casts, as Fastify's does, turns null into the first scalar or list that it is asked for. */
function orNull(schema: JsonSchema): JsonSchema {
  if ("anyOf" in schema || "allOf" in schema || "$ref" in schema) return { anyOf: [{ const: null }, schema] };
  const { type = "object" } = schema;
  if (type === "object" || type === "null") return { anyOf: [schema, { type: "null" }] };
  return Array.isArray(type) ? schema : { ...schema, type: [type, "null"] };
}

function orReference(schema: JsonSchema, { identity }: Plan): JsonSchema {
  if (!identity) return schema;
  const reference = {
    type: "object",
    properties: { [REF]: SCALARS.string },
    required: [REF],
    additionalProperties: false,
  };
  return { anyOf: [reference, { ...schema, properties: { [ID]: SCALARS.string, ...(schema.properties as object) } }] };
}

/** A schema is plain JSON, in which such an integer would be rounded. */
function holdsLargeInteger(tree: unknown): boolean {
  if (typeof tree === "bigint") return typeof narrowInteger(tree) === "bigint";
  return typeof tree === "object" && tree !== null && Object.values(tree).some(holdsLargeInteger);
}

/** A factory's result may differ each time, so only a plain default is stated. */
function defaultKeyword(plan: Plan, fallback: Default | undefined): JsonSchema {
  if (!fallback || typeof fallback.value === "function") return {};
  const written = treeIfValid(interpreter.writers(PLAIN_TREE)(plan), fallback.value);
  return !written || holdsLargeInteger(written.tree) ? {} : { default: written.tree };
}

/** Whether reading needs the field. A class's initializers are defaults too, and a getter is not read. */
function isRequired(field: FieldPlan): boolean {
  const { mayBeAbsent, omitNull, isComputed } = field;
  const filling = initialValue(field, interpreter);
  const { kind } = withoutChecks(field.plan.kind === "nullable" ? field.plan.inner : field.plan);
  // Where a key is kept, only a type that names undefined has absence as its form.
  const needsKey = !mayBeAbsent || (!!field.keepsKey && !field.default && kind === "any");
  return needsKey && !omitNull && !isComputed && (filling === undefined || filling === UNKNOWN);
}

class SchemaBuilder {
  /** Numbered, since nothing may depend on a class's name. */
  readonly names = new Map<Plan, string>();
  readonly definitions: Record<string, JsonSchema> = {};

  constructor(private readonly draft: Draft) {}

  private list(items: JsonSchema[], minItems: number, rest: JsonSchema | boolean): JsonSchema {
    const { first, rest: after } = this.draft;
    const others = rest !== true && { [items.length > 0 ? after : "items"]: rest };
    return { type: "array", ...(items.length > 0 && { [first]: items }), minItems, ...others };
  }

  schema(plan: Plan): JsonSchema {
    const { description } = plan;
    if (!plan.recursive) return { ...this.inPlace(plan), ...(description !== undefined && { description }) };
    let name = this.names.get(plan);
    if (!name) {
      name = `type${this.names.size + 1}`;
      this.names.set(plan, name);
      this.definitions[name] = this.inPlace(plan);
    }
    return { $ref: `#/${this.draft.definitions}/${name}` };
  }

  private inPlace(plan: Plan): JsonSchema {
    switch (plan.kind) {
      case "scalar":
        return SCALARS[plan.name];
      case "enum":
        if (plan.values.length === 0) return { not: {} };
        if (plan.values.length > 1) return { enum: plan.values };
        return plan.values[0] === null ? { type: "null" } : { const: plan.values[0] };
      case "array":
        return { type: "array", items: this.schema(plan.item) };
      case "tuple": {
        const items = plan.items.map((item) => this.schema(item));
        return this.list(items, leastLength(plan), plan.rest ? this.schema(plan.rest) : false);
      }
      case "record":
        return orReference({ type: "object", additionalProperties: this.schema(plan.value) }, plan);
      case "object":
        if (plan.chain?.written) return this.schema(plan.chain.written);
        return plan.layout === "map" ? orReference(this.map(plan), plan) : this.row(plan);
      case "union": {
        const { members, fallback, others, byLiteral, byKind, marked } = plan.dispatch;
        const isBare = (member: Plan): boolean =>
          ![...marked.values(), others].includes(member) || byKind.get("string") === member;
        const anyOf = [...members.filter(isBare), ...(fallback ? [fallback] : [])].map((member) => this.schema(member));
        for (const [name, member] of marked) {
          const properties = { [MARK_TYPE]: { const: name }, [MARK_VALUE]: this.schema(member) };
          anyOf.push({ type: "object", properties, required: Object.keys(properties), additionalProperties: false });
        }
        if (others) anyOf.push(...[...byKind.values()].filter(isTagged).map((tagged) => this.otherTags(tagged)));
        // A validator that casts would take 0 for a null that comes first.
        const notNull = anyOf.filter(({ type }) => type !== "null");
        return { anyOf: byLiteral.has(null) ? [{ const: null }, ...notNull] : anyOf };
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
          : { ...this.schema(plan.inner), ...defaultKeyword(plan.inner, plan.default) };
      case "checked": {
        const schema = withRules(this.schema(plan.inner), plan, this.draft === DRAFTS["draft-07"]);
        const exceptions = [...new Set(plan.rules.flatMap((rule) => rule.exceptions?.() ?? []))];
        const trees = exceptions.flatMap((value) => Object.values(defaultKeyword(plan.inner, { value })));
        return trees.length > 0 ? { anyOf: [{ enum: trees }, schema] } : schema;
      }
    }
  }

  private otherTags({ at, key, members }: Tagged): JsonSchema {
    const tag = { not: { enum: [...members.keys()] } };
    if (at !== key) return this.list([tag], 1, true);
    return { type: "object", properties: { [key]: tag }, required: [key], additionalProperties: true };
  }

  private field({ plan, keys, default: fallback, initial, isComputed }: FieldPlan): JsonSchema {
    const value = initial?.constantValue();
    // A validator that fills in the default would hide what stands under another name.
    const stated = keys.length === 1 && defaultKeyword(plan, value === undefined ? fallback : { value });
    return { ...this.schema(plan), ...stated, ...(isComputed && { readOnly: true }) };
  }

  private map(plan: ObjectPlan): JsonSchema {
    const { version, tag, rejectUnknown, fields } = plan;
    const head = {
      ...(version && { [VERSION_KEY]: { const: version } }),
      ...(tag && { [tag.key]: { const: tag.value } }),
    };
    const properties = fields.flatMap((field) => field.keys.map((key) => [key, this.field(field)]));
    const required = fields.filter(isRequired).map(({ keys }) => keys);
    const allOf = required
      .filter((keys) => keys.length > 1)
      .map((keys) => ({ anyOf: keys.map((key) => ({ properties: { [key]: {} }, required: [key] })) }));
    return {
      type: "object",
      properties: { ...head, ...Object.fromEntries(properties) },
      required: [...Object.keys(head), ...required.filter((keys) => keys.length === 1).flat()],
      ...(allOf.length > 0 && { allOf }),
      ...(rejectUnknown && { additionalProperties: false }),
      ...(plan.rest && { additionalProperties: this.schema(plan.rest.plan) }),
    };
  }

  private row(plan: ObjectPlan): JsonSchema {
    const head = arrayHead(plan).map((value) => ({ const: value }));
    const items = plan.fields.map((field) => {
      const kind = field.mayBeAbsent ? placeholderKind(field.plan) : undefined;
      if (kind === "null") return orNull(this.field(field));
      return kind ? { anyOf: [this.field(field), { const: PLACEHOLDERS[kind]() }] } : this.field(field);
    });
    return this.list([...head, ...items], head.length + leastFields(plan), !plan.rejectUnknown);
  }
}
