import type { ts as Compiler } from "ts-morph";
import { builtInName } from "./built-ins.js";
import type { Compiled } from "./compiler.js";
import type { Kind } from "./docs.js";
import { pattern } from "./docs.js";
import type { Expression } from "./expression.js";
import { builtIn, cast, code, data, list, made, method } from "./expression.js";
import { isUnresolved } from "./objects.js";
import type { Reader, Site } from "./site.js";
import { NoWireForm } from "./site.js";

/** The primitive within a brand such as `string & { brand: "Id" }`, or else the type itself. */
export function unbranded(compiled: Compiled, type: Compiler.Type): Compiler.Type {
  const { ts } = compiled;
  const isBase = (part: Compiler.Type): boolean =>
    !(part.flags & (ts.TypeFlags.Object | ts.TypeFlags.NonPrimitive)) || builtInName(compiled, part) !== undefined;
  const base = type.isIntersection() ? type.types.find(isBase) : undefined;
  const isBrand = (part: Compiler.Type): boolean =>
    part === base || part.getProperties().every(({ name }) => /^_|brand/i.test(name));
  return base && (!(base.flags & ts.TypeFlags.Object) || (type as Compiler.IntersectionType).types.every(isBrand))
    ? base
    : type;
}

/** The value of a literal type, or undefined for any other. */
export function literalOf({ ts, checker }: Compiled, type: Compiler.Type): string | number | boolean | undefined {
  if (type.flags & ts.TypeFlags.BooleanLiteral) return checker.typeToString(type) === "true";
  return type.isStringLiteral() || type.isNumberLiteral() ? type.value : undefined;
}

export function kindOf(compiled: Compiled, branded: Compiler.Type): Kind {
  const { ts, checker } = compiled;
  const type = unbranded(compiled, branded);
  if (type.flags & (ts.TypeFlags.String | ts.TypeFlags.TemplateLiteral | ts.TypeFlags.StringMapping)) return "string";
  if (type.flags & ts.TypeFlags.Number) return "number";
  if (type.flags & (ts.TypeFlags.BigInt | ts.TypeFlags.BigIntLiteral)) return "bigint";
  const name = builtInName(compiled, type) ?? "";
  return name === "Date"
    ? "date"
    : checker.isTupleType(type) || /^(?:Readonly)?(?:Array|Set|Map)$/.test(name)
      ? "collection"
      : "other";
}

/** The expression for literals, which may be the members of an enum. */
export function literalsType(
  { compiled, names }: Reader,
  members: readonly Compiler.Type[],
  site: Site,
  isWhole: boolean,
): Expression {
  const { ts, checker } = compiled;
  const values = members.map((member) => literalOf(compiled, member));
  const enums = new Set(
    members.map((member) =>
      member.flags & ts.TypeFlags.EnumLiteral ? checker.getBaseTypeOfLiteralType(member) : undefined,
    ),
  );
  const [only] = enums;
  const isReal =
    only &&
    enums.size === 1 &&
    only.symbol.flags & ts.SymbolFlags.RegularEnum &&
    !only.symbol.valueDeclaration?.getSourceFile().isDeclarationFile;
  const name = isReal ? names.ofValue(only.symbol) : undefined;
  if (name && members.length === (only?.isUnion() ? only.types.length : 1)) return made("enum", code(name, values));
  const items = members.map((member, at) =>
    name && /^[\w$]+$/.test(member.symbol.name) ? code(`${name}.${member.symbol.name}`, values[at]) : data(values[at]),
  );
  const type = items.length === 1 ? made("literal", items[0] as Expression) : made("enum", list(items));
  const isInferred =
    (enums.size === 1 && !only) || items.every((item) => item.kind === "code" && item.text.startsWith(`${name}.`));
  return isInferred
    ? type
    : cast(type, () => (isWhole ? site.text() : `Extract<${site.text()}, string | number | boolean>`));
}

/** A whole enum whose values are bits, or sums of those, also holds the sums that it does not name. One that counts does not. */
export function flagsType(compiled: Compiled, members: readonly Compiler.Type[], site: Site): Expression | undefined {
  const { ts, checker } = compiled;
  const whole = checker.getBaseTypeOfLiteralType(members[0] as Compiler.Type);
  const isWhole =
    whole.flags & ts.TypeFlags.EnumLiteral &&
    whole.isUnion() &&
    whole.types.length === members.length &&
    members.every((one) => whole.types.includes(one));
  const values = members.map((member) => literalOf(compiled, member) as number);
  if (!isWhole || !values.every((value) => Number.isSafeInteger(value) && value >= 0)) return undefined;
  const bits = values.map(BigInt).filter((value) => value > 0n && (value & (value - 1n)) === 0n);
  const mask = bits.reduce((all, bit) => all | bit, 0n);
  const counts = Math.max(...values) - Math.min(...values) < values.length;
  const isWritten = members.some(({ symbol }) => {
    const { initializer } = symbol.valueDeclaration as Compiler.EnumMember;
    const operator = initializer && ts.isBinaryExpression(initializer) ? initializer.operatorToken.kind : undefined;
    return operator === ts.SyntaxKind.LessThanLessThanToken || operator === ts.SyntaxKind.BarToken;
  });
  if (bits.length < 2 || values.some((value) => BigInt(value) & ~mask) || (!isWritten && (counts || bits.length < 3)))
    return undefined;
  const isSum = (value: number): boolean => (BigInt(value) & ~mask) === 0n;
  const test = code(`(value) => (BigInt(value) & ~BigInt(${mask})) === BigInt(0)`, isSum);
  return cast(
    method(builtIn("int"), "check", test, data(`expected a sum of the flags of ${whole.symbol.name}`)),
    site.text,
  );
}

/** A string that fits one of the templates. */
export function templateType({ ts }: Compiled, templates: readonly Compiler.TemplateLiteralType[]): Expression {
  // The compiler takes more spellings of a number than we would list, and a union has always taken them all.
  const hole = ({ flags }: Compiler.Type): string =>
    templates.length > 1
      ? "[^]*"
      : flags & ts.TypeFlags.BigInt
        ? String.raw`-?\d+`
        : flags & ts.TypeFlags.Number
          ? String.raw`-?\d*\.?\d+(?:[eE][+-]?\d+)?`
          : "[^]*";
  const sources = templates.map(({ texts, types }) =>
    texts.map((text, at) => text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&") + (types[at] ? hole(types[at]) : "")).join(""),
  );
  return method(builtIn("string"), "pattern", pattern(sources.map((source) => `^${source}$`).join("|")));
}

/** A bigint that is one of the members, if each is a literal. */
export function bigintsType(compiled: Compiled, members: readonly Compiler.Type[]): Expression | undefined {
  const literals = members.map((member) => unbranded(compiled, member));
  if (!literals.every(({ flags }) => flags & compiled.ts.TypeFlags.BigIntLiteral)) return undefined;
  const texts = literals.map((literal) => compiled.checker.typeToString(literal));
  const isMember = (value: bigint): boolean => texts.includes(`${value}n`);
  const test = code(`(value) => [${texts.join(", ")}].includes(value)`, isMember);
  return method(
    builtIn("bigint"),
    "check",
    test,
    data(`expected ${texts.map((text) => text.slice(0, -1)).join(" or ")}`),
  );
}

/** The expression for a type that holds no other, before any cast; undefined for the rest. */
export function scalarType(compiled: Compiled, type: Compiler.Type, site: Site): Expression | undefined {
  const { TypeFlags } = compiled.ts;
  const { flags } = type;
  if (isUnresolved(type))
    throw new NoWireForm(site, `the type ${site.node?.getText() ?? ""} cannot be resolved`.replace("  ", " "));
  if (flags & (TypeFlags.Any | TypeFlags.Unknown)) return builtIn("any");
  if (flags & (TypeFlags.String | TypeFlags.StringMapping)) return builtIn("string");
  if (flags & TypeFlags.TemplateLiteral) return templateType(compiled, [type as Compiler.TemplateLiteralType]);
  if (flags & (TypeFlags.Number | TypeFlags.Enum) && !(flags & TypeFlags.EnumLiteral)) return builtIn("number");
  if (flags & TypeFlags.BigInt) return builtIn("bigint");
  if (flags & TypeFlags.NonPrimitive) return made("record", builtIn("any"));
  if (flags & TypeFlags.BigIntLiteral) {
    const text = compiled.checker.typeToString(type);
    const bound = code(text, BigInt(text.slice(0, -1)));
    return method(method(builtIn("bigint"), "min", bound), "max", bound);
  }
  if (flags & (TypeFlags.Object | TypeFlags.Intersection)) return undefined;
  throw new NoWireForm(site, `${compiled.checker.typeToString(type)} has no wire form`);
}
