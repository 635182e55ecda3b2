import { asBuffer } from "../../../formats/bytes/buffer.js";
import { json } from "../../../formats/json/index.js";
import { isPlainObject, spelled, type Tree, type TreeMap } from "../../../formats/tree.js";
import type { Limits } from "../../core/coding/options.js";
import { fromFault } from "../../core/coding/stages/faults.js";
import { DecodeError, EncodeError } from "../../core/errors/errors.js";
import { amended } from "../../core/errors/report.js";

// nano is trusted for the transport only. It may hand over a cut reply or another document, and it rounds integers.

/** The part of a nano database that is used. */
export interface Database {
  insert(document: never): Promise<{ id: string; rev: string }>;
  get(id: string): Promise<unknown>;
}

/** What a real one has besides. */
interface Nano {
  readonly config: { readonly db: string };
  readonly server?: { request(options: { db: string; path: string; dontParse: true }): Promise<Uint8Array> };
}

export interface Identity {
  _id: string;
  _rev: string;
}

export type Document = Identity & TreeMap;

const statusOf = (error: unknown): unknown => (error as { statusCode?: unknown } | null)?.statusCode;

function holds(tree: unknown, test: (scalar: unknown) => boolean): boolean {
  const pending = [tree];
  for (const next of pending) {
    if (typeof next === "object" && next !== null) for (const part of Object.values(next)) pending.push(part);
    else if (test(next)) return true;
  }
  return false;
}

const mayBeRounded = (scalar: unknown): boolean => Number.isInteger(scalar) && !Number.isSafeInteger(scalar);

/** JavaScript writes a large number as digits too. Those that it would write are left for the type to settle. */
function withNumbersKept(tree: Tree): Tree {
  if (typeof tree === "bigint")
    return String(Number(tree)) === String(tree) ? spelled(String(tree), Number(tree), false) : tree;
  if (Array.isArray(tree)) return tree.map(withNumbersKept);
  if (!isPlainObject(tree)) return tree;
  return Object.fromEntries(Object.entries(tree).map(([key, item]) => [key, withNumbersKept(item as Tree)]));
}

/** The slash after `_design` or `_local` is part of the route. */
const pathOf = (id: string): string => encodeURIComponent(id).replace(/^(_design|_local)%2F/, "$1/");

function checked(reply: unknown, id: string): Document | undefined {
  if (!isPlainObject(reply)) {
    throw amended(new DecodeError("the reply is not a document; it may have been cut short", { code: "corrupt" }), {
      document: id,
    });
  }
  // Some names, such as _all_docs, are other parts of the database.
  return reply._id === id && typeof reply._rev === "string" ? (reply as Document) : undefined;
}

/** The document of that id; or else why there is none, which is nano's error if it has one. */
export async function fetchDocument(
  database: Database,
  id: string,
): Promise<{ document?: Document | undefined; cause?: unknown }> {
  try {
    // nano encodes every id but these.
    return { document: checked(await database.get(/^_design|_local/.test(id) ? pathOf(id) : id), id) };
  } catch (cause) {
    const isMissing =
      statusOf(cause) === 404 && !/database|no_db_file/i.test(String((cause as { reason?: unknown }).reason));
    if (isMissing) return { cause };
    throw cause;
  }
}

/** The same document with every digit of its integers, for which it is fetched again as text if need be. */
export async function exactly(database: Database, document: Document, limits: Limits): Promise<Document | undefined> {
  const { server, config } = database as Database & Nano;
  if (!server || !holds(document, mayBeRounded)) return document;
  const { _id: id } = document;
  const text = await server.request({ db: config.db, path: pathOf(id), dontParse: true });
  try {
    return checked(withNumbersKept(json.decode(text, limits)), id);
  } catch (error) {
    throw amended(fromFault(DecodeError, error, "syntax", "invalid JSON"), { document: id });
  }
}

export async function insertDocument(database: Database, tree: Partial<Document>): Promise<Identity> {
  const name = `document${tree._id ? ` ${JSON.stringify(tree._id)}` : ""}`;
  // nano passes a Buffer on as it is, and could not write a bigint.
  const body = holds(tree, (scalar) => typeof scalar === "bigint") ? asBuffer(json.encode(tree as Tree, {})) : tree;
  const reply = await database.insert(body as never).catch((cause: unknown) => {
    if (statusOf(cause) !== 409) throw cause;
    const problem = tree._rev
      ? "has changed since it was loaded; load it again"
      : "exists already; load it to update it";
    throw new EncodeError(`conflict: ${name} ${problem}`, { code: "version", cause });
  });
  if (typeof reply?.id === "string" && typeof reply.rev === "string") return { _id: reply.id, _rev: reply.rev };
  throw new EncodeError(`${name} may have been stored, but the reply does not say so; load it to see`, {
    code: "corrupt",
  });
}
