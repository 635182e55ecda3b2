import { asResult } from "../../../../formats/bytes/buffer.js";
import type { Dialect } from "../../../../formats/bytes/dialect.js";
import { withLazyTree } from "../../../../formats/bytes/lazy-tree.js";
import { written, writtenText } from "../../../../formats/bytes/output.js";
import type { ByteReader } from "../../../../formats/bytes/reader.js";
import { readWith } from "../../../../formats/bytes/reader.js";
import { wholeText } from "../../../../formats/bytes/whole-text.js";
import type { Format, ReadOptions } from "../../../../formats/format.js";
import type { Tree } from "../../../../formats/tree.js";
import { compileByteReader, compileByteWriter } from "../../compile/index.js";
import type { CompiledWriter } from "../../compile/write/walk.js";
import { DecodeError, EncodeError } from "../../errors/errors.js";
import type { Ownership } from "../../interpret/steps.js";
import type { KnownFormat } from "../codings/known-format.js";
import type { FormatOptions } from "../options.js";
import { readOptionsOf } from "../options.js";
import { fromFault, withinLimit } from "./faults.js";
import type { Direction } from "./operation.js";
import { Operation, runGuarded } from "./operation.js";
import type { TreeStage } from "./tree-stage.js";

/** From this size the interpreter reads the bytes lazily, so that wording an error needs no tree of them all. */
const LEAST_READ_LAZILY = 2 * 1024 * 1024;

/** The first two stages for one format, fused where the format has a dialect: values to its bytes and back. */
export class FormatStage {
  readonly writer: Direction<unknown, Uint8Array>;
  readonly reader: Direction<Uint8Array, unknown>;
  private textWriter: Direction<unknown, string> | undefined;
  private readonly format: Format;
  /** The dialect, where generated code writes the bytes. */
  private readonly writing: Dialect | undefined;
  private readonly readOptions: ReadOptions;
  private readonly indent: number | undefined;

  constructor(
    private readonly trees: TreeStage,
    { format, builtIn }: KnownFormat,
    options: FormatOptions,
  ) {
    const isTyped = trees.plan.kind !== "any";
    const spellings = builtIn?.spellings === "typed" ? isTyped : builtIn?.spellings === "digits" && trees.readsDigits;
    const ownership = builtIn !== undefined && !spellings ? "owned" : "borrowed";
    // Without a type there is nothing to generate code from, and the format's own way is fastest.
    const dialect = isTyped ? builtIn?.dialect : undefined;
    this.format = format;
    this.indent = options.indent;
    this.readOptions = { ...readOptionsOf(options), spellings, binaryKeys: trees.coerces };
    const writing = builtIn?.dialect?.plainWriter ? builtIn.dialect : dialect;
    this.writing = trees.jit && !this.indent ? writing : undefined;
    this.writer = this.writing ? this.fusedWriter(this.writing, written, (bytes) => bytes) : this.twoStageWriter();
    this.reader = dialect ? this.fusedReader(dialect, ownership) : this.twoStageReader(ownership);
  }

  encode(value: unknown): Uint8Array {
    return withinLimit(EncodeError, this.writer.run(value), this.readOptions.maxBytes);
  }

  /** For a format of text. */
  encodeText(value: unknown): string {
    if (!this.writing) return wholeText(this.encode(value));
    this.textWriter ??= this.fusedWriter(this.writing, writtenText, wholeText);
    return this.textWriter.run(value);
  }

  decode(bytes: Uint8Array): unknown {
    return runGuarded(this.reader, withinLimit(DecodeError, bytes, this.readOptions.maxBytes));
  }

  private bytesOf(tree: Tree): Uint8Array {
    try {
      return asResult(this.format.encode(tree, { indent: this.indent }));
    } catch (error) {
      throw fromFault(EncodeError, error, "coding", `cannot write ${this.format.name}`);
    }
  }

  private treeOf(bytes: Uint8Array): Tree {
    try {
      return this.format.decode(bytes, this.readOptions);
    } catch (error) {
      throw fromFault(DecodeError, error, "syntax", `invalid ${this.format.name}`);
    }
  }

  private twoStageWriter(): Direction<unknown, Uint8Array> {
    const first = this.trees.writer(this.format.native);
    return { prepare: () => first.prepare(), run: (value) => this.bytesOf(first.run(value)) };
  }

  private twoStageReader(ownership: Ownership): Direction<Uint8Array, unknown> {
    const second = this.trees.reader(ownership);
    return { prepare: () => second.prepare(), run: (bytes) => second.run(this.treeOf(bytes)) };
  }

  private fusedWriter<R>(
    dialect: Dialect,
    collect: (write: CompiledWriter<number, number>, value: unknown, maxBytes: number) => R,
    fromBytes: (bytes: Uint8Array) => R,
  ): Operation<unknown, R> {
    const { trees } = this;
    const { native } = this.format;
    const { maxBytes } = trees.limits;
    return new Operation(
      (value) => fromBytes(withinLimit(EncodeError, this.bytesOf(trees.writeByInterpreter(value, native)), maxBytes)),
      () => {
        const write = compileByteWriter(trees.plan, native, dialect, trees.limits);
        return (value) => collect(write, value, maxBytes);
      },
    );
  }

  private fusedReader(dialect: Dialect, ownership: Ownership): Operation<Uint8Array, unknown> {
    const { trees, readOptions } = this;
    const compile = (): ((bytes: Uint8Array) => unknown) => {
      const read = compileByteReader(trees.plan, dialect, trees.limits, ownership);
      return (bytes) => readWith(dialect.readers, read, dialect.normalise(bytes, readOptions), readOptions);
    };
    return new Operation(
      (bytes) =>
        bytes.length < LEAST_READ_LAZILY
          ? trees.readByInterpreter(this.treeOf(bytes), ownership)
          : this.readLazily(bytes, dialect),
      trees.jit ? compile : undefined,
    );
  }

  private readLazily(bytes: Uint8Array, { readers, normalise }: Dialect): unknown {
    const read = (reader: ByteReader): unknown =>
      withLazyTree(reader, (tree) => this.trees.readByInterpreter(tree, "borrowed"));
    try {
      return readWith(readers, read, normalise(bytes, this.readOptions), this.readOptions);
    } catch (error) {
      throw fromFault(DecodeError, error, "syntax", `invalid ${this.format.name}`);
    }
  }
}
