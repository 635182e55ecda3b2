import { GIVE_UP } from "../../signals.js";
import { textUpTo } from "../errors.js";
import type { Node } from "../nodes.js";
import { TAIL, WHOLE } from "../package/parts.js";
import { BlockReader } from "./blocks.js";
import { DASH, NO_LINE } from "./lines.js";

// A fast reader for the YAML that we write and that people commonly type. It makes of each entry of a list or map what the
// yaml package would, or hands that entry over.

const PERCENT = 0x25;
const USUAL_DIRECTIVE = /^%(?:YAML +1\.[12]|TAG +(!(?:[\w-]*!)?) +([!-~]+))(?: +#.*| *)$/;
/** They stand before each entry that is handed over. */
const LONGEST_DIRECTIVES = 1024;

/** Reads a document: its directives, its root, and the marks around that. */
export class CommonReader extends BlockReader {
  /** With `byPackage`, the yaml package reads it all, which is the reference that the tests hold this reader to. */
  document(byPackage = false): Node {
    const { valuesLeft } = this;
    let root: Node;
    try {
      this.prelude();
      if (byPackage) throw GIVE_UP;
      root = this.root();
    } catch (thrown) {
      this.directives = "";
      return this.handOver(thrown, WHOLE, 0, valuesLeft, 0);
    }
    if (this.indent !== NO_LINE) throw this.strayLine();
    if (this.pos < this.end) this.tail();
    return root;
  }

  private prelude(): void {
    this.indent = this.firstLineFrom(0);
    if (this.indent !== 0 || this.bytes[this.pos] !== PERCENT) return;
    const prefixes = new Map<string, string>();
    let versions = 0;
    let isUsual = true;
    for (; this.indent === 0 && this.bytes[this.pos] === PERCENT; this.indent = this.nextLine()) {
      const line = textUpTo(this.input, this.pos, this.endOfLine(this.pos));
      this.pos = this.endOfLine(this.pos);
      const version = /^%YAML[ \t]+(1\.[12])(?!\S)/.exec(line)?.[1] as "1.1" | "1.2" | undefined;
      if (version && versions++ === 0) this.options = { ...this.options, yamlVersion: version };
      const [match, handle, prefix] = USUAL_DIRECTIVE.exec(line) ?? [];
      isUsual &&= match !== undefined && this.directives.length + line.length < LONGEST_DIRECTIVES;
      if (!isUsual) continue;
      this.directives += `${line}\n`;
      if (handle) prefixes.set(handle, prefix as string);
    }
    if (!isUsual || versions > 1 || !this.isAtStartMark()) throw GIVE_UP;
    this.directives += "---\n";
    this.prefixes = prefixes;
  }

  private isAtStartMark(): boolean {
    return this.indent === NO_LINE && this.byteAt(this.pos) === DASH;
  }

  private root(): Node {
    if (this.isAtStartMark()) {
      this.pos += 3;
      if (!this.isLineDone()) return this.inLine(NO_LINE, false, 0);
      this.indent = this.nextLine();
    } else if (this.indent === NO_LINE) throw GIVE_UP;
    return this.below(NO_LINE, false, 0);
  }

  /** A mark may end the document, or start an empty one. */
  private tail(): void {
    const { pos, valuesLeft, unfinished } = this;
    try {
      this.pos += 3;
      if (this.nextLine() !== NO_LINE || this.pos < this.end) throw GIVE_UP;
    } catch (thrown) {
      // The value that stands for the root there is not counted.
      this.handOver(thrown, TAIL, pos, 1, 0);
      this.valuesLeft = valuesLeft;
      this.unfinished = unfinished;
    }
  }
}
