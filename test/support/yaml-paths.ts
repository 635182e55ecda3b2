import { deepStrictEqual } from "node:assert";
import { decodeText } from "../../formats/text.js";
import { isPlainObject, Spelled } from "../../formats/tree.js";
import { readCommonYaml } from "../../formats/yaml/common/reader.js";
import { readYaml } from "../../formats/yaml/read.js";

/** All that a type can see of a tree, key order included. */
function seen(tree) {
  if (tree instanceof Spelled) return { spelled: [tree.text, tree.value, tree.mayBeString] };
  if (Array.isArray(tree)) return tree.map(seen);
  return isPlainObject(tree) ? { entries: Object.entries(tree).map(seen) } : tree;
}

/** Says whether the fast path takes the bytes. If it does, it must give what the yaml package's path gives. */
export function takesYaml(bytes, limits = {}) {
  return [true, false].every((spellings) => {
    const options = { maxDepth: 256, maxBytes: 2 ** 28, spellings, ...limits };
    const tree = readCommonYaml(bytes, options);
    if (tree === undefined) return false;
    try {
      deepStrictEqual(seen(tree), seen(readYaml(decodeText(bytes, "YAML"), options)));
    } catch (cause) {
      throw new Error(`the two YAML readers differ on ${JSON.stringify(String(bytes).slice(0, 2000))}`, { cause });
    }
    return true;
  });
}

const PIECES = [
  ..."\n\n\n   -:#?,[]{}'\"|>+!&*%\t\\\r.0aé\ufeff\x01\x85",
  ...[
    "- ",
    ": ",
    " #",
    "\n  ",
    "\n    ",
    "\n- ",
    "\n  - ",
    "k: ",
    "\nb: ",
    "\n  c: ",
    "|\n  ",
    ">-\n  ",
    "|+\n ",
    "\n\n",
    "? ",
    "\n: ",
  ],
  ...["---", "...", "<<", "~", "''", "1.5", "-0", "no", "null", "[a, b]", "{a: 1}", '"q"', "!!binary ", "AQ=="],
];

/** A few lines of a text, with a few pieces of YAML's own syntax put in or cut out. */
export function mutateYaml(text, random) {
  const lines = text.split("\n");
  const first = random(lines.length);
  let mutated = lines.slice(first, first + 1 + random(12)).join("\n") + "\n".repeat(random(3));
  for (let edits = random(4); edits > 0; edits--) {
    const at = random(3) ? random(mutated.length + 1) : mutated.indexOf("\n", random(mutated.length + 1)) + random(2);
    mutated = mutated.slice(0, at) + (random(4) ? PIECES[random(PIECES.length)] : "") + mutated.slice(at + random(2));
  }
  return Buffer.from(mutated);
}

/** Text of nothing but those pieces. */
export const yamlSoup = (random) =>
  Buffer.from(Array.from({ length: 1 + random(10) }, () => PIECES[random(PIECES.length)]).join(""));
