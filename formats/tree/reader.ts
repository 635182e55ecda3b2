import type { StringTable } from "../bytes/string-table.js";
import { memory } from "../memory/guard.js";
import { isMsgpackrUndefined } from "../msgpack/msgpackr.js";
import type { Kind, Reader } from "../reader.js";
import type { Properties } from "../tree.js";
import { isPlainObject, propertyOf, unwrapSpelling } from "../tree.js";

/** A list or map that is being read. */
interface Frame {
  readonly parent: Frame | undefined;
  readonly container: Properties;
  readonly keys: readonly string[] | undefined;
  index: number;
}

/** Reads a tree as if it were one more format. */
export class TreeReader implements Reader {
  readonly isTree = true;
  private frame: Frame | undefined = undefined;

  constructor(
    private next: unknown,
    readonly isOwned: boolean,
  ) {}

  string(): string | undefined {
    return typeof this.next === "string" ? this.next : undefined;
  }

  int(): number | undefined {
    return Number.isSafeInteger(this.next) ? (this.next as number) + 0 : undefined;
  }

  number(): number | undefined {
    return typeof this.next === "number" ? this.next : undefined;
  }

  boolean(): boolean | undefined {
    return typeof this.next === "boolean" ? this.next : undefined;
  }

  floats(): undefined {
    return undefined;
  }

  takeNull(): boolean {
    return this.next === null;
  }

  takeUndefined(): boolean {
    return this.next === undefined || isMsgpackrUndefined(this.next);
  }

  isHole(): boolean {
    return this.next === undefined;
  }

  kind(): Kind | undefined {
    if (Array.isArray(this.next)) return "array";
    return isPlainObject(this.next) ? "object" : typeof unwrapSpelling(this.next) === "boolean" ? "boolean" : undefined;
  }

  tree(): unknown {
    return this.next;
  }

  readScalar(): unknown {
    return this.next;
  }

  skip(): void {
    // Only `nextItem` and `nextEntry` move on.
  }

  openList(): number {
    return Array.isArray(this.next) ? this.open(this.next.length, undefined) : -1;
  }

  safeLength(left: number): number {
    memory.count(left * 8);
    return left;
  }

  nextItem(left: number): number {
    const frame = this.frame as Frame;
    if (left === 1) this.frame = frame.parent;
    else this.next = frame.container[++frame.index];
    return left - 1;
  }

  openMap(): number {
    return isPlainObject(this.next) ? this.openKeys(Object.keys(this.next)) : -1;
  }

  openFields(table: StringTable, wantsOthers: boolean): number {
    if (!wantsOthers) return this.openKeys(table.strings);
    return this.openKeys(
      table.strings.concat(Object.keys(this.next as object).filter((key) => table.indexOf(key) < 0)),
    );
  }

  knownKey({ strings }: StringTable): number {
    const { index } = this.frame as Frame;
    return index < strings.length ? index : -1;
  }

  anyKey(): string {
    const { keys, index } = this.frame as Frame;
    return (keys as string[])[index] as string;
  }

  toValue(): void {
    this.next = propertyOf((this.frame as Frame).container, this.anyKey());
  }

  nextEntry(left: number): number {
    const frame = this.frame as Frame;
    if (left === 1) this.frame = frame.parent;
    else frame.index++;
    return left - 1;
  }

  peek(where: StringTable | number): unknown {
    return propertyOf(this.next as object, typeof where === "number" ? where : (where.strings[0] as string));
  }

  mark(): unknown {
    return this.next;
  }

  rewind(mark: unknown): void {
    this.next = mark;
  }

  giveUp(): void {
    // It is one.
  }

  private openKeys(keys: readonly string[]): number {
    return this.open(keys.length, keys);
  }

  private open(count: number, keys: readonly string[] | undefined): number {
    const container = this.next as Properties;
    if (count > 0) this.frame = { parent: this.frame, container, keys, index: 0 };
    if (!keys) this.next = container[0];
    return count;
  }
}
