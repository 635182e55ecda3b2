import type { ts as Compiler } from "ts-morph";
import { messageOf } from "../../core/errors/thrown.js";
import { remembered } from "../../core/support/remembered.js";
import { builtInName } from "./built-ins.js";
import type { Compiled, Exported } from "./compiler.js";
import type { Docs, Kind } from "./docs.js";
import { aliasOf, defaultOf, docsOf, isProse, RULE_TAGS, withTag } from "./docs.js";
import type { Expression, Shape, Union } from "./expression.js";
import { builtIn, cast, code, data, evaluate, method } from "./expression.js";
import type { Names } from "./names.js";
import { isForeign, plainName } from "./names.js";
import { isNever, objectType } from "./objects.js";
import { flagsType, kindOf, literalOf, literalsType, scalarType, unbranded } from "./scalars.js";
import type { Reader, Site } from "./site.js";
import { NoWireForm, pascal } from "./site.js";
import { settleUnions, unionType } from "./unions.js";
import { temporalType, usedFor } from "./uses.js";

/** A generic type that wraps itself anew at each level would never end. */
const DEEPEST = 120;

/** Turns TypeScript's types into expressions, each type once. */
export class TypeReader implements Reader {
  readonly problems: string[] = [];
  readonly unions: Union[] = [];
  private readonly ids = new Map<Compiler.Type, number>();
  private readonly shapes = new Map<string, Shape>();
  /** The shapes of exported types that have not been read yet, with the function that reads each. */
  private readonly unread = new Map<Shape, () => void>();
  /** The exported aliases that the compiler does not tell from what they stand for, such as one of `string`. */
  private readonly aliases = new Map<Compiler.Node, Shape>();

  constructor(
    readonly compiled: Compiled,
    readonly names: Names,
  ) {}

  /** Names all the exported types first, so that each is known by its name wherever it is met. */
  readExports(wanted: readonly Exported[]): Shape[] {
    const roots = wanted.map((exported) => this.declare(exported));
    for (const shape of roots) this.unread.get(shape)?.();
    if (this.problems.length === 0) settleUnions(this.unions);
    return roots;
  }

  private declare(exported: Exported): Shape {
    const { ts } = this.compiled;
    const type = exported.type as Compiler.Type;
    const hint = plainName(exported.name, exported.symbol);
    const declaration = exported.symbol.declarations?.find(
      (node) => !ts.isVariableDeclaration(node) && !ts.isModuleDeclaration(node),
    );
    const node = declaration && ts.isTypeAliasDeclaration(declaration) ? declaration.type : undefined;
    const shape: Shape = {
      expression: builtIn("any"),
      text: this.names.ofExport(exported),
      hint,
      isNamed: true,
      isExported: true,
      uses: 0,
    };
    const site: Site = { path: hint, declaration, node, text: () => shape.text, hint, depth: 0 };
    const members = this.membersOf(type);
    const key = this.keyOf(members);
    // Rules are put on at each use, since the compiler takes two aliases of one list for the same type.
    const docs = docsOf(this.compiled, declaration, node);
    const isPresent = members.length === (type.isUnion() ? type.types.length : 1);
    const isOwn = isPresent && this.isShared(members) && !this.shapes.has(key) && docs.tags.size === 0;
    if (isOwn) this.shapes.set(key, shape);
    else if (isPresent && declaration && !docs.tags.has("default")) this.aliases.set(declaration, shape);
    this.unread.set(shape, () => {
      this.unread.delete(shape);
      shape.expression = this.attempt(() =>
        isOwn ? described(this.bare(members, site), docs) : this.read(type, site, declaration),
      );
    });
    return shape;
  }

  attempt(read: () => Expression): Expression {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof NoWireForm)) throw error;
      this.problems.push(error.message);
      return builtIn("any");
    }
  }

  read(type: Compiler.Type, site: Site, documented?: Compiler.Node): Expression {
    const { compiled } = this;
    const { TypeFlags } = compiled.ts;
    if (site.depth > DEEPEST) throw new NoWireForm({ ...site, path: site.path.slice(0, 60) }, "the type never ends");
    const has = (flags: number): boolean =>
      (type.isUnion() ? type.types : [type]).some((member) => member.flags & flags);
    const [isNullable, isOptional] = [has(TypeFlags.Null), has(TypeFlags.Undefined | TypeFlags.Void)];
    const members = this.membersOf(type);
    const [first] = members;
    if (!first && !isNullable) throw new NoWireForm(site, `${compiled.checker.typeToString(type)} has no wire form`);
    const present = isNullable || isOptional ? { ...site, text: () => `NonNullable<${site.text()}>` } : site;
    const docs = docsOf(compiled, documented, site.node);
    const kind = first && members.length === 1 ? kindOf(compiled, first) : "other";

    let expression = first
      ? (usedFor(compiled, this.names, compiled.checker.getNonNullableType(type), site.node) ??
        this.aliased(members, site, docs, documented) ??
        this.ruled(members, type, present, kind, docs))
      : builtIn("null");
    if (first && isNullable) expression = method(expression, "nullable");
    const tag = site.isOfPatch ? undefined : docs.tags.get("default");
    const stated = tag && !isProse(tag.text, isForeign(tag.node.getSourceFile())) ? tag : undefined;
    const fallback =
      stated &&
      this.byTag(site, "default", stated.node, () => this.checkedDefault(expression, kind, stated.text, members));
    if (fallback) expression = method(expression, "default", fallback);
    else if (isOptional) expression = method(expression, "optional");
    return described(expression, docs);
  }

  /** An enum's member or a brand is more than its plain value to the compiler. */
  private checkedDefault(type: Expression, kind: Kind, text: string, members: readonly Compiler.Type[]): Expression {
    const { TypeFlags } = this.compiled.ts;
    const member = members.find(
      ({ flags, symbol }) => flags & TypeFlags.EnumLiteral && text.endsWith(`.${symbol.name}`),
    );
    const value = defaultOf(type, kind, member ? JSON.stringify(literalOf(this.compiled, member)) : text);
    const isNominal = members.some(
      ({ flags }) => flags & (TypeFlags.EnumLiteral | TypeFlags.Intersection | TypeFlags.TemplateLiteral),
    );
    return isNominal && value.kind === "code" ? code(`${value.text} as never`, value.value) : value;
  }

  /** A tag that does not fit is an error in the user's own files. In a package it is prose, which we cannot mend. */
  private byTag(site: Site, tag: string, node: Compiler.Node, use: () => Expression): Expression | undefined {
    try {
      const expression = use();
      evaluate(expression);
      return expression;
    } catch (error) {
      if (isForeign(node.getSourceFile())) return undefined;
      throw new NoWireForm({ ...site, declaration: node }, `@${tag} cannot be used: ${messageOf(error)}`);
    }
  }

  /** The constant of the exported alias that a type is written with, where no rule is added to it. */
  private aliased(
    members: readonly Compiler.Type[],
    site: Site,
    { tags }: Docs,
    documented?: Compiler.Node,
  ): Expression | undefined {
    const alias = aliasOf(this.compiled, site.node);
    const shape = alias && !alias.typeParameters && !this.isShared(members) ? this.aliases.get(alias) : undefined;
    if (!shape || [...tags].some(([tag, { node }]) => node === documented && tag !== "default")) return undefined;
    // A mapped or conditional type may have changed what the node says.
    if (
      this.keyOf(
        this.membersOf(this.compiled.checker.getTypeFromTypeNode((alias as Compiler.TypeAliasDeclaration).type)),
      ) !== this.keyOf(members)
    )
      return undefined;
    this.unread.get(shape)?.();
    return { kind: "shape", shape };
  }

  private ruled(
    members: readonly Compiler.Type[],
    type: Compiler.Type,
    site: Site,
    kind: Kind,
    { tags }: Docs,
  ): Expression {
    const { TypeFlags } = this.compiled.ts;
    let expression = this.isShared(members) ? this.shared(members, type, site) : this.bare(members, site);
    for (const tag of RULE_TAGS) {
      const stated = tags.get(tag);
      if (stated)
        expression =
          this.byTag(site, tag, stated.node, () => withTag(expression, kind, tag, stated.text)) ?? expression;
    }
    const only = members.length === 1 ? (members[0] as Compiler.Type) : undefined;
    const isNarrower =
      only &&
      (unbranded(this.compiled, only) !== only ||
        only.flags & (TypeFlags.TemplateLiteral | TypeFlags.StringMapping | TypeFlags.BigIntLiteral));
    return isNarrower ? cast(expression, site.text) : expression;
  }

  private membersOf(type: Compiler.Type): readonly Compiler.Type[] {
    const { compiled } = this;
    return (type.isUnion() ? type.types : [type]).filter(
      (one) => !(one.flags & compiled.ts.TypeFlags.Null) && !isNever(compiled, one),
    );
  }

  private keyOf(members: readonly Compiler.Type[]): string {
    return members
      .map((member) => remembered(this.ids, member, () => this.ids.size))
      .sort()
      .join();
  }

  /** Whether the type is worth a constant, or may contain itself. A list of scalars is neither, and its items' docs differ from place to place. */
  private isShared(members: readonly Compiler.Type[]): boolean {
    const { ts, checker } = this.compiled;
    if (members.length !== 1) return members.some(({ flags }) => !(flags & ts.TypeFlags.BooleanLiteral));
    const type = unbranded(this.compiled, members[0] as Compiler.Type);
    if (!(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection))) return false;
    const isComposite = ({ flags }: Compiler.Type): boolean =>
      (flags & (ts.TypeFlags.Object | ts.TypeFlags.UnionOrIntersection)) !== 0;
    if (checker.isTupleType(type) || builtInName(this.compiled, type)) {
      return (
        kindOf(this.compiled, type) === "collection" &&
        type.aliasSymbol !== undefined &&
        checker.getTypeArguments(type as Compiler.TypeReference).some(isComposite)
      );
    }
    return type.getProperties().length > 0 || checker.getIndexInfosOfType(type).some((info) => isComposite(info.type));
  }

  private shared(members: readonly Compiler.Type[], type: Compiler.Type, site: Site): Expression {
    const key = this.keyOf(members);
    let shape = this.shapes.get(key);
    if (!shape) {
      const whole =
        members.length === 1 ? (members[0] as Compiler.Type) : this.compiled.checker.getNonNullableType(type);
      const name = this.nameOf(whole);
      const { Class, RegularEnum } = this.compiled.ts.SymbolFlags;
      const isValue = name && name === whole.symbol?.name && whole.symbol.flags & (Class | RegularEnum);
      const isGeneric = ((whole as Compiler.TypeReference).target as Compiler.InterfaceType | undefined)?.typeParameters
        ?.length;
      const imported = isValue && !isGeneric ? this.names.ofValue(whole.symbol) : undefined;
      const made: Shape = {
        expression: builtIn("any"),
        text: imported ?? "",
        origin: imported ? undefined : site.text,
        hint: site.depth === 0 && whole !== type ? `NonNull${site.hint}` : (name ?? site.hint),
        isNamed: name !== undefined,
        isExported: false,
        uses: 0,
      };
      this.shapes.set(key, made);
      const declaration =
        name && !whole.aliasTypeArguments ? (whole.aliasSymbol ?? whole.symbol).declarations?.[0] : undefined;
      const inner = { ...site, hint: made.hint, text: () => made.text || site.text() };
      made.expression = this.attempt(() =>
        described(this.bare(members, inner), docsOf(this.compiled, declaration, undefined)),
      );
      shape = made;
    }
    this.unread.get(shape)?.();
    shape.uses++;
    return { kind: "shape", shape };
  }

  /** The name that the type was declared with, and those of its arguments. */
  private nameOf(type: Compiler.Type): string | undefined {
    const symbol = type.aliasSymbol ?? type.symbol;
    // Record, Pick and their kin say less than the place where they are used.
    const isUtility = symbol?.declarations?.some((node) => /\/lib\.[\w.]+\.d\.ts$/.test(node.getSourceFile().fileName));
    if (!symbol || symbol.name.startsWith("__") || (isUtility && type.aliasSymbol)) return undefined;
    const args = type.aliasSymbol ? type.aliasTypeArguments : (type as Compiler.TypeReference).typeArguments;
    const names = (args ?? [])
      .map((argument) => (argument.aliasSymbol ?? argument.symbol)?.name ?? "")
      .filter((name) => name !== symbol.name && !name.startsWith("__"));
    return pascal([plainName(symbol.name, symbol), ...names].join(" "));
  }

  private bare(members: readonly Compiler.Type[], site: Site): Expression {
    const { compiled } = this;
    if (members.length > 1) return flagsType(compiled, members, site) ?? unionType(this, members, site);
    const own =
      usedFor(compiled, this.names, members[0] as Compiler.Type, undefined) ??
      temporalType(compiled, this.names, members[0] as Compiler.Type);
    if (own) return own;
    const type = unbranded(compiled, members[0] as Compiler.Type);
    if (literalOf(compiled, type) !== undefined) return literalsType(this, [type], site, true);
    return scalarType(compiled, type, site) ?? objectType(this, type, site);
  }
}

function described(expression: Expression, { description }: Docs): Expression {
  return description ? method(expression, "describe", data(description)) : expression;
}
