import { toBase64 } from "../../../../formats/bytes/base64.js";
import { writeText } from "../../../../formats/bytes/output.js";
import { jsonWriter } from "../../../../formats/json/writer.js";
import { NON_FINITE_TEXT } from "../../../../formats/text.js";
import { isBytes } from "../../../../formats/tree.js";
import type { Opening, Reporter, Scalar } from "../values.js";
import { Extension, Float } from "../values.js";
import { Writer } from "./writer.js";

export class JsonTarget extends Writer {
  private depth = 0;

  /** With `keepsNonFinite`, NaN and the infinities stay bare, as Python wrote them. */
  constructor(
    reporter: Reporter,
    private readonly indent: number,
    private readonly keepsNonFinite: boolean,
  ) {
    super(reporter);
  }

  scalar(at: number, given: Scalar): number {
    const value = this.settled(given);
    if (typeof value === "string") return jsonWriter.string(at, value);
    if (value instanceof Extension) return this.extensionAsData(at, value, toBase64(value.data));
    if (isBytes(value)) {
      this.reporter.note("bytes");
      return jsonWriter.string(at, toBase64(value));
    }
    if (!(value instanceof Float)) return writeText(at, String(value));
    if (!this.keepsNonFinite && NON_FINITE_TEXT.test(value.text))
      this.reporter.refuse("JSON has no NaN and no infinities; convert to YAML or MessagePack");
    return writeText(at, value.text);
  }

  open(at: number, { isMap }: Opening): number {
    this.depth++;
    return writeText(at, isMap ? "{" : "[");
  }

  item(at: number, index: number): number {
    return writeText(at, (index > 0 ? "," : "") + this.newLine());
  }

  key(at: number, given: Scalar, index: number): number {
    const key = this.settled(given);
    if (typeof key !== "string") this.reporter.note("keyType");
    const text = key instanceof Float ? String(Number(key.text)) : isBytes(key) ? toBase64(key) : String(key);
    return writeText(jsonWriter.string(this.item(at, index), text), this.indent ? ": " : ":");
  }

  close(at: number, { isMap, length }: Opening): number {
    this.depth--;
    return writeText(at, (length > 0 ? this.newLine() : "") + (isMap ? "}" : "]"));
  }

  private newLine(): string {
    return this.indent ? `\n${" ".repeat(this.depth * this.indent)}` : "";
  }
}
