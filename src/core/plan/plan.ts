import type { WireKeys } from "../../../formats/wire-keys.js";
import type { Construct } from "../classes/construct.js";
import type { Path } from "../errors/errors.js";
import type {
  Bound,
  Check,
  Class,
  Conversion,
  Literal,
  RoundTripCheck,
  ScalarDescriptor,
  UnionDescriptor,
} from "../types/descriptor.js";
import type { Migration } from "../types/options.js";

// A plan is a type with every option, converter, reference and union resolved. The interpreter, the
// generators and JSON Schema all work from it, so they cannot disagree on what a type means.

/** What a tree can be, as far as telling union members apart goes. */
export const ALL_KINDS = ["null", "boolean", "number", "string", "bytes", "date", "array", "object"] as const;
export type WireKind = (typeof ALL_KINDS)[number];

/** Plans form a graph. Every cycle in it passes through one that is marked `recursive`. */
interface Node {
  recursive?: true;
  readonly description?: string | undefined;
  readonly coerce?: boolean;
  readonly roundTrip?: RoundTripCheck | undefined;
  /** Under `shared`: what the plans have in common whose places may hold the very same object. */
  identity?: object | undefined;
  /** Whether it is the root of a graph, within which ids hold. */
  readonly startsGraph?: boolean;
}

export interface ScalarPlan extends Node, ScalarDescriptor {
  readonly isoDates: boolean;
}

export interface EnumPlan extends Node {
  readonly kind: "enum";
  readonly values: readonly Literal[];
}

export interface ArrayPlan extends Node {
  readonly kind: "array";
  readonly item: Plan;
  readonly readsMaps: boolean;
}

export interface TuplePlan extends Node {
  readonly kind: "tuple";
  readonly items: readonly Plan[];
  readonly rest: Plan | undefined;
  /** Whether optional items that are left off stay so, rather than become undefined. */
  readonly keepsLength: boolean;
}

export interface RecordPlan extends Node {
  readonly kind: "record";
  readonly value: Plan;
}

export interface Default {
  /** A value, or a function that makes one. */
  readonly value: unknown;
  /** Whether what the function makes counts only if it fits the type. */
  readonly onlyIfValid?: boolean | undefined;
}

/** What a class puts in a field that decoding leaves unset. */
export interface Initial {
  /** Found on first asking. It is `UNKNOWN` for a `construct` function, which may decide for each value. */
  value(): unknown;
  /** The value of a new instance. */
  readonly fresh: () => unknown;
  /** The value, if each instance gets the very same. */
  constantValue(): unknown;
  /** Whether the field is there in an instance that decoding is filling, as a setter may have put it. */
  isSetOn(instance: object): boolean;
}

/** What an absent field means. It is decided in absence.ts, and everything else reads it here. */
export interface Absence {
  readonly default: Default | undefined;
  /** Undefined where the class has no say: in a plain object, beside a default, and for a computed field. */
  readonly initial: Initial | undefined;
  /** Whether the field's own type is neither optional nor defaulted. */
  readonly isRequired: boolean;
  /** Whether the type, or an option, lets the field be unset. */
  readonly mayBeAbsent: boolean;
  /** Whether only the option `missing` lets it be unset. It is then left out, whatever it will be read back as. */
  readonly isSkipped: boolean;
  readonly omitNull: boolean;
  /** Whether it is a getter with no setter, which is written but not read. */
  readonly isComputed: boolean;
}

export interface FieldPlan extends Absence {
  readonly name: string;
  /** The name on the wire. */
  readonly key: string;
  /** That name, and then the others under which it is read. The first that holds a value counts. */
  readonly keys: readonly string[];
  readonly plan: Plan;
  /** Whether reading sets it to undefined when it is absent. */
  readonly keepsKey?: boolean;
}

export interface Tag {
  readonly key: string;
  readonly value: string;
  /** Whether the value carries the tag as a property: plain objects have no class to go by. */
  readonly onValue: boolean;
}

/** The earlier versions of an object, where each is a type of its own. */
export interface ChainPlan {
  /** The plan that reads each version. */
  readonly earlier: ReadonlyMap<unknown, Plan>;
  /** The one that is written in place of the newest, if any. */
  readonly written: Plan | undefined;
  /** Throws if a union, which goes by the newest version, would not send the earlier ones to this member. */
  checkIn(member: Plan, target: Target, path: Path): void;
}

export interface ObjectPlan extends Node {
  readonly kind: "object";
  readonly fields: readonly FieldPlan[];
  readonly layout: "map" | "array";
  readonly rejectUnknown: boolean;
  /** Where other keys are kept: the plan of their values, and the names and keys that never count as such. */
  readonly rest:
    | { readonly plan: Plan; readonly leftOut: ReadonlySet<string>; readonly isDeclared: boolean }
    | undefined;
  readonly class: Class | undefined;
  readonly construct: Construct | undefined;
  /** Undefined where no version is written. */
  readonly version: number | undefined;
  readonly migrations: { readonly [from: number]: Migration };
  readonly chain?: ChainPlan | undefined;
  readonly tag: Tag | undefined;
  /** Only for a map that has an integer key. */
  readonly wireKeys: WireKeys | undefined;
  /** Keys that would show the map to belong to another member of a union than this one, which was taken on trust. */
  readonly otherMembersKeys?: readonly string[];
}

/** Objects told apart by what stands at one key or position. */
export interface Tagged {
  readonly at: string | number;
  readonly key: string;
  /** The tag's other names. */
  readonly alsoAt: readonly string[];
  readonly members: ReadonlyMap<Literal, Plan>;
  /** The one member whose tag may be absent, or else a union of several that is no member itself. */
  readonly untagged: Plan | undefined;
}

/** Objects told apart by required keys that no other of them has. */
export interface Keyed {
  readonly owners: ReadonlyMap<string, Plan>;
  /** The member for an object that has none of these keys. */
  readonly keyless: Plan | undefined;
}

/** Members that only a trial of each tells apart. */
export interface Tried {
  readonly candidates: readonly Plan[];
}

/** What reads the trees of one kind. */
export type Target = Plan | Tagged | Keyed | Tried;

/** A value goes to the first choice whose given parts all hold. */
export interface Choice {
  readonly member: Plan;
  readonly class?: Class;
  readonly property?: { readonly name: string; readonly values: readonly (Literal | undefined)[] };
  readonly test?: (value: unknown) => boolean;
  /** Names of which the value must have one, if there are any, and of which it must have none. They are asked after the test. */
  readonly names?: { readonly some: readonly string[]; readonly none: readonly string[] };
}

/** How a union finds the member for a tree, and for a value. */
export interface Dispatch {
  readonly members: readonly Plan[];
  readonly fallback: Plan | undefined;
  /** The member for the tags that no other has. It comes before the fallback. */
  readonly others: Plan | undefined;
  readonly byLiteral: ReadonlyMap<unknown, Plan>;
  readonly byKind: ReadonlyMap<WireKind, Target>;
  /** The members that are marked where they could be mistaken, by the mark's name. */
  readonly marked: ReadonlyMap<string, Plan>;
  readonly choices: readonly Choice[];
  /** Whether a value's member is found by trying each, since the choices do not settle it. */
  readonly triesValues: boolean;
}

export interface UnionPlan extends Node {
  readonly kind: "union";
  readonly declared: readonly Plan[];
  readonly declaredFallback: Plan | undefined;
  readonly match: UnionDescriptor["match"];
  /** Worked out last, since the members of a recursive union are unfinished until then. */
  dispatch: Dispatch;
}

export interface CustomPlan extends Node {
  readonly kind: "custom";
  readonly wire: Plan;
  readonly conversion: Conversion;
}

export interface AnyPlan extends Node {
  readonly kind: "any";
  readonly omitNull: boolean;
  readonly isoDates: boolean;
  /** For a lossless value: its code, and the types that its marks may name. */
  readonly extension?: object | undefined;
  readonly listed?: ReadonlyMap<string, Plan> | undefined;
  /** The plan for the objects that have a prototype, if their class is declared or has a converter. */
  readonly planOfInstances: (prototype: object) => Plan | undefined;
}

export interface NullablePlan extends Node {
  readonly kind: "nullable";
  readonly inner: Plan;
}

/** An optional or defaulted value that is not an object's field. */
export interface OptionalPlan extends Node {
  readonly kind: "optional";
  readonly inner: Plan;
  readonly default: Default | undefined;
}

export interface Rule {
  readonly holds: (value: unknown) => unknown;
  readonly message: (value: unknown) => string;
  /** Values that break the rule and pass all the same. */
  readonly exceptions?: () => readonly unknown[];
  readonly check?: Check;
  readonly min?: Bound;
  readonly max?: Bound;
  /** The bounds of a date, in milliseconds. */
  readonly times?: { readonly min?: number; readonly max?: number };
  /** The bounds of a Temporal value, as it is written. */
  readonly texts?: { readonly min?: string; readonly max?: string };
}

export interface CheckedPlan extends Node {
  readonly kind: "checked";
  readonly inner: Plan;
  readonly rules: readonly Rule[];
}

export type Plan =
  | ScalarPlan
  | EnumPlan
  | ArrayPlan
  | TuplePlan
  | RecordPlan
  | ObjectPlan
  | UnionPlan
  | CustomPlan
  | AnyPlan
  | NullablePlan
  | OptionalPlan
  | CheckedPlan;

export const VERSION_KEY = "$v";
