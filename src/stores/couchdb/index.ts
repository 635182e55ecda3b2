import { PLAIN_TREE } from "../../../formats/format.js";
import type { Tree, TreeMap } from "../../../formats/tree.js";
import { isPlainObject } from "../../../formats/tree.js";
import { FORMAT_RULES, type TreeOptions } from "../../core/coding/options.js";
import { TreeStage } from "../../core/coding/stages/tree-stage.js";
import { DecodeError, EncodeError } from "../../core/errors/errors.js";
import { amended } from "../../core/errors/report.js";
import { expected } from "../../core/interpret/wording.js";
import { wirePlan, withoutChecks } from "../../core/plan/kinds.js";
import type { FieldPlan, Plan } from "../../core/plan/plan.js";
import { checkOptions } from "../../core/types/check-options.js";
import { descriptorOf } from "../../core/types/shorthands.js";
import type { Infer, TypeLike } from "../../core/types/type.js";
import type { Database, Identity } from "./documents.js";
import { exactly, fetchDocument, insertDocument } from "./documents.js";

/** Documents of one type in a CouchDB database. */
export interface Couch<T> {
  /** Creates or updates the value's document, puts `_id` and `_rev` on the value, and returns it. */
  store(value: T & Partial<Identity>): Promise<T & Identity>;
  /** Reads a document as a value of the type, with its `_id` and `_rev`. */
  load(id: string): Promise<T & Identity>;
}

/** CouchDB deletes the attachments that an update does not list. Knowing those of a value's revision saves a request. */
const revisions = new WeakMap<object, Identity & { readonly stubs: Tree | undefined }>();

/** The fields of all the objects that a value of the plan can be. */
function fieldsOf(plan: Plan): readonly FieldPlan[] {
  const core = wirePlan(plan);
  if (core.kind === "union") return core.dispatch.members.flatMap(fieldsOf);
  return core.kind === "object" ? core.fields : [];
}

/** Stores and loads values of a type as plain documents, through a database of nano. */
export function couch<S extends TypeLike>(database: Database, type: S, options: TreeOptions = {}): Couch<Infer<S>> {
  const trees = new TreeStage(descriptorOf(type), checkOptions(options, FORMAT_RULES));
  const [serializer, deserializer] = [trees.writer(PLAIN_TREE), trees.reader("borrowed")];
  const fields = fieldsOf(trees.plan);
  const declared = new Set(fields.map(({ key }) => key));
  const plan = withoutChecks(trees.plan);
  const takesAnyKey = plan.kind !== "object" || plan.rest !== undefined;

  /** A type such as a record would take the `_id` and `_rev` that we put on a value for its data. */
  function withoutIdentity(value: unknown): unknown {
    if (!takesAnyKey || !isPlainObject(value) || !("_id" in value || "_rev" in value)) return value;
    const isOurs = (key: string): boolean =>
      (key === "_id" || key === "_rev") && !fields.some(({ name }) => name === key);
    return Object.fromEntries(Object.entries(value).filter(([key]) => !isOurs(key)));
  }

  function identityOf(value: Partial<Identity>, tree: TreeMap): Partial<Identity> {
    const parts = (["_id", "_rev"] as const).flatMap((key) => {
      const part: unknown = tree[key] === 0 ? 0 : tree[key] || value[key] || undefined;
      if (part === undefined) return [];
      if (typeof part === "string") return [[key, part]];
      throw new EncodeError(expected(`${key} to be a string`, part), { code: "type", path: [key] });
    });
    return Object.fromEntries(parts);
  }

  async function attachmentsOf(value: object, { _id, _rev }: Partial<Identity>): Promise<Tree | undefined> {
    const known = revisions.get(value);
    if (known && known._id === _id && known._rev === _rev) return known.stubs;
    // If another revision is found, the update is a conflict anyway.
    return _id && _rev ? (await fetchDocument(database, _id)).document?._attachments : undefined;
  }

  async function store(value: Partial<Identity> & Record<string, unknown>): Promise<unknown> {
    const tree = serializer.run(withoutIdentity(value));
    if (!isPlainObject(tree)) throw new EncodeError(expected("a document to be an object", tree), { code: "type" });
    if (!Object.isExtensible(value))
      throw new EncodeError("a frozen or sealed value cannot take _id and _rev", { code: "type" });
    const { _id, _rev, ...content } = tree;
    const given = identityOf(value, tree);
    const stubs = "_attachments" in content ? undefined : await attachmentsOf(value, given);
    const identity = await insertDocument(database, { ...(stubs && { _attachments: stubs }), ...content, ...given });
    if (!("_attachments" in content)) revisions.set(value, { ...identity, stubs });
    for (const { key, name, isComputed, plan } of fields) {
      const isOwn = withoutChecks(plan).kind !== "custom" && !isComputed && (name in value || !takesAnyKey);
      if (isOwn && (key === "_id" || key === "_rev")) value[name] = identity[key];
    }
    return Object.assign(value, identity);
  }

  async function load(id: string): Promise<unknown> {
    // With an empty id, the request would be for the database itself.
    if (typeof id !== "string" || id === "")
      throw new DecodeError("a document's id is a non-empty string", { code: "type" });
    const found = await fetchDocument(database, id);
    const document = found.document && (await exactly(database, found.document, trees.limits));
    if (!document) {
      throw new DecodeError(`document ${JSON.stringify(id)} is missing: not found, or deleted`, {
        code: "missing",
        cause: found.cause,
      });
    }
    const { _id, _rev, _attachments } = document;
    const content = Object.entries(document).filter(([key]) => !key.startsWith("_") || declared.has(key));
    try {
      const value = deserializer.run(Object.fromEntries(content)) as object;
      revisions.set(value, { _id, _rev, stubs: _attachments });
      return Object.assign(value, { _id, _rev });
    } catch (error) {
      throw amended(error, { document: id });
    }
  }

  return { store, load } as unknown as Couch<Infer<S>>;
}
