import { toBase64 } from "../../../../formats/bytes/base64.js";
import { writeText } from "../../../../formats/bytes/output.js";
import { NON_FINITE_TEXT } from "../../../../formats/text.js";
import { isBytes } from "../../../../formats/tree.js";
import { DEEPEST_YAML, tooDeepForYaml } from "../../../../formats/yaml/depth.js";
import { blockText, floatText, inlineText, keyText, LONGEST_KEY, tagText } from "../../../../formats/yaml/style.js";
import type { Opening, Scalar } from "../values.js";
import { Extension, Float, Simple, Verbatim } from "../values.js";
import { Writer } from "./writer.js";

/** Lays a document out as the library's writer does. */
export class YamlTarget extends Writer {
  private depth = 0;
  /** After a key or a tag, a scalar needs a space, and a list or map the next line. */
  private followsWord = false;
  /** A value has only one tag, so bytes then go without theirs. */
  private hasTag = false;

  scalar(at: number, value: Scalar): number {
    if (value instanceof Simple) return this.scalar(at, this.settled(value));
    if (value instanceof Extension) return this.extensionAsData(at, value, value.data);
    if (typeof value !== "string") return this.word(at, this.textOf(value));
    return this.word(at, inlineText(value, this.depth > 0) ?? blockText(value, this.depth * 2));
  }

  override tag(at: number, tag: string): number {
    const end = this.word(at, tagText(tag));
    this.hasTag = true;
    this.followsWord = true;
    return end;
  }

  open(at: number, { isMap, length }: Opening): number {
    this.hasTag = false;
    if (++this.depth > DEEPEST_YAML) throw tooDeepForYaml();
    return length > 0 ? at : this.word(at, isMap ? "{}" : "[]");
  }

  item(at: number, index: number): number {
    return this.entry(at, index, "- ", false);
  }

  key(at: number, key: Scalar, index: number): number {
    // Read as a key, 1.0 would stay the text "1.0".
    if (key instanceof Float) this.reporter.note("keyType");
    const name = key instanceof Float ? String(Number(key.text)) : key;
    const text = typeof name === "string" ? keyText(name) : this.textOf(name);
    if (text.length <= LONGEST_KEY) return this.entry(at, index, `${text}:`, true);
    return this.entry(at, index, `? ${text}${this.newLine()}: `, false);
  }

  close(at: number): number {
    this.depth--;
    return at;
  }

  override end(at: number): number {
    return writeText(at, "\n");
  }

  private textOf(value: Scalar): string {
    if (value instanceof Verbatim) return value.text;
    if (isBytes(value)) return `${this.hasTag ? "" : "!!binary "}${toBase64(value) || '""'}`;
    if (!(value instanceof Float)) return String(value);
    if (NON_FINITE_TEXT.test(value.text)) return floatText(Number(value.text));
    if (!Number.isFinite(Number(value.text))) this.reporter.refuse("a number is too large for a double");
    // YAML 1.1 wants a point in every float, and a sign in its exponent.
    return value.text.replace(/^-?\d+(?![.\d])/, "$&.0").replace(/[eE](?=\d)/, "e+");
  }

  private word(at: number, text: string): number {
    const space = this.followsWord ? " " : "";
    this.followsWord = false;
    this.hasTag = false;
    return writeText(at, space + text);
  }

  private entry(at: number, index: number, text: string, isWord: boolean): number {
    const start = index > 0 || this.followsWord ? this.newLine() : "";
    this.followsWord = isWord;
    return writeText(at, start + text);
  }

  private newLine(): string {
    return `\n${"  ".repeat(this.depth - 1)}`;
  }
}
