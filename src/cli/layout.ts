import { Gathered } from "../../compression/concat.js";
import { tooLarge } from "../../formats/fault.js";
import { json } from "../../formats/json/index.js";
import { yaml } from "../../formats/yaml/index.js";
import { fromOwnFault } from "../core/coding/stages/faults.js";
import { EncodeError } from "../core/errors/errors.js";
import type { FileCoding } from "../stores/snapshot/extensions.js";
import type { Changes } from "./convert/changes.js";
import { Transcoder } from "./convert/transcode.js";
import type { Document } from "./convert/values.js";
import { copied } from "./copy.js";
import type { Input } from "./input.js";
import { isWholeJson } from "./input.js";
import type { Lookahead } from "./lookahead.js";
import { emptyInput, lookAhead } from "./lookahead.js";

/** The bytes of one record, with what stands around it. */
type Pieces = readonly Uint8Array[];

export interface Layout {
  readonly to: FileCoding;
  /** Whether JSON values follow one another as they came, since no coding was asked for. */
  readonly isAsItComes: boolean;
  readonly indent: number | undefined;
  readonly splits: boolean;
}

const text = (characters: string): Uint8Array => Buffer.from(characters);
const [NOTHING, LINE_END, DOCUMENT_START] = [text(""), text("\n"), text("---\n")];
const [LIST_START, COMMA] = [text("[\n"), text(",\n")];

function gathered(pieces: Iterable<Uint8Array>, maxBytes: number): Uint8Array[] {
  const all = new Gathered(maxBytes, (most) => fromOwnFault(EncodeError, tooLarge("output", most)));
  for (const piece of pieces) all.add(piece);
  return all.parts;
}

/** Whether the output holds one value, and whether a list's items become records. Waits only where the bytes depend on it. */
async function arrangement(
  input: Input,
  ahead: Lookahead<Document>,
  { to, isAsItComes, splits }: Layout,
): Promise<{ isSingle: boolean; splitsLists: boolean }> {
  const { coding: from, source } = input;
  if (!ahead.first && !from.isLines && (!to.isLines || from.format === json)) throw emptyInput();
  const isList = ahead.first?.kind === "list";
  if (from.isLines || (splits && isList)) return { isSingle: false, splitsLists: splits };
  const mayBeLines = from.format === json && to.isLines && isList && !isAsItComes;
  const isSingle = !(await ahead.hasSecond(source.isSlow && !mayBeLines && !isWholeJson(to)));
  return { isSingle, splitsLists: splits || (isSingle && mayBeLines) };
}

async function* transcoded(input: Input, layout: Layout, changes: Changes): AsyncIterable<Pieces> {
  const { to, indent } = layout;
  const ahead = await lookAhead(input.documents(to.format));
  const { isSingle, splitsLists } = await arrangement(input, ahead, layout);
  const target = { from: input.coding.format, to: to.format, indent, changes };
  // A JSON file cannot hold several values, so records become its one list.
  const makesList = isWholeJson(to) && !isSingle;
  const after = to.isLines || (isWholeJson(to) && isSingle && !to.compression) ? LINE_END : NOTHING;
  let [read, made] = [0, 0];
  for await (const document of ahead.all) {
    const transcoder = new Transcoder(document, ++read > 1 || !isSingle ? read : undefined, target);
    for (const pieces of splitsLists && document.kind === "list" ? transcoder.items() : [transcoder.whole()]) {
      const startsDocument = to.format === yaml && (made > 0 || !isSingle);
      const before = makesList ? (made > 0 ? COMMA : LIST_START) : startsDocument ? DOCUMENT_START : NOTHING;
      yield [before, ...gathered(pieces, input.options.maxBytes), after];
      made++;
    }
  }
  if (makesList) yield [text(made > 0 ? "\n]\n" : "[]\n")];
}

/** The output, record by record and not yet compressed. */
export function laidOut(input: Input, layout: Layout, changes: Changes): AsyncIterable<Pieces> {
  const { to, indent, splits } = layout;
  const keepsComments = to.hasComments && input.options.comments && !input.coding.isLines && indent === undefined;
  const isCopy = input.coding.format === to.format && !splits && (to.format !== json || keepsComments);
  return isCopy ? copied(input) : transcoded(input, layout, changes);
}
