import type { ts as Compiler } from "ts-morph";
import { isTagged } from "../../core/interpret/members.js";
import { wirePlan } from "../../core/plan/kinds.js";
import type { Plan, TuplePlan, UnionPlan } from "../../core/plan/plan.js";
import { planOf } from "../../core/plan/planner.js";
import { descriptorOf } from "../../core/types/shorthands.js";
import type { Expression, Union } from "./expression.js";
import { builtIn, cast, code, data, evaluate, list, made, method } from "./expression.js";
import { narrowing } from "./narrowing.js";
import { bigintsType, kindOf, literalOf, literalsType, templateType } from "./scalars.js";
import type { Reader, Site } from "./site.js";
import { within } from "./site.js";

/** Tuples of one item type that differ only in length, as a bounding box of four or six numbers does, are one list. */
function lengthsType(reader: Reader, tuples: readonly Compiler.Type[], site: Site): Expression | undefined {
  const { checker } = reader.compiled;
  const items = tuples.map((tuple) => checker.getTypeArguments(tuple as Compiler.TypeReference));
  const [item, other] = new Set(items.flat());
  if (
    !item ||
    other ||
    tuples.some((tuple, at) => (tuple as Compiler.TupleTypeReference).target.minLength !== items[at]?.length)
  )
    return undefined;
  const lengths = items.map(({ length }) => length).sort((a, b) => a - b);
  const text = (): string => `Extract<${site.text()}, readonly unknown[]>`;
  const array = made(
    "array",
    reader.read(
      item,
      within({ ...site, text }, "[]", (tuple) => `${tuple}[number]`),
    ),
  );
  const test = code(`({ length }) => ${lengths.map((length) => `length === ${length}`).join(" || ")}`, () => true);
  return cast(method(array, "check", test, data(`expected a length of ${lengths.join(" or ")}`)), text);
}

/** Lists of plain scalars, as in `string[] | number[]`, are one list that must fit one of them. */
function scalarListsType(reader: Reader, lists: readonly Compiler.Type[], site: Site): Expression | undefined {
  const { ts, checker } = reader.compiled;
  const { String: text, Number: number, StringLiteral, NumberLiteral, BooleanLiteral, EnumLiteral } = ts.TypeFlags;
  const items = lists
    .flatMap((one) => checker.getTypeArguments(one as Compiler.TypeReference))
    .flatMap((item) => (item.isUnion() ? item.types : [item]));
  const isPlain = ({ flags }: Compiler.Type): boolean =>
    (flags & (text | number | StringLiteral | NumberLiteral | BooleanLiteral)) !== 0 && !(flags & EnumLiteral);
  if (!items.every(isPlain)) return undefined;
  const place = within(site, "", (union) => `Extract<${union}, readonly unknown[]>`);
  const kinds = [...new Set(items.map((item) => checker.typeToString(checker.getBaseTypeOfLiteralType(item))))].map(
    (name) => builtIn(name as "string"),
  );
  const fits = code('(type) => !type["~standard"].validate(items).issues', undefined);
  const body = method(list(lists.map((one) => reader.read(one, place))), "some", fits);
  const array = made("array", kinds.length === 1 ? (kinds[0] as Expression) : made("union", list(kinds)));
  return cast(
    method(array, "check", { kind: "predicate", parameter: "items", body }, data("expected one kind of list")),
    place.text,
  );
}

/** The one expression for a union's several lists, where there is one. */
function listsType(reader: Reader, lists: readonly Compiler.Type[], site: Site): Expression | undefined {
  const { checker } = reader.compiled;
  const filled = lists.filter((one) => checker.getTypeArguments(one as Compiler.TypeReference).length > 0);
  if (filled.length === 1 && checker.isArrayType(filled[0] as Compiler.Type)) {
    return reader.read(
      filled[0] as Compiler.Type,
      within(site, "", (union) => `Extract<${union}, readonly unknown[]>`),
    );
  }
  return (
    (lists.every((one) => checker.isTupleType(one)) ? lengthsType(reader, lists, site) : undefined) ??
    scalarListsType(reader, lists, site)
  );
}

/** The expression for two or more types, none of them null or undefined. */
export function unionType(reader: Reader, members: readonly Compiler.Type[], site: Site): Expression {
  const { compiled } = reader;
  const { ts, checker } = compiled;
  const isBoolean = (member: Compiler.Type): boolean => (member.flags & ts.TypeFlags.BooleanLiteral) !== 0;
  const hasBoolean = members.filter(isBoolean).length === 2;
  const literals = members.filter(
    (member) => literalOf(compiled, member) !== undefined && !(hasBoolean && isBoolean(member)),
  );
  const listed = members.filter((member) => checker.isTupleType(member) || checker.isArrayType(member));
  const lists = listed.length > 1 ? listsType(reader, listed, site) : undefined;
  const others = members.filter(
    (member) => literalOf(compiled, member) === undefined && !(lists && listed.includes(member)),
  );

  // Several brands or patterns of one primitive are that primitive on the wire.
  const parts = others.flatMap((member): Expression[] => {
    const kind = kindOf(compiled, member);
    const kin =
      kind === "string" || kind === "number" || kind === "bigint"
        ? others.filter((other) => kindOf(compiled, other) === kind)
        : [];
    const place = within(site, "", narrowing(compiled, member, members), {
      hint: `${site.hint}${others.indexOf(member) + 1}`,
    });
    if (kin.length <= 1) return [reader.read(member, place)];
    if (kin[0] !== member) return [];
    const areTemplates = kin.every(({ flags }) => flags & ts.TypeFlags.TemplateLiteral);
    const base = areTemplates
      ? templateType(compiled, kin as Compiler.TemplateLiteralType[])
      : (bigintsType(compiled, kin) ?? builtIn(kind as "string"));
    return [cast(base, place.text)];
  });
  const all = [
    ...(literals.length > 0 ? [literalsType(reader, literals, site, literals.length === members.length)] : []),
    ...(hasBoolean ? [builtIn("boolean")] : []),
    ...(lists ? [lists] : []),
    ...parts,
  ];
  if (all.length === 1) return all[0] as Expression;
  const union: Union = { kind: "union", items: all, isTried: false };
  reader.unions.push(union);
  return union;
}

function sizeOf(member: Plan): number {
  const plan = wirePlan(member);
  if (plan.kind === "array") return plan.recursive ? 0 : sizeOf(plan.item);
  return plan.kind === "object" ? plan.fields.length : plan.kind === "record" ? -1 : 0;
}

/** Finds the unions whose members nothing tells apart. In those, a member that takes less comes first, and a record last. */
export function settleUnions(unions: readonly Union[]): void {
  const items = unions.map((union) => descriptorOf(evaluate(union)));
  const plans = (planOf({ kind: "tuple", items }, {}).plan as TuplePlan).items as UnionPlan[];
  unions.forEach((union, index) => {
    const { dispatch, declared } = plans[index] as UnionPlan;
    const objects = dispatch.byKind.get("object");
    if (!dispatch.triesValues && !(isTagged(objects) && objects.untagged?.kind === "union")) return;
    const sizes = new Map(union.items.map((item, at) => [item, sizeOf(declared[at] as Plan)]));
    union.items.sort((one, other) => (sizes.get(other) as number) - (sizes.get(one) as number));
    union.isTried = true;
  });
}
