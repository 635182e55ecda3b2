import { deepStrictEqual } from "node:assert";
import { FormatFault } from "../../formats/fault.js";
import { isPlainObject, Spelled } from "../../formats/tree.js";
import { readYaml } from "../../formats/yaml/read.js";

/** All that a type can see of a tree, key order included. */
function seen(tree) {
  if (tree instanceof Spelled) return { spelled: [tree.text, tree.value, tree.mayBeString] };
  if (Array.isArray(tree)) return tree.map(seen);
  return isPlainObject(tree) ? { entries: Object.entries(tree).map(seen) } : tree;
}

const hasEmptyKey = (tree) =>
  Array.isArray(tree)
    ? tree.some(hasEmptyKey)
    : isPlainObject(tree) && tree.entries?.some(([key, item]) => key === "" || hasEmptyKey(item));

/**
 * Where the package goes against the specification, and we do not. It refuses a blank line that holds a tab after an
 * empty value, and takes a line that starts with a colon for an entry of some map, whatever its indentation.
 */
const isPackageWrong = (text, expected) =>
  expected?.refused
    ? /^ *\t[ \t]*(?:#|$)/m.test(text)
    : /^ *(?:[&!]\S* +)*:(?:\s|$)/m.test(text) && hasEmptyKey(expected);

function outcome(bytes, options, byPackage) {
  try {
    const { tree, handedOver } = readYaml(bytes, options, undefined, byPackage);
    return [seen(tree), handedOver === 0];
  } catch (error) {
    if (error instanceof FormatFault) return [{ refused: true }, false];
    throw error;
  }
}

/**
 * Says whether the fast reader takes the bytes with no help. Either way, the result must be what the yaml package
 * makes of the whole document, and so must a refusal.
 */
export function takesYaml(bytes, given = {}) {
  return [true, false]
    .map((spellings) => {
      const options = { maxDepth: 256, maxBytes: 2 ** 28, spellings, ...given };
      try {
        const [tree, isTaken] = outcome(bytes, options, false);
        const [expected] = outcome(bytes, options, true);
        if (!isPackageWrong(String(bytes), expected)) deepStrictEqual(tree, expected);
        return isTaken;
      } catch (cause) {
        throw new Error(`the two YAML readers differ on ${JSON.stringify(String(bytes).slice(0, 2000))}`, { cause });
      }
    })
    .every(Boolean);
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
  ...[
    "&a ",
    "-\t",
    "*a",
    "<<: *a",
    "&b\n",
    "!t ",
    "!!str ",
    "[\n",
    "\n]",
    ",\n",
    "|2\n",
    "\\\n",
    "\\x41",
    "%YAML 1.1\n---\n",
  ],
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
