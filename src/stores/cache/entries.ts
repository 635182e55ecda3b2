import { gzip } from "#zlib";
import type { Compression } from "../../../compression/compression.js";
import { SMALL } from "../../../compression/small.js";
import { fromBase64 } from "../../../formats/bytes/base64.js";
import { allocate } from "../../../formats/bytes/buffer.js";
import { encodeUtf8 } from "../../../formats/bytes/utf8.js";
import type { Format } from "../../../formats/format.js";
import { json } from "../../../formats/json/index.js";
import { isBytes } from "../../../formats/tree.js";
import { type CodingParts, nameOf, partsNamed, partsOf } from "../../core/coding/codings/byte-coding.js";
import type { Pipeline } from "../../core/coding/pipeline.js";
import { compress, compressAsync } from "../../core/coding/stages/compression-stage.js";
import { DecodeError, DefinitionError } from "../../core/errors/errors.js";
import { type Entry, Parsed } from "./adapters/backend.js";
import type { CacheOptions } from "./options.js";
import type { Write } from "./writes.js";

// An entry is its label, which is the name of its coding and a newline, and then the bytes. Detection would not do:
// a cached 49 in MessagePack is a 1 in JSON.

const NEWLINE = 0x0a;
const LONGEST_NAME = 64;

const labelOf = (coding: CodingParts): Uint8Array => encodeUtf8(`${nameOf(coding)}\n`);
const isPlainJson = (coding: CodingParts | undefined): boolean => coding?.format === json && !coding.compression;

function labelled(label: Uint8Array, body: Uint8Array): Entry {
  const bytes = allocate(label.length + body.length);
  bytes.set(label);
  bytes.set(body, label.length);
  return { bytes, form: "labelled" };
}

function startsWith(bytes: Uint8Array, label: Uint8Array): boolean {
  for (let at = 0; at < label.length; at++) if (bytes[at] !== label[at]) return false;
  return bytes.length > label.length;
}

/** Work beyond this is done at once, which holds back the caller: a queue for the thread pool would grow with the burst. */
const MOST_OFF_THE_LOOP = 8;
let offTheLoop = 0;

function counted<T>(work: Promise<T>): Promise<T> {
  offTheLoop++;
  return work.finally(() => offTheLoop--);
}

/** A value that was cached, and the size of its entry. */
export class Hit {
  constructor(
    readonly value: unknown,
    readonly bytes: number,
  ) {}
}

/** Turns the values of one cache into entries, and what a store gives into values. */
export class Entries {
  private readonly plain: CodingParts;
  private readonly packed: { readonly format: Format; readonly compression: Compression };
  private readonly plainLabel: Uint8Array;
  private readonly threshold: number;
  private readonly hasLabel: boolean;
  private readonly unlabelled: CodingParts | undefined;

  constructor(
    private readonly pipeline: Pipeline,
    { label = true, unlabelled, threshold }: Pick<CacheOptions, "label" | "unlabelled" | "threshold">,
  ) {
    if (!pipeline.coding)
      throw new DefinitionError('a cache reads every coding already; name one to write, not "auto"', {
        code: "coding",
      });
    const { format, compression } = pipeline.coding;
    this.plain = { format };
    this.packed = { format, compression: compression ?? gzip };
    this.plainLabel = labelOf(this.plain);
    this.hasLabel = label;
    const others = unlabelled === undefined ? undefined : partsOf(unlabelled);
    if (!label && others && nameOf(others) !== nameOf(pipeline.coding)) {
      throw new DefinitionError(
        `with label: false, entries with no label are ${nameOf(pipeline.coding)}, so "unlabelled" cannot be ${nameOf(others)}`,
        { code: "coding" },
      );
    }
    // The first that is named is the cache's own, which reads with every dictionary that is listed.
    this.unlabelled = label ? others : pipeline.allowed.named[0];
    if (label) this.threshold = threshold ?? (compression?.suitsSmallInput ? 0 : 1024);
    else this.threshold = compression ? 0 : Number.POSITIVE_INFINITY;
  }

  /** The value is read at the call. A large one is compressed off the event loop. */
  write(value: unknown, ttl: number | undefined): Write {
    const plain = this.pipeline.writing.stage.encode(value);
    if (plain.length < this.threshold) return { entry: this.entryOf(plain), ttl };
    const work = [this.packed.compression, plain, this.pipeline.level, Number.POSITIVE_INFINITY] as const;
    if (plain.length < SMALL || offTheLoop >= MOST_OFF_THE_LOOP)
      return { entry: this.entryOf(plain, compress(...work)), ttl };
    const packed = counted(compressAsync(...work)).then((bytes) => this.entryOf(plain, bytes));
    return { entry: labelled(this.plainLabel, plain), packed, ttl };
  }

  read(stored: unknown): Hit | Promise<Hit> {
    if (isBytes(stored)) {
      const { plainLabel, pipeline } = this;
      if (!startsWith(stored, plainLabel)) return this.readLabelled(stored) ?? this.readUnlabelled(stored);
      const value = pipeline.decodeAs(stored.subarray(plainLabel.length), this.plain, pipeline.writing.stage);
      return new Hit(value, stored.length);
    }
    const value = stored instanceof Parsed ? stored.value : stored;
    if (isBytes(value)) return this.read(value);
    const bytes = typeof value === "string" ? fromBase64(value) : undefined;
    const hit = bytes && this.readLabelled(bytes);
    if (hit) return hit;
    if (!isPlainJson(this.unlabelled)) return this.readUnlabelled(bytes);
    if (typeof stored === "string") return this.readUnlabelled(encodeUtf8(stored));
    return new Hit(this.pipeline.deserializer.run(value), 0);
  }

  private entryOf(plain: Uint8Array, packed?: Uint8Array): Entry {
    if (!this.hasLabel) return { bytes: packed ?? plain, form: isPlainJson(this.unlabelled) ? "json" : "unlabelled" };
    return packed && packed.length < plain.length
      ? labelled(labelOf(this.packed), packed)
      : labelled(this.plainLabel, plain);
  }

  /** Gives undefined if there is no label. */
  private readLabelled(bytes: Uint8Array): Hit | Promise<Hit> | undefined {
    const end = bytes.subarray(0, LONGEST_NAME).indexOf(NEWLINE);
    // A label with nothing after it is also a string in YAML.
    if (end <= 0 || (this.unlabelled && end === bytes.length - 1)) return undefined;
    const coding = partsNamed(String.fromCharCode(...bytes.subarray(0, end)), this.pipeline.allowed.named);
    if (!coding) return undefined;
    const isOwn = nameOf(coding) === nameOf(coding.compression ? this.packed : this.plain);
    if (!isOwn) this.pipeline.allowed.admit(coding);
    return this.decode(bytes.subarray(end + 1), coding, bytes.length);
  }

  private readUnlabelled(bytes: Uint8Array | undefined): Hit | Promise<Hit> {
    if (bytes && this.unlabelled) return this.decode(bytes, this.unlabelled, bytes.length);
    const advice = this.unlabelled ? "" : '; for entries that other code writes, set the option "unlabelled"';
    throw new DecodeError(`the entry does not start with a coding that this cache knows${advice}`, { code: "coding" });
  }

  private decode(body: Uint8Array, coding: CodingParts, size: number): Hit | Promise<Hit> {
    if (!coding.compression || offTheLoop >= MOST_OFF_THE_LOOP)
      return new Hit(this.pipeline.decodeAs(body, coding), size);
    return counted(this.pipeline.decodeAsyncAs(body, coding)).then((value) => new Hit(value, size));
  }
}
