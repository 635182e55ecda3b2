import { isPlainObject } from "../../formats/tree.js";
import { FORMAT_RULES, type TreeOptions } from "../coding/options.js";
import { TreeStage } from "../coding/stages/tree-stage.js";
import { DecodeError, EncodeError } from "../errors/errors.js";
import { amended } from "../errors/report.js";
import { unchecked } from "../plan/kinds.js";
import { PLAIN_TREE } from "../tree/natives.js";
import { expected } from "../tree/wording.js";
import { checkOptions } from "../types/check-options.js";
import { descriptorOf } from "../types/shorthands.js";
import type { Infer, TypeLike } from "../types/type.js";

interface Identity {
  _id: string;
  _rev: string;
}

/** The part of a nano database that is used. */
interface Database {
  insert(document: never): Promise<{ id: string; rev: string }>;
  get(id: string): Promise<unknown>;
}

/** Documents of one type in a CouchDB database. */
export interface Couch<T> {
  /** Creates or updates the value's document, puts `_id` and `_rev` on the value, and returns it. */
  store(value: T & Partial<Identity>): Promise<T & Identity>;
  /** Reads a document as a value of the type, with its `_id` and `_rev`. */
  load(id: string): Promise<T & Identity>;
}

const statusOf = (error: unknown): unknown => (error as { statusCode?: unknown } | null)?.statusCode;

/** CouchDB deletes the attachments that an update does not list, so a loaded value remembers its own. */
const attachments = new WeakMap<object, { readonly id: string; readonly stubs: unknown }>();

/** Stores and loads values of a type as plain documents, through a database of nano. */
export function couch<S extends TypeLike>(database: Database, type: S, options: TreeOptions = {}): Couch<Infer<S>> {
  const trees = new TreeStage(descriptorOf(type), checkOptions(options, FORMAT_RULES));
  const [serializer, deserializer] = [trees.writer(PLAIN_TREE), trees.reader("borrowed")];
  const plan = unchecked(trees.plan);
  const declared = new Set(plan.kind === "object" ? plan.fields.map(({ key }) => key) : []);

  async function store(value: Partial<Identity>): Promise<unknown> {
    const tree = serializer.run(value);
    if (!isPlainObject(tree)) throw new EncodeError(expected("a document to be an object", tree), { code: "type" });
    if (!Object.isExtensible(value))
      throw new EncodeError("a frozen or sealed value cannot take _id and _rev", { code: "type" });
    const { _id, _rev } = value;
    const known = attachments.get(value);
    const stubs = known && known.id === _id ? { _attachments: known.stubs } : {};
    try {
      const { id, rev } = await database.insert({
        ...stubs,
        ...tree,
        _id: _id || undefined,
        _rev: _rev || undefined,
      } as never);
      return Object.assign(value, { _id: id, _rev: rev });
    } catch (cause) {
      if (statusOf(cause) !== 409) throw cause;
      const problem = _rev ? "has changed since it was loaded; load it again" : "exists already; load it to update it";
      throw new EncodeError(`conflict: document ${JSON.stringify(_id)} ${problem}`, { code: "version", cause });
    }
  }

  async function load(id: string): Promise<unknown> {
    const name = `document ${JSON.stringify(id)}`;
    // With an empty id, the request would be for the database itself.
    if (typeof id !== "string" || id === "")
      throw new DecodeError("a document's id is a non-empty string", { code: "type" });
    const document = (await database.get(id).catch((cause: unknown) => {
      const isMissing =
        statusOf(cause) === 404 && !/database|no_db_file/i.test(String((cause as { reason?: unknown }).reason));
      throw isMissing
        ? new DecodeError(`${name} is missing: not found, or deleted`, { code: "missing", cause })
        : cause;
    })) as Identity & { _attachments?: unknown };
    const fields = Object.entries(document).filter(([key]) => !key.startsWith("_") || declared.has(key));
    try {
      const value = deserializer.run(Object.fromEntries(fields)) as object;
      if (document._attachments) attachments.set(value, { id, stubs: document._attachments });
      return Object.assign(value, { _id: document._id, _rev: document._rev });
    } catch (error) {
      throw amended(error, { document: id });
    }
  }

  return { store, load } as Couch<Infer<S>>;
}
