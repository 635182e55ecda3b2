import { toBase64 } from "../../../formats/bytes/base64.js";
import { FULL, flushedSize, written } from "../../../formats/bytes/output.js";
import { cbor } from "../../../formats/cbor/index.js";
import type { Format } from "../../../formats/format.js";
import { json } from "../../../formats/json/index.js";
import { isBytes } from "../../../formats/tree.js";
import { yaml } from "../../../formats/yaml/index.js";
import { fromOwnFault } from "../../core/coding/stages/faults.js";
import { EncodeError } from "../../core/errors/errors.js";
import { reported } from "../../core/errors/report.js";
import type { Change, Changes } from "./changes.js";
import type { Cursor, Document, Reporter, Scalar } from "./values.js";
import { Float, Opening, Tagged, Verbatim } from "./values.js";
import { CborTarget } from "./write/cbor.js";
import { JsonTarget } from "./write/json.js";
import { MsgpackTarget } from "./write/msgpack.js";
import type { Writer } from "./write/writer.js";
import { YamlTarget } from "./write/yaml.js";

export interface Target {
  readonly from: Format;
  readonly to: Format;
  readonly indent?: number | undefined;
  readonly changes: Changes;
}

interface Open {
  readonly container: Opening;
  index: number;
  /** Undefined while a map's key is being read. */
  key: Scalar | undefined;
}

function stepOf({ container, index, key }: Open): (string | number)[] {
  if (!container.isMap) return [index];
  if (key === undefined) return [];
  if (isBytes(key)) return [toBase64(key)];
  return [String(key instanceof Verbatim ? key.value : key instanceof Float ? key.text : key)];
}

function writerFor({ from, to, indent = 0 }: Target, reporter: Reporter): Writer {
  if (to === json) return new JsonTarget(reporter, indent, from === json);
  if (to === cbor) return new CborTarget(reporter, from === cbor);
  return to === yaml ? new YamlTarget(reporter) : new MsgpackTarget(reporter);
}

/** Passes one document from its cursor to a writer. It keeps its own stack, so that it can pause anywhere. */
export class Transcoder implements Reporter {
  private readonly open: Open[] = [];
  private readonly cursor: Cursor;
  private readonly writer: Writer;

  constructor(
    document: Document,
    private readonly record: number | undefined,
    private readonly target: Target,
  ) {
    this.cursor = document.cursor(this);
    this.writer = writerFor(target, this);
  }

  note(given: Change): void {
    const change = given === "tag" && this.target.from === cbor ? "cborTag" : given;
    this.target.changes.note(change, () => ({ record: this.record, path: this.open.flatMap(stepOf) }));
  }

  refuse(reason: string): never {
    const path = this.open.flatMap(stepOf);
    throw reported(EncodeError, { reason, at: path, record: this.record }, { code: "type", path });
  }

  /** The bytes of the document, in pieces. */
  *whole(): Iterable<Uint8Array> {
    yield* this.pieces(0);
    this.cursor.close();
  }

  /** For a list, the bytes of each item. One must be taken whole before the next. */
  *items(): Iterable<Iterable<Uint8Array>> {
    const first = this.cursor.value();
    if (first instanceof Tagged) this.note("tag");
    const container = (first instanceof Tagged ? first.value : first) as Opening;
    for (let index = 0; index < container.length; index++) {
      this.open[0] = { container, index, key: undefined };
      yield this.pieces(1);
      this.cursor.afterItem(container, index === container.length - 1);
    }
    this.cursor.close();
  }

  /** Writes the next value, which has `depth` lists and maps around it. */
  private *pieces(depth: number): Iterable<Uint8Array> {
    const writePiece = (start: number): number => {
      let at = start;
      do at = this.step(at, depth);
      while (this.open.length > depth && at <= FULL && flushedSize() === 0);
      return this.open.length > depth ? at : this.writer.end(at);
    };
    try {
      do yield written(writePiece, undefined);
      while (this.open.length > depth);
    } catch (error) {
      throw fromOwnFault(EncodeError, error);
    }
  }

  /** Writes a scalar or an opening, with its key, and closes all that it is the last of. */
  private step(start: number, depth: number): number {
    const { cursor, writer, open } = this;
    let at = open.length > depth ? this.beforeValue(start, open.at(-1) as Open) : start;
    let value = cursor.value();
    if (value instanceof Tagged && this.target.from === cbor && this.target.to === yaml) this.note("foreignTag");
    if (value instanceof Tagged) [at, value] = [writer.tag(at, value.tag), value.value];
    if (value instanceof Opening) {
      at = writer.open(at, value);
      if (value.length > 0) {
        open.push({ container: value, index: 0, key: undefined });
        return at;
      }
      at = writer.close(at, value);
    } else at = writer.scalar(at, value);
    for (; open.length > depth; open.pop()) {
      const last = open.at(-1) as Open;
      const isLast = ++last.index === last.container.length;
      cursor.afterItem(last.container, isLast);
      if (!isLast) break;
      at = writer.close(at, last.container);
    }
    return at;
  }

  private beforeValue(at: number, holder: Open): number {
    if (!holder.container.isMap) return this.writer.item(at, holder.index);
    holder.key = undefined;
    holder.key = this.cursor.key();
    return this.writer.key(at, holder.key, holder.index);
  }
}
