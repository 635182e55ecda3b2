import type { ReadOptions } from "../../../../formats/format.js";
import type { Tree, TreeMap } from "../../../../formats/tree.js";
import { isPlainObject, Spelled, TaggedScalar } from "../../../../formats/tree.js";
import { readYaml } from "../../../../formats/yaml/read.js";
import type { Cursor, Document, Reporter, Scalar } from "../values.js";
import { Opening, SAME_AS_TEXT, Tagged } from "../values.js";
import { exactScalar, unmarkedKey } from "./yaml-scalars.js";
import { ExactBuilder, tagsOf, withRepeats } from "./yaml-trees.js";

interface Open {
  readonly container: Tree[] | TreeMap;
  readonly keys: readonly string[] | undefined;
  index: number;
}

class TreeCursor implements Cursor {
  private readonly open: Open[];

  constructor(
    tree: Tree,
    private readonly options: ReadOptions,
    private readonly reporter: Reporter,
  ) {
    this.open = [{ container: [tree], keys: undefined, index: 0 }];
  }

  key(): Scalar {
    const { container, keys, index } = this.open.at(-1) as Open;
    const key = unmarkedKey(keys?.[index] as string, container, this.options);
    return key === undefined ? this.reporter.refuse(SAME_AS_TEXT) : key;
  }

  value(): Scalar | Opening | Tagged {
    const { container, keys, index } = this.open.at(-1) as Open;
    const tree = (container as TreeMap)[keys?.[index] ?? index] as unknown;
    if (tree instanceof TaggedScalar) return new Tagged(tree.tag, tree.text);
    if (tree instanceof Spelled) return exactScalar(tree, this.options);
    if (!Array.isArray(tree) && !isPlainObject(tree)) return tree as Scalar;
    if (withRepeats.has(tree)) this.reporter.note("repeatedKey");
    const inner = Array.isArray(tree) ? undefined : Object.keys(tree);
    const opening = new Opening(inner !== undefined, (inner ?? (tree as Tree[])).length);
    if (opening.length > 0) this.open.push({ container: tree as TreeMap, keys: inner, index: 0 });
    const tag = tagsOf.get(tree);
    return tag ? new Tagged(tag, opening) : opening;
  }

  afterItem(_: Opening, isLast: boolean): void {
    if (isLast) this.open.pop();
    else (this.open.at(-1) as Open).index++;
  }

  close(): void {
    this.open.length = 0;
  }
}

export function yamlDocument(bytes: Uint8Array, given: ReadOptions): Document {
  const { tree, options } = readYaml(bytes, { ...given, spellings: true }, ExactBuilder);
  return {
    kind: Array.isArray(tree) ? "list" : isPlainObject(tree) ? "map" : "scalar",
    cursor: (reporter) => new TreeCursor(tree, options, reporter),
  };
}
