import { asResult } from "../../../../formats/bytes/buffer.js";
import type { Dialect } from "../../../../formats/bytes/dialect.js";
import { written, type writtenText } from "../../../../formats/bytes/output.js";
import type { ByteReader } from "../../../../formats/bytes/reader.js";
import { readWith } from "../../../../formats/bytes/reader.js";
import { FormatFault } from "../../../../formats/fault.js";
import type { Format, ReadOptions } from "../../../../formats/format.js";
import { guarded } from "../../../../formats/memory/guard.js";
import { GIVE_UP } from "../../../../formats/signals.js";
import { traitsOf } from "../../../../formats/traits.js";
import type { Tree } from "../../../../formats/tree.js";
import { compileByteReader, compileByteWriter } from "../../compile/index.js";
import type { CompiledWriter } from "../../compile/write/walk.js";
import { DecodeError, EncodeError } from "../../errors/errors.js";
import { interpreter } from "../../features/interpreter.js";
import type { Node, Write } from "../../interpret/nodes.js";
import { Run, type Step } from "../../interpret/run.js";
import type { Ownership } from "../../interpret/steps.js";
import type { FormatOptions } from "../options.js";
import { readOptionsOf } from "../options.js";
import { fromFault, withinLimit } from "./faults.js";
import type { Interpret, Operation, Runnable } from "./operation.js";
import type { TreeStage } from "./tree-stage.js";

const LARGE = 2 * 1024 * 1024;

/** The first two stages for one format, fused where the format has a dialect: values to its bytes and back. */
export class FormatStage {
  readonly writer: Runnable<unknown, Uint8Array>;
  readonly reader: Runnable<Uint8Array, unknown>;
  readonly readOptions: ReadOptions;
  /** Once there is generated code for the dialect, it reads a reader's next value as the interpreter would, or throws. */
  readNext: ((reader: ByteReader) => unknown) | undefined;
  private textWriter: Runnable<unknown, string> | undefined;
  /** The dialect, where the bytes are written with no tree between. */
  private readonly writing: Dialect | undefined;
  private readonly indent: number | undefined;

  constructor(
    readonly trees: TreeStage,
    readonly format: Format,
    options: FormatOptions,
  ) {
    const traits = traitsOf(format);
    const { digits, binaryKeys, keyOrder } = trees.needs;
    const isTyped = trees.plan.kind !== "any";
    const spellings = traits?.spellings === "typed" ? isTyped : traits?.spellings === "digits" && digits;
    const ownership = traits !== undefined && !spellings ? "owned" : "borrowed";
    // Without a type, the format's own way of reading is fastest.
    const dialect = isTyped || trees.plan.startsGraph ? traits?.dialect : undefined;
    this.indent = options.indent;
    this.readOptions = {
      ...readOptionsOf(options),
      spellings,
      binaryKeys,
      keyOrder,
      rawText: dialect && traits?.rawText,
    };
    const writing = traits?.dialect?.plainWriter ? traits.dialect : dialect;
    this.writing = this.indent ? undefined : writing;
    this.writer = this.writing ? this.fusedWriter(this.writing, written) : this.twoStageWriter();
    this.reader = dialect ? this.fusedReader(dialect, ownership) : this.twoStageReader(ownership);
  }

  encode(value: unknown): Uint8Array {
    return withinLimit(EncodeError, this.writer.run(value), this.readOptions.maxBytes);
  }

  /** A writer of its own, whose bytes are gathered in another way wherever there is no tree between. */
  writerWith(collect: typeof written): Runnable<unknown, Uint8Array> {
    return this.writing ? this.fusedWriter(this.writing, collect) : this.writer;
  }

  /** For a format of text. It is handed what makes text, so that the other formats' bundles need not hold that. */
  encodeText(value: unknown, collect: typeof writtenText, textOf: (bytes: Uint8Array) => string): string {
    if (!this.writing) return textOf(this.encode(value));
    this.textWriter ??= this.fusedWriter(this.writing, collect);
    return this.textWriter.run(value);
  }

  decode(bytes: Uint8Array): unknown {
    return guarded(this.reader, withinLimit(DecodeError, bytes, this.readOptions.maxBytes));
  }

  private bytesOf(tree: Tree): Uint8Array {
    try {
      return asResult(this.format.encode(tree, { indent: this.indent }));
    } catch (error) {
      throw fromFault(EncodeError, error, "coding", `cannot write ${this.format.name}`);
    }
  }

  private treeOf(bytes: Uint8Array): Tree | undefined {
    try {
      return this.format.decode(bytes, this.readOptions);
    } catch (error) {
      const isAbsent = error instanceof FormatFault && error.problem.extent === "none";
      if (isAbsent && this.trees.plan.kind === "optional") return undefined;
      throw fromFault(DecodeError, error, "syntax", `invalid ${this.format.name}`);
    }
  }

  private twoStageWriter(): Runnable<unknown, Uint8Array> {
    const first = this.trees.writer(this.format.native);
    return { prepare: () => first.prepare(), run: (value) => this.bytesOf(first.run(value)) };
  }

  private twoStageReader(ownership: Ownership): Runnable<Uint8Array, unknown> {
    const second = this.trees.reader(ownership);
    return { prepare: () => second.prepare(), run: (bytes) => second.run(this.treeOf(bytes)) };
  }

  private fusedWriter<R>(
    dialect: Dialect,
    collect: (write: CompiledWriter<number, number>, value: unknown, maxBytes: number) => R,
  ): Operation<unknown, R> {
    const { plan, limits } = this.trees;
    const { native } = this.format;
    const writer = new dialect.Writer(dialect);
    const writeAll = this.trees.interpreted<number>(
      "writing",
      () => (value, run) => (node as Node<Write>).work(0, value, writer, run, 0),
    );
    let node: Node<Write> | undefined;
    const interpret: Interpret<unknown, R> = (value, work) => {
      try {
        // Keys are encoded in the chunk, so this is cheaper before the writing starts.
        node ??= interpreter.writeNodes(native, dialect)(plan);
        return collect(() => writeAll(value, work), value, limits.maxBytes);
      } catch (error) {
        throw fromFault(EncodeError, error, "coding", `cannot write ${this.format.name}`);
      }
    };
    const compile = (): ((value: unknown) => R) => {
      const compiled = compileByteWriter(plan, native, dialect, limits);
      return (value) => collect(compiled, value, limits.maxBytes);
    };
    return this.trees.operation(interpret, compile);
  }

  private fusedReader(dialect: Dialect, ownership: Ownership): Operation<Uint8Array, unknown> {
    const { readOptions } = this;
    const { plan } = this.trees;
    const { rawText } = readOptions;
    const limits = rawText ? { ...this.trees.limits, rawText } : this.trees.limits;
    const readAll = <T>(read: (reader: ByteReader, depth: number) => T, bytes: Uint8Array): T =>
      readWith(dialect.readers, read, dialect.normalise(bytes, readOptions), readOptions);
    let step: Step | undefined;
    const interpret: Interpret<Uint8Array, unknown> = (bytes, work) => {
      const run = new Run("reading", limits);
      const walk = (reader: ByteReader): unknown => {
        const start = reader.pos;
        step ??= interpreter.readNodes(dialect)(plan).work as Step;
        const value = run.walk(step, reader);
        // A fault of syntax anywhere comes before any issue.
        if (run.hasStopped) {
          // A later key, such as the version, may overrule the issues so far. A large input is not worth a tree for that.
          if (bytes.length < LARGE) reader.giveUp();
          reader.pos = start;
          reader.skip(0);
        }
        reader.checkKeys(start);
        return value;
      };
      try {
        const value = readAll(walk, bytes);
        if (work) work.values += run.values;
        if (run.issues.length === 0) return value;
      } catch (error) {
        if (error !== GIVE_UP) throw fromFault(DecodeError, error, "syntax", `invalid ${this.format.name}`);
        // Raw text is a spelling, which must not be kept in the result.
        const steps = interpreter.readers[rawText ? "borrowed" : ownership];
        return this.trees.interpreted("reading", steps, limits)(this.treeOf(bytes), work);
      }
      throw run.error(DecodeError);
    };
    const compile = (): ((bytes: Uint8Array) => unknown) => {
      const read = compileByteReader(plan, dialect, limits, ownership);
      const readChecked = (reader: ByteReader): unknown => {
        const start = reader.pos;
        const value = read(reader, 0);
        reader.checkKeys(start);
        return value;
      };
      this.readNext = readChecked;
      return (bytes) => readAll(readChecked, bytes);
    };
    return this.trees.operation(interpret, compile);
  }
}
