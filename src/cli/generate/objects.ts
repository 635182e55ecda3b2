import type { ts as Compiler } from "ts-morph";
import { builtInName, builtInType, tupleType, writtenAs } from "./built-ins.js";
import type { Compiled } from "./compiler.js";
import type { Expression } from "./expression.js";
import { builtIn, cast, code, made, method } from "./expression.js";
import { plainName } from "./names.js";
import type { Reader, Site } from "./site.js";
import { NoWireForm, pascal, within } from "./site.js";
import { opaque } from "./uses.js";

/** Refuses a type whose parent cannot be found, since its fields would be left out in silence. */
function checkParents(compiled: Compiled, type: Compiler.Type, site: Site, seen = new Set<Compiler.Type>()): void {
  const { ts, checker } = compiled;
  if (seen.has(type)) return;
  seen.add(type);
  if (type.isIntersection()) for (const part of type.types) checkParents(compiled, part, site, seen);
  for (const part of type.aliasTypeArguments ?? []) checkParents(compiled, part, site, seen);
  for (const declaration of type.symbol?.declarations ?? []) {
    const clauses =
      ts.isInterfaceDeclaration(declaration) || ts.isClassDeclaration(declaration)
        ? (declaration.heritageClauses ?? [])
        : [];
    for (const parent of clauses.flatMap(({ token, types }) =>
      token === ts.SyntaxKind.ExtendsKeyword ? [...types] : [],
    )) {
      const base = checker.getTypeAtLocation(parent);
      if (base.flags & ts.TypeFlags.Any)
        throw new NoWireForm({ ...site, declaration: parent }, `its parent ${parent.getText()} cannot be resolved`);
      checkParents(compiled, base, site, seen);
    }
  }
  if (isUnresolved(type)) throw new NoWireForm(site, "a type that it is made from cannot be resolved");
}

export const isUnresolved = (type: Compiler.Type): boolean =>
  ["error", "unresolved"].includes((type as { intrinsicName?: string }).intrinsicName ?? "");

/** Inherited properties come first, as they do in a class, so that a new one of the type's own goes last. */
function propertiesOf(compiled: Compiled, type: Compiler.Type): Compiler.Symbol[] {
  const own = compiled.checker.getPropertiesOfType(type);
  const declared = (type as Compiler.TypeReference).target ?? type;
  const bases = declared.isClassOrInterface() ? (declared.getBaseTypes() ?? []) : [];
  const inherited = bases.flatMap((base) => propertiesOf(compiled, base).map(({ name }) => name));
  return [...new Set([...inherited, ...own.map(({ name }) => name)])].flatMap(
    (name) => own.find((property) => property.name === name) ?? [],
  );
}

/** Whether a property can only be absent. An intersection whose parts contradict each other has no value either. */
export function isNever(compiled: Compiled, type: Compiler.Type): boolean {
  const { Never, Undefined, Void } = compiled.ts.TypeFlags;
  if (type.isUnion()) return type.types.every((member) => isNever(compiled, member));
  if (!type.isIntersection()) return (type.flags & (Never | Undefined | Void)) !== 0;
  return type.getProperties().length === 0 && type.types.some((part) => part.getProperties().length > 0);
}

/** Whether a type has no value that is data: it is nothing, a function, or an interface of functions. */
export function holdsNoData(compiled: Compiled, type: Compiler.Type): boolean {
  const isFunction = (one: Compiler.Type): boolean => one.getCallSignatures().length > 0;
  if (isNever(compiled, type) || isFunction(type)) return true;
  const isInterface = type.symbol?.flags & compiled.ts.SymbolFlags.Interface && !builtInName(compiled, type);
  const properties = isInterface ? type.getProperties() : [];
  return properties.length > 0 && properties.every((one) => isFunction(compiled.checker.getTypeOfSymbol(one)));
}

/** Whether a type has the property through `Partial`, or another mapping that makes it optional. */
function isOfPatch(compiled: Compiled, type: Compiler.Type, name: string): boolean {
  const { ts } = compiled;
  if (!((type.getProperty(name)?.flags ?? 0) & ts.SymbolFlags.Optional)) return false;
  const node = type.symbol?.declarations?.[0];
  const isMapped = node && ts.isMappedTypeNode(node);
  if (isMapped && node.questionToken) return node.questionToken.kind !== ts.SyntaxKind.MinusToken;
  const parts = type.isIntersection() ? type.types : isMapped ? type.aliasTypeArguments : type.getBaseTypes();
  return parts?.some((part) => isOfPatch(compiled, part, name)) ?? false;
}

/** The keys that only the compiler knows of, as in `Order & { __brand: "Paid" }`. */
function brandsOf(type: Compiler.Type): string[] {
  const parts = type.isIntersection() ? type.types.map((part) => part.getProperties().map(({ name }) => name)) : [];
  return parts.filter((names) => names.every((name) => /^__brand_*$|^__@/.test(name))).flat();
}

/** The advice to declare a type by hand, which needs a name to go by. */
function byHand({ aliasSymbol, symbol }: Compiler.Type): string {
  const named = aliasSymbol ?? symbol;
  const name = named && !named.name.startsWith("__") ? plainName(named.name, named) : "NAME";
  return `give it a t.custom, and pass --use ${name}=./types.js#${name}Type`;
}

/** The name of the built-in class that declares a property, if one does. */
function builtInOwner(compiled: Compiled, declaration: Compiler.Node | undefined): string | undefined {
  const { ts, checker } = compiled;
  const parent = declaration?.parent;
  if (!parent || !(ts.isInterfaceDeclaration(parent) || ts.isClassDeclaration(parent))) return undefined;
  const owner = checker.getTypeAtLocation(parent);
  return hasMethods(compiled, owner) ? builtInName(compiled, owner) : undefined;
}

const hasMethods = ({ ts }: Compiled, type: Compiler.Type): boolean =>
  type.getProperties().some(({ flags }) => flags & ts.SymbolFlags.Method);

/** A package's class may keep its state where its declaration does not show it. */
function refuseIfOpaque(
  { ts }: Compiled,
  type: Compiler.Type,
  properties: readonly Compiler.Symbol[],
  site: Site,
): void {
  const { symbol } = type;
  if (!symbol.valueDeclaration?.getSourceFile().isDeclarationFile || properties.length === 0) return;
  const isField = ({ flags }: Compiler.Symbol): boolean =>
    (flags & (ts.SymbolFlags.Property | ts.SymbolFlags.SetAccessor)) !== 0;
  const isHidden = (property: Compiler.Symbol): boolean => {
    const node = property.valueDeclaration as Compiler.PropertyDeclaration | undefined;
    return isField(property) && !!node && ts.isPropertyDeclaration(node) && !node.type && !node.initializer;
  };
  if (properties.some(isField) && !properties.some(isHidden)) return;
  const name = plainName(symbol.name, symbol);
  throw new NoWireForm(site, `the declaration of class ${name} does not show its state; ${byHand(type)}`);
}

function fieldsFor(
  reader: Reader,
  holder: Compiler.Type,
  properties: readonly Compiler.Symbol[],
  site: Site,
  isOpen: boolean,
): Expression {
  const { ts, checker } = reader.compiled;
  const entries = properties.flatMap((property): [string, Expression][] => {
    const type = checker.getTypeOfSymbol(property);
    if (isNever(reader.compiled, type)) return [];
    const { name } = property;
    const declaration = property.declarations?.[0] as Compiler.PropertySignature | undefined;
    const more = {
      declaration: declaration ?? site.declaration,
      node: declaration?.type,
      hint: site.hint + pascal(name),
      isOfPatch: isOfPatch(reader.compiled, holder, name),
    };
    const field = within(site, `.${name}`, (object) => `${object}[${JSON.stringify(name)}]`, more);
    const read = (): Expression => {
      if (/^__[@#]|^#/.test(name))
        throw new NoWireForm(
          field,
          "a private or symbol-named field cannot be read from outside; give the class [toTree] and [fromTree]",
        );
      if (name === "__proto__") throw new NoWireForm(field, "a field cannot be named __proto__");
      if (
        type.flags & ts.TypeFlags.Any &&
        declaration &&
        !declaration.type &&
        !ts.isPropertyAssignment(declaration as Compiler.Node)
      )
        throw new NoWireForm(field, "it has no type; write one, or unknown");
      const expression = reader.read(type, field, declaration);
      // The compiler folds undefined into any and unknown.
      return property.flags & ts.SymbolFlags.Optional && type.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown)
        ? method(expression, "optional")
        : expression;
    };
    const owner = builtInOwner(reader.compiled, declaration);
    try {
      return [[name, owner ? read() : reader.attempt(read)]];
    } catch (error) {
      // The user cannot change a built-in's field, so the fault is one of the whole type.
      if (!(error instanceof NoWireForm)) throw error;
      throw new NoWireForm(site, `it extends ${owner}, whose state is not in its fields; ${byHand(holder)}`);
    }
  });
  const isVoid = (type: Compiler.Type): boolean =>
    isNever(reader.compiled, type) &&
    (type.isUnion() ? type.types : [type]).some(({ flags }) => flags & ts.TypeFlags.Void);
  const voids = properties
    .filter((one) => isVoid(checker.getTypeOfSymbol(one)))
    .map(({ name }) => JSON.stringify(name));
  const all = (): string => `Fields<${site.text()}>`;
  const whole = (): string => (voids.length > 0 ? `Omit<${all()}, ${voids.join(" | ")}>` : all());
  return {
    kind: "fields",
    entries,
    satisfies: () => `${whole()}${isOpen ? " & Record<string, unknown>" : ""}`,
  };
}

function classType(reader: Reader, type: Compiler.Type, site: Site): Expression {
  const { ts, checker } = reader.compiled;
  const properties = propertiesOf(reader.compiled, type);
  const isDecorated = ({ declarations = [] }: Compiler.Symbol): boolean =>
    declarations.some(
      (node) =>
        ts.canHaveDecorators(node) &&
        ts.getDecorators(node)?.some((decorator) => /^@field\(/.test(decorator.getText())),
    );
  const isModel = checker.getTypeOfSymbol(type.symbol).getProperty("~standard") !== undefined;
  const isDeclared = isModel || properties.some((one) => one.name.startsWith("__@toTree") || isDecorated(one));
  if (!isDeclared) refuseIfOpaque(reader.compiled, type, properties, site);
  const name = reader.names.ofValue(type.symbol);
  if (!name) throw new NoWireForm(site, `class ${type.symbol.name} is not exported, so its instances cannot be made`);
  if (isDeclared) return opaque(`t.class(${name})`);
  const isData = ({ flags }: Compiler.Symbol): boolean =>
    !(flags & ts.SymbolFlags.Method) && (flags & ts.SymbolFlags.Accessor) !== ts.SymbolFlags.GetAccessor;
  const foreign = properties.find(
    (property) =>
      property.name.startsWith("__@iterator") &&
      property.declarations?.some((node) => reader.compiled.program.isSourceFileDefaultLibrary(node.getSourceFile())),
  );
  if (foreign)
    throw new NoWireForm(
      site,
      `class ${name} extends a built-in collection; give it [toTree] and [fromTree], or ${byHand(type)}`,
    );
  // A getter with no setter is computed, and the compiler cannot tell it from a read-only field.
  const getters = properties.filter((property) => !isData(property) && !(property.flags & ts.SymbolFlags.Method));
  const fields = fieldsFor(reader, type, properties.filter(isData), site, true) as Expression & { kind: "fields" };
  const satisfies = (): string =>
    getters.length === 0
      ? (fields.satisfies?.() as string)
      : `Omit<Fields<${site.text()}>, ${getters.map((getter) => (getter.name.startsWith("__@") ? "symbol" : JSON.stringify(getter.name))).join(" | ")}> & Record<string, unknown>`;
  const declared = made("class", code(name, class {}), { ...fields, satisfies });
  return checker.getTypeArguments(type as Compiler.TypeReference).length > 1 ||
    (type as Compiler.TypeReference).target !== type
    ? cast(declared, site.text)
    : declared;
}

/** The expression for an array, a tuple, a built-in, a class or a plain object. */
export function objectType(reader: Reader, type: Compiler.Type, site: Site): Expression {
  const { ts, checker, program } = reader.compiled;
  if (checker.isTupleType(type)) return tupleType(reader, type as Compiler.TupleTypeReference, site);
  const name = builtInName(reader.compiled, type);
  const known = name && builtInType(reader, type, name, site);
  if (known) return known;
  if (type.isIntersection() && type.types.every((part) => checker.isArrayType(part))) {
    const place = within(site, "[]", (list) => `${list}[number]`, { hint: `${site.hint}Item` });
    return cast(made("array", reader.read(type.getNumberIndexType() as Compiler.Type, place)), site.text);
  }
  if (type.getCallSignatures().length + type.getConstructSignatures().length > 0)
    throw new NoWireForm(site, "a function has no wire form");
  const brands = brandsOf(type);
  const properties = propertiesOf(reader.compiled, type).filter((property) => !brands.includes(property.name));
  if (name && hasMethods(reader.compiled, type))
    throw new NoWireForm(site, `${name} has no wire form; ${byHand(type)}`);
  checkParents(reader.compiled, type, site);
  if (type.symbol && type.symbol.flags & ts.SymbolFlags.Class) return classType(reader, type, site);
  // An interface may be another name for a list.
  const [base] = type.isClassOrInterface() ? (type.getBaseTypes() ?? []) : [];
  if (base && checker.isArrayType(base) && checker.getPropertiesOfType(base).length === properties.length)
    return objectType(reader, base, site);

  const [index, second] = checker.getIndexInfosOfType(type).filter((info) => !isNever(reader.compiled, info.type));
  if (index && (index.keyType.flags & ts.TypeFlags.ESSymbol || (second && second.type !== index.type)))
    throw new NoWireForm(site, "its index signatures have no one wire form");
  const key = index && (index.keyType.flags & ts.TypeFlags.String ? "string" : undefined);
  const written = writtenAs(reader.compiled, site.node);
  const node =
    index?.declaration?.type ??
    (written && ts.isTypeReferenceNode(written) && written.typeName.getText() === "Record"
      ? written.typeArguments?.[1]
      : undefined);
  const rest =
    index &&
    reader.read(
      index.type,
      within(site, "[*]", (record) => `${record}[${key ?? `keyof ${record}`}]`, { node, hint: `${site.hint}Value` }),
      index.declaration,
    );
  if (properties.length === 0) {
    if (rest) return made("record", rest);
    // Every object is a `{}`, so all of its keys are kept.
    return checker.getIndexInfosOfType(type).length > 0
      ? made("object", code("{}", {}))
      : made("record", builtIn("any"));
  }
  const fields = {
    ...fieldsFor(reader, type, properties, site, false),
    ...(brands.length > 0 && { satisfies: undefined }),
  } as Expression;
  if (rest) return cast(made("object", fields, { kind: "fields", entries: [["rest", rest]] }), site.text);

  // What we infer of a field that may be undefined is `name?: T | undefined`.
  const differs = (property: Compiler.Symbol): boolean => {
    const field = checker.getTypeOfSymbol(property);
    if (property.flags & ts.SymbolFlags.Optional)
      return program.getCompilerOptions().exactOptionalPropertyTypes === true;
    return (field.isUnion() ? field.types : [field]).some((member) => isNever(reader.compiled, member));
  };
  return brands.length > 0 || properties.some(differs)
    ? cast(made("object", fields), site.text)
    : made("object", fields);
}
