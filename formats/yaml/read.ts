import type { ReadOptions } from "../format.js";
import { guarded, memory } from "../memory/guard.js";
import type { Tree } from "../tree.js";
import { parseDocument, statedVersion } from "./parse.js";
import { TreeBuilder } from "./tree-builder.js";

export function readYaml(text: string, given: ReadOptions, Builder: typeof TreeBuilder = TreeBuilder): Tree {
  return guarded(() => read(text, given, Builder));
}

function read(text: string, given: ReadOptions, Builder: typeof TreeBuilder): Tree {
  // Files that are joined keep their byte-order marks.
  const normalised = withPlainNewlines(text).replaceAll("\n\ufeff", "\n");
  const options = { ...given, yamlVersion: statedVersion(normalised) ?? given.yamlVersion };
  try {
    return new Builder(normalised, options).build(parseDocument(normalised, options), 0);
  } finally {
    // The engine remembers the last text that any pattern matched.
    /^/.test("");
  }
}

const PIECE = 1024 * 1024;

/** Goes piece by piece, since one replacement over many lines takes several times the text's memory. */
function withPlainNewlines(text: string): string {
  if (!text.includes("\r")) return text;
  memory.count(text.length * 4);
  const pieces: string[] = [];
  for (let start = 0, end = 0; start < text.length; start = end) {
    end = start + PIECE + (text[start + PIECE] === "\n" ? 1 : 0);
    pieces.push(text.slice(start, end).split(/\r\n?/).join("\n"));
  }
  return pieces.join("");
}
