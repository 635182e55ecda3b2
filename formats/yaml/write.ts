import { toBase64 } from "../bytes/base64.js";
import type { Write } from "../bytes/output.js";
import { chunk, chunkView, FULL, flush, writeText } from "../bytes/output.js";
import { characterWriters } from "../bytes/utf8.js";
import { numberWriter } from "../json/number-writer.js";
import type { Tree, TreeMap } from "../tree.js";
import { isBytes, isDate, isPlainObject } from "../tree.js";
import { DEEPEST_YAML, tooDeepForYaml } from "./depth.js";
import { blockText, floatText, inlineText, keyText, LONGEST_KEY, startsPlainly } from "./style.js";

/** A closure, since a bundler makes variables of a module's constants, and V8 then has to check them. */
function makeWriter(bytes: Uint8Array, view: DataView, full: number): Write<Tree> {
  const { writeUnit } = characterWriters;
  const { number } = numberWriter;
  const SPACE = 0x20;
  const COLON = 0x3a;
  /** Longer text is left to native code. */
  const SHORT_TEXT = 512;

  function two(at: number, first: number, second: number): number {
    view.setUint16(at, (first << 8) | second);
    return at + 2;
  }

  function newLine(position: number, indent: number): number {
    const at = position > full ? flush(position) : position;
    bytes[at] = 0x0a;
    for (let written = 0; written < indent; written += 4) view.setInt32(at + 1 + written, 0x20202020);
    return at + 1 + indent;
  }

  /** Writes a string that plainly needs no quotes. Returns -1 for any other. */
  function bare(start: number, text: string): number {
    const { length } = text;
    if (length > SHORT_TEXT) return -1;
    let at = start;
    let last = 0;
    for (let index = 0; index < length; index++) {
      const code = text.charCodeAt(index);
      if (code > 0x23 && code < 0x7f) bytes[at++] = code;
      else if (code >= 0xa0 && (code < 0x2028 || (code > 0x2069 && code < 0xd800) || (code >= 0xff00 && code < 0xfffe)))
        at = writeUnit(view, at, code);
      else if (code < SPACE || code >= 0x7f || (code === SPACE && last === COLON) || (code === 0x23 && last === SPACE))
        return -1;
      else bytes[at++] = code;
      last = code;
    }
    return last !== SPACE && last !== COLON && startsPlainly(text) ? at : -1;
  }

  function scalar(at: number, value: Tree, indent: number): number {
    if (typeof value === "string") {
      const end = bare(at, value);
      return end >= 0 ? end : writeText(at, inlineText(value, indent > 0) ?? blockText(value, indent));
    }
    if (typeof value === "number") {
      const size = Math.abs(value);
      return size === 0 || (size >= 1e-6 && size <= Number.MAX_SAFE_INTEGER)
        ? number(at, value)
        : writeText(at, floatText(value));
    }
    if (value === null || typeof value === "boolean") {
      view.setInt32(at, value === null ? 0x6e756c6c : value ? 0x74727565 : 0x66616c73);
      bytes[at + 4] = 0x65;
      return value === false ? at + 5 : at + 4;
    }
    if (isBytes(value)) return writeText(at, `!!binary ${toBase64(value) || '""'}`);
    return isDate(value) ? scalar(at, value.toJSON(), indent) : writeText(at, String(value));
  }

  /** Writes a value whose own lines are indented by `indent`. After a key's colon, a list or map starts on the next line. */
  function node(start: number, value: Tree, indent: number, followsKey: boolean): number {
    if (followsKey) bytes[start] = SPACE;
    const inLine = followsKey ? start + 1 : start;
    if (typeof value !== "object" || value === null) return scalar(inLine, value, indent);
    const isList = Array.isArray(value);
    if (!isList && !isPlainObject(value)) return scalar(inLine, value, indent);
    if (indent >= DEEPEST_YAML * 2) throw tooDeepForYaml();
    const keys = isList ? value : Object.keys(value);
    if (keys.length === 0) return isList ? two(inLine, 0x5b, 0x5d) : two(inLine, 0x7b, 0x7d);

    let at = start;
    for (let index = 0; index < keys.length; index++) {
      if (index > 0 || followsKey) at = newLine(at, indent);
      const key = keys[index] as string;
      at = isList
        ? node(two(at, 0x2d, SPACE), key, indent + 2, false)
        : entry(at, key, (value as TreeMap)[key] as Tree, indent);
    }
    return at;
  }

  function entry(start: number, key: string, value: Tree, indent: number): number {
    let at = bare(start, key);
    if (at < 0) {
      const text = keyText(key);
      if (text.length > LONGEST_KEY)
        return node(two(newLine(writeText(start, `? ${text}`), indent), COLON, SPACE), value, indent + 2, false);
      at = writeText(start, text);
    }
    bytes[at] = COLON;
    return node(at + 1, value, indent + 2, true);
  }

  return (at, tree) => newLine(node(at, tree, 0, false), 0);
}

/** Writes a tree in block style, without aliases. */
export const writeYaml: Write<Tree> = /* @__PURE__ */ makeWriter(chunk, chunkView, FULL);
