import type { Path } from "../../core/errors/errors.js";
import { remembered } from "../../core/support/remembered.js";
import { WeakTrie } from "../../core/support/weak-trie.js";
import type { BreakingChange, Comparison, Pins } from "./comparison.js";
import { MIGRATE, NO_PINS } from "./comparison.js";
import { Containers } from "./containers.js";
import type { Form, Parts } from "./forms.js";
import { formOf, literal, literalIn } from "./forms.js";
import { Graphs } from "./graphs.js";
import { staysFinite } from "./rules.js";
import type { Core, Part, Rules } from "./shape.js";
import { slotsOf } from "./slots.js";
import { readByUnion, unreadMark } from "./unions.js";
import { Verdicts } from "./verdicts.js";
import { wantsOf, ZOD_RULE } from "./wants.js";

/** A type that is used in many places can have a fault at very many paths. */
const MOST_FINDINGS = 100;

/** The scalars that a scalar reads with the same meaning, besides its own kind. */
const ALSO_READS: Readonly<Record<string, readonly string[]>> = {
  number: ["int"],
  bigint: ["int"],
  decimal: ["int", "bigint", "number"],
};
const CAST_TO_STRING = ["int", "number", "bigint", "boolean"];

const READ_UNTYPED = ["any", "enum", "string", "int", "number", "boolean"];
/** The built-in conversions whose values are strings. */
const TEXTS = /^(?:ISO |UUID$|email|decimal$)/i;

function scalarKind(form: Form): string {
  const value = literalIn(form);
  if (value === undefined) return form.core.kind;
  return Number.isSafeInteger(value) ? "int" : value === null ? "null" : typeof value;
}

function readsScalar(written: Form, read: Core): boolean {
  const kind = scalarKind(written);
  if (read.kind === kind) return kind !== "custom";
  const isCast = read.kind === "string" && read.coerce === true && CAST_TO_STRING.includes(kind);
  const name = read.kind === "custom" ? read.name : read.kind;
  return (isCast || ALSO_READS[name as string]?.includes(kind) === true) && staysFinite(written);
}

/** Follows each thing that the writer may write to the part that would read it. */
export class ShapeWalk implements Comparison {
  readonly findings = new Map<string, BreakingChange>();
  /** The pairs of containers that are being compared, or were found sound. This is what ends recursion. */
  private readonly settled = new WeakTrie<boolean>();
  private readonly untypedAs = new Map<Core, Core[]>();
  private readonly graphs = new Graphs(this);
  private reports = 0;

  constructor(
    readonly writer: Parts,
    readonly reader: Parts,
    readonly keepsKeys = false,
    private readonly verdicts = new Verdicts(),
  ) {}

  passes(written: Form, read: Part, rules: readonly Rules[], pins: Pins, keepsKeys: boolean): boolean {
    const { core, ahead: _, ...details } = written;
    const question = JSON.stringify([details, rules, [...pins], keepsKeys || this.keepsKeys]);
    return this.verdicts.of(core, read, question, () => {
      const walk = new ShapeWalk(this.writer, this.reader, keepsKeys || this.keepsKeys, this.verdicts);
      walk.form(written, read, rules, [], pins);
      return walk.reports === 0;
    });
  }

  report(path: Path, problem: string, remedy: string): void {
    const finding = { path: [...path], message: `${problem}; ${remedy}` };
    this.reports++;
    if (this.findings.size < MOST_FINDINGS) this.findings.set(JSON.stringify(finding), finding);
  }

  parts(written: Part, read: Part, path: Path): void {
    const [passedOn, fallbacks]: [Part[], Part[]] = [[], []];
    for (const form of this.writer.forms(written, [], passedOn)) this.form(form, read, [], path, NO_PINS);
    // What a fallback holds came from a writer that knew it, so only a reader's fallback has to take it.
    this.reader.forms(read, [], fallbacks);
    for (const part of passedOn) this.parts(part, fallbacks[0] ?? read, path);
  }

  form(written: Form, given: Part, rules: readonly Rules[], path: Path, pins: Pins): void {
    const read = this.reader.resolved(given);
    const isNull = literalIn(written) === null;
    if (read.kind === "checked") this.form(written, read.inner, [...rules, ...read.rules], path, pins);
    else if (isNull && read.kind === "optional" && this.reader.nullMeansAbsent(read)) {
      if (!written.isAbsence)
        this.report(path, "null is written, and would be read as undefined", `make it nullable, or ${MIGRATE}`);
    } else if (written.isAbsence) {
      this.report(
        path,
        "an absent value is written as null, and would not be read as undefined",
        `keep it optional and not nullable, or ${MIGRATE}`,
      );
    } else if (read.kind === "nullable" || read.kind === "optional") {
      if (!isNull || read.kind === "optional") this.form(written, read.inner, rules, path, pins);
    } else if (read.kind === "union") {
      for (const form of this.enumerated(written, read)) readByUnion(this, form, read, rules, path, pins);
    } else if (written.mark) this.report(path, ...unreadMark(written.mark.name));
    else if (read.kind === "enum") this.literals(written, read, rules, path);
    else if (this.cores(written, read, path, pins)) this.rules(written, formOf(read, rules), path);
  }

  /** A boolean is its two values, where those are read as literals. */
  private enumerated(written: Form, read: Part): Form[] {
    const hasLiteral =
      written.core.kind === "boolean" && this.reader.forms(read).some((form) => typeof literalIn(form) === "boolean");
    return hasLiteral ? [true, false].map((value) => formOf(literal(value), [])) : [written];
  }

  private literals(written: Form, read: Core & { kind: "enum" }, rules: readonly Rules[], path: Path): void {
    for (const form of this.enumerated(written, read)) {
      const value = literalIn(form);
      if (value !== undefined && read.values.includes(value)) this.rules(form, formOf(literal(value), rules), path);
      else this.mismatch(form, read, path);
    }
  }

  private rules(written: Form, read: Form, path: Path): void {
    for (const wanted of wantsOf(this, written, read))
      this.report(
        path,
        `the reader wants ${wanted}, which the writer does not promise`,
        `${wanted.startsWith(ZOD_RULE) ? "if it takes all that the old rule took, make the stored shape again; otherwise keep the old rule" : "loosen the rule"}, or ${MIGRATE}`,
      );
  }

  private mismatch(written: Form, read: Core, path: Path): false {
    const value = literalIn(written);
    const remedy =
      value === null
        ? "make it nullable"
        : value !== undefined && read.kind === "enum"
          ? "add that value"
          : "keep the type";
    this.report(
      path,
      `${this.writer.describe(written.core)} is written, and ${this.reader.describe(read)} is read`,
      `${remedy}, or ${MIGRATE}`,
    );
    return false;
  }

  /** Says whether the two are of one kind, so that their rules are worth comparing. */
  private cores(written: Form, read: Core, path: Path, pins: Pins): boolean {
    const { core } = written;
    if (read.kind !== "custom" && !this.graphs.compare(core, read, path)) return false;
    if (read.kind === "any") return this.untyped(written, read, path);
    if (read.kind === "custom" || core.kind === "custom") return this.conversions(written, read, path, pins);
    const [from, to] = [slotsOf(core, false)?.layout, slotsOf(read, false)?.layout];
    if (!from || from !== to) return (!from && readsScalar(written, read)) || this.mismatch(written, read, path);
    return this.containers(written, read, path, pins);
  }

  private containers({ core }: Form, read: Core, path: Path, pins: Pins): true {
    const [settled, reports] = [this.settled.at([core, read, JSON.stringify([...pins])]), this.reports];
    if (settled.value) return true;
    settled.value = true;
    new Containers(this, [core, read], path, pins).compare();
    if (this.reports > reports && this.reports < MOST_FINDINGS) settled.value = false;
    return true;
  }

  /** Untyped reading gives the wire form, which for some kinds is not the value. */
  private untyped(written: Form, read: Core, path: Path): boolean {
    const { core } = written;
    const layout = slotsOf(core, false)?.layout;
    const [asList, asMap] = remembered(this.untypedAs, read, (): Core[] => [
      { kind: "array", item: read },
      { kind: "record", value: read },
    ]);
    if (layout && !(core.kind === "object" && layout === "array"))
      return this.containers(written, (layout === "map" ? asMap : asList) as Core, path, NO_PINS);
    if (core.kind === "custom" && (!core.name || TEXTS.test(core.name)))
      return this.conversions(written, read, path, NO_PINS);
    return READ_UNTYPED.includes(core.kind) || this.mismatch(written, read, path);
  }

  /** A built-in conversion reads only its own kind. One of the user's cannot be seen, so its wire form decides. */
  private conversions(written: Form, read: Core, path: Path, pins: Pins): boolean {
    const { core } = written;
    if (read.kind === "custom" && read.name && (core.kind !== "custom" || core.name !== read.name)) {
      const pair = read.name === "Map" && core.kind === "record" ? this.pairOf(read.wire) : undefined;
      if (!pair || core.kind !== "record") return readsScalar(written, read) || this.mismatch(written, read, path);
      this.parts({ kind: "string" }, pair[0] as Part, [...path, "*"]);
      this.parts(this.writer.valuesOf(core), pair[1] as Part, [...path, "*"]);
      return true;
    }
    const wire = read.kind === "custom" ? read.wire : read;
    for (const form of core.kind === "custom" ? this.writer.forms(core.wire) : [written])
      this.form(form, wire, [], path, pins);
    return true;
  }

  private pairOf(pairs: Part): readonly Part[] | undefined {
    const list = this.reader.resolved(pairs);
    const pair = list.kind === "array" ? this.reader.resolved(list.item) : undefined;
    return pair?.kind === "tuple" ? pair.items : undefined;
  }
}
