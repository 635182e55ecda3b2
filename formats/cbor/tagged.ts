import { DAY, dateAt, parseDate } from "../dates.js";
import { tooDeep, tooManyDigits } from "../fault.js";
import { passOption } from "../problem.js";
import { resolveTag } from "../tag-function.js";
import { hexOf, uuidText } from "../text.js";
import {
  hasMoreDigits,
  isBytes,
  narrowInteger,
  type Spelled,
  spelled,
  TaggedScalar,
  type Tree,
  timestampAt,
} from "../tree.js";
import { CborScalars, invalidCbor } from "./scalars.js";
import * as tags from "./tags.js";
import { isArrayTag, typedArrayOf } from "./typed-arrays.js";

/** A decimal with more zeros than this after its point gets an exponent. */
const MOST_ZEROS = 20;

/** Reads the values that have tags, and the simple values that have no meaning of their own. */
export abstract class CborTagged extends CborScalars {
  /** Whether what is read goes to a function for tags, which gets plain values. */
  protected isForFunction = false;

  /** Reads the number of the tag that is next. */
  tag(): number | bigint | undefined {
    return this.nextMarker() >> 5 === 6 ? this.exactArgument() : undefined;
  }

  protected tagged(depth: number): Tree {
    const unknown: [tag: number | bigint, start: number][] = [];
    const { isForFunction } = this;
    let value: Tree | undefined;
    for (let start = this.pos, tag = this.tag(); tag !== undefined; start = this.pos, tag = this.tag()) {
      // Any but these may stand for a list, a map or null, which the engines must see coming.
      if (tag > tags.BIG_NEGATIVE) this.giveUp();
      value = this.known(tag, start);
      if (value !== undefined) break;
      if (tags.isWrapper(tag)) continue;
      if (unknown.push([tag, start]) > this.options.maxDepth) throw tooDeep(this.options.maxDepth);
      this.admit(String(tag), start, tags.pointerProblem(tag));
      this.isForFunction = typeof this.options.tags === "function";
    }
    value ??= this.tree(depth);
    this.isForFunction = isForFunction;
    return unknown.reduceRight((content, [tag, start]) => this.resolved(String(tag), content, start), value);
  }

  protected simple(): Tree {
    const start = this.pos;
    const value = this.simpleNumber();
    this.admit("simple", start);
    return this.resolved("simple", value, start);
  }

  simpleNumber(): number {
    const start = this.pos;
    const value = this.argument();
    return this.pos - start > 1 && value < 32 ? this.fail("a simple value below 32 takes one byte", start) : value;
  }

  /** Refuses an unknown tag where the options say so. */
  admit(tag: string, offset: number, problem?: string): void {
    const option = this.options.tags;
    if (problem && typeof option !== "function") this.fail(problem, offset);
    if (option === "reject")
      throw invalidCbor(`the tag ${tag} is unknown`, offset, { remedy: passOption("tags", "ignore") });
  }

  private resolved(tag: string, value: Tree, offset: number): Tree {
    const { tags: resolve, spellings } = this.options;
    if (typeof resolve !== "function") {
      const isScalar = (typeof value !== "object" && value !== undefined) || isBytes(value);
      return !resolve && spellings && isScalar
        ? (new TaggedScalar(tag, value as Spelled["value"]) as unknown as Tree)
        : value;
    }
    return resolveTag(resolve, tag, value, (reason) => invalidCbor(reason, offset));
  }

  /** Reads the content of the tag at `start`, if it is one that makes a scalar. */
  known(tag: number | bigint, start: number): Tree | undefined {
    const major = this.nextMarker() >> 5;
    const refuse = (content: string): never => this.fail(`the tag ${tag} takes ${content}`, start);
    const bytes = (): Uint8Array => (major === 2 ? this.binary() : refuse("bytes"));
    const text = (): string => this.string() ?? refuse("a string");
    switch (tag) {
      case tags.DATE_TEXT:
        return dateOfText(text()) ?? refuse("a date and time");
      case tags.DATE_SECONDS:
        return this.dateInSeconds(start);
      case tags.BIG_POSITIVE:
      case tags.BIG_NEGATIVE:
        return this.bigInteger(bytes(), tag === tags.BIG_NEGATIVE);
      case tags.DECIMAL_FRACTION:
        return this.decimal() ?? refuse("an exponent and an integer");
      case tags.URI:
      case tags.DAY_TEXT:
        return text();
      case tags.UUID:
        return uuidText(bytes()) ?? refuse("16 bytes");
      case tags.DAYS:
        return (
          dateAt((this.int() ?? Number.NaN) * DAY)
            ?.toISOString()
            .split("T")[0] ?? refuse("a number of days")
        );
      default:
        return isArrayTag(tag) ? ((typedArrayOf(tag, bytes()) ?? refuse("whole elements")) as Tree) : undefined;
    }
  }

  private bigInteger(bytes: Uint8Array, isNegative: boolean): number | bigint {
    const { maxDigits = Number.POSITIVE_INFINITY } = this.options;
    const first = bytes.findIndex((byte) => byte > 0);
    const digits = bytes.subarray(first < 0 ? bytes.length : first);
    // Each byte but the first adds more than two digits.
    if ((digits.length - 1) * 2 > maxDigits) throw tooManyDigits(maxDigits);
    const size = BigInt(`0x0${hexOf(digits)}`);
    const value = isNegative ? -1n - size : size;
    if (hasMoreDigits(value, maxDigits)) throw tooManyDigits(maxDigits);
    return narrowInteger(value);
  }

  /** As its text, which a type may also read as a number. */
  private decimal(): Tree | undefined {
    if (this.nextMarker() >> 5 !== 4) return undefined;
    let left = this.openList();
    const parts: (number | bigint)[] = [];
    for (; left > 0 && parts.length < 2; left = this.nextItem(left)) {
      const start = this.pos;
      const tag = parts.length > 0 ? this.tag() : undefined;
      if (tag === tags.BIG_POSITIVE || tag === tags.BIG_NEGATIVE) parts.push(this.known(tag, start) as bigint);
      else if (tag === undefined && this.nextMarker() < 0x40) parts.push(this.integer());
      else return undefined;
    }
    const [exponent = 0, mantissa] = parts;
    if (left > 0 || mantissa === undefined) return undefined;
    const text = decimalText(String(mantissa), exponent);
    const isOpen = this.options.spellings && !this.isForFunction && Number.isFinite(Number(text));
    return isOpen ? spelled(text, text, true, Number(text)) : text;
  }
}

function decimalText(mantissa: string, exponent: number | bigint): string {
  if (exponent === 0) return mantissa;
  const digits = mantissa.replace("-", "");
  if (exponent > 0 || -exponent > digits.length + MOST_ZEROS) return `${mantissa}e${exponent}`;
  const point = Number(exponent);
  const padded = digits.padStart(1 - point, "0");
  return `${digits === mantissa ? "" : "-"}${padded.slice(0, point)}.${padded.slice(point)}`;
}

function dateOfText(text: string): Date | undefined {
  // A Date has no leap second, and POSIX counts that as the second after it.
  const usual = text.replace(/(?<=^.{17})60/, "59");
  const date = /^\S{10}T\S{8,}$/i.test(text) ? parseDate(usual) : undefined;
  const finer = /\.\d{3}(\d{1,6})/.exec(text)?.[1] ?? "";
  return date && timestampAt(date.getTime() + (usual === text ? 0 : 1000), Number(finer.padEnd(6, "0")));
}
