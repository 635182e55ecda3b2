import type { ts as Compiler } from "ts-morph";
import { builtInName } from "./built-ins.js";
import type { Compiled } from "./compiler.js";
import { propertyName } from "./print.js";
import { kindOf, literalOf } from "./scalars.js";

const NOT_OBJECTS =
  "string | number | bigint | boolean | Date | Uint8Array | ReadonlyMap<unknown, unknown> | ReadonlySet<unknown> | readonly unknown[]";

/** The widest type of a member's kind, unless it is an object with fields. */
function kindText(compiled: Compiled, member: Compiler.Type): string | undefined {
  const kind = kindOf(compiled, member);
  const name = builtInName(compiled, member);
  if (kind === "string" || kind === "number" || kind === "bigint") return kind;
  if (kind !== "collection") return name;
  if (name?.endsWith("Set")) return "ReadonlySet<unknown>";
  return name?.endsWith("Map") ? "ReadonlyMap<unknown, unknown>" : "readonly unknown[]";
}

type Narrowing = (union: string) => string;

const UNNAMED: Narrowing = () => "any";

/** Singles out an object by its tags and keys, and by the keys that it lacks. */
function objectNarrowing(compiled: Compiled, member: Compiler.Type, rivals: readonly Compiler.Type[]): Narrowing {
  const { ts, checker } = compiled;
  const has = (type: Compiler.Type, key: string): boolean =>
    !((type.getProperty(key)?.flags ?? ts.SymbolFlags.Optional) & ts.SymbolFlags.Optional);
  const literalsOf = (type: Compiler.Type, key: string): unknown[] => {
    const property = type.getProperty(key);
    const field = property && checker.getTypeOfSymbol(property);
    return field ? (field.isUnion() ? field.types : [field]).map((part) => literalOf(compiled, part)) : [undefined];
  };
  const differs = (rival: Compiler.Type, key: string): boolean => {
    const own = literalsOf(member, key);
    return !own.includes(undefined) && literalsOf(rival, key).every((one) => one !== undefined && !own.includes(one));
  };
  const sign = (key: string, isByValue: boolean): string => {
    const values = literalsOf(member, key).map((value) => JSON.stringify(value));
    return `${propertyName(key)}: ${isByValue ? values.join(" | ") : "unknown"}`;
  };

  const keys = member.getProperties().flatMap(({ name }) => (has(member, name) ? name : []));
  for (const key of keys) {
    const isTag = rivals.every((rival) => differs(rival, key));
    if (isTag || rivals.every((rival) => !has(rival, key)))
      return (union) => `Extract<${union}, { ${sign(key, isTag)} }>`;
  }
  // Some rivals share each of its tags, so all its tags and its own keys are named at once.
  const isLiteral = (key: string): boolean => !literalsOf(member, key).includes(undefined);
  const named = keys.filter((key) => isLiteral(key) || !rivals.every((rival) => rival.getProperty(key)));
  const signs = named.map((key) => sign(key, isLiteral(key))).join("; ");
  const left = rivals.filter((rival) => named.every((key) => has(rival, key) && !differs(rival, key)));
  const lacked = left.map(
    (rival) => rival.getProperties().find(({ name }) => has(rival, name) && !has(member, name))?.name,
  );
  if (lacked.includes(undefined)) return UNNAMED;
  const unwanted = [...new Set(lacked)].map((key) => `{ ${sign(key as string, false)} }`).join(" | ");
  const extract: Narrowing = (union) =>
    signs ? `Extract<${union}, { ${signs} }>` : `Exclude<${union}, ${NOT_OBJECTS}>`;
  return unwanted ? (union) => `Exclude<${extract(union)}, ${unwanted}>` : extract;
}

/** How the generated file names one member of a union. One that no type singles out goes unnamed. */
export function narrowing(compiled: Compiled, member: Compiler.Type, members: readonly Compiler.Type[]): Narrowing {
  const { Object: object, Intersection } = compiled.ts.TypeFlags;
  const others = members.filter((other) => other !== member && other.flags & (object | Intersection));
  const kind = kindText(compiled, member);
  const rivals = others.filter((other) =>
    kind
      ? kindOf(compiled, other) === "collection" && kindText(compiled, other) === kind
      : kindOf(compiled, other) === "other",
  );
  if (rivals.length === 0)
    return (union) => (kind ? `Extract<${union}, ${kind}>` : `Exclude<${union}, ${NOT_OBJECTS}>`);
  return kind ? UNNAMED : objectNarrowing(compiled, member, rivals);
}
