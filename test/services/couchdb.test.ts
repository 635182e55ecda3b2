import { once } from "node:events";
import { createServer } from "node:http";
import { Model, t } from "bytefold";
import { couch } from "bytefold/couchdb";
import nano10 from "nano";
import nano11 from "nano11";
import { beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { rejection } from "../support/helpers.js";
import { couchWith, serverUrl } from "./servers.js";

class Person extends Model({ fullName: t.string, bornAt: t.date }, { naming: "snake_case" }) {}
const ada = () => new Person({ fullName: "Ada", bornAt: new Date(0) });

const DATABASE = "documents";
let client;
let database;
let people;
beforeAll(async () => {
  client = await couchWith(DATABASE);
  database = client.use(DATABASE);
  people = couch(database, Person, { unknownKeys: "reject" });
});

test("store writes plain fields, and puts _id and _rev on the object", async () => {
  const person = Object.assign(ada(), { notAField: 1 });
  expect(await people.store(person)).toBe(person);
  expect(await database.get(person._id)).toStrictEqual({
    _id: person._id,
    _rev: person._rev,
    full_name: "Ada",
    born_at: "1970-01-01T00:00:00.000Z",
  });
});

test("load gives the class, which can be stored again", async () => {
  const stored = await people.store(Object.assign(ada(), { _id: "ada/1" }));
  const loaded = await people.load("ada/1");
  expect(loaded).toStrictEqual(stored);
  loaded.fullName = "Ada L.";
  await people.store(loaded);
  expect(await people.load("ada/1")).toMatchObject({ fullName: "Ada L.", _rev: expect.stringMatching(/^2-/) });
});

test("a conflict is a clear error, and changes nothing", async () => {
  const person = await people.store(ada());
  const stale = await people.load(person._id);
  const { _rev } = stale;
  await people.store(person);
  expect(await rejection(people.store(stale))).toMatchObject({
    code: "version",
    message: expect.stringMatching(/^conflict: .*load it again/),
    cause: { statusCode: 409 },
  });
  expect(stale._rev).toBe(_rev);
  expect((await rejection(people.store(Object.assign(ada(), { _id: person._id })))).message).toMatch(/exists already/);
});

test("a missing or unfitting document is a clear error, and a missing database is not taken for one", async () => {
  expect(await rejection(people.load("nobody"))).toMatchObject({
    name: "DecodeError",
    code: "missing",
    message: expect.stringContaining('"nobody"'),
  });
  await database.insert({ _id: "odd", full_name: 1, born_at: "2024-01-01" });
  expect((await rejection(people.load("odd"))).message).toBe(
    'document "odd": expected string, got number at $.full_name',
  );
  expect(await rejection(couch(client.use("none"), Person).load("a"))).toMatchObject({ statusCode: 404 });
});

test("an update keeps the document's attachments", async () => {
  const { _id, _rev } = await people.store(ada());
  await database.attachment.insert(_id, "photo", Buffer.from("pixels"), "image/png", { rev: _rev });
  await people.store(await people.load(_id));
  expect(String(await database.attachment.get(_id, "photo"))).toBe("pixels");
});

test("a type may declare _id and _rev itself", async () => {
  const notes = couch(database, t.object({ _id: t.string, _rev: t.string.optional(), text: t.string }));
  await notes.store(await notes.store({ _id: "note", text: "a" }));
  expect(await notes.load("note")).toEqual({ _id: "note", _rev: expect.stringMatching(/^2-/), text: "a" });
});

describe.each([
  ["nano 10", (url) => nano10({ url, requestDefaults: { proxy: false } })],
  ["nano 11", nano11],
])("%s", (version, connect) => {
  const open = (type) => couch(connect(serverUrl("COUCHDB_URL")).use(DATABASE), type);
  const Note = t.object({ text: t.string.default("invented") });

  /** A database whose server answers as told, since CouchDB cuts no reply. */
  async function scripted(answer) {
    const server = createServer((request, response) =>
      answer(request, response.setHeader("Content-Type", "application/json")),
    );
    await once(server.listen(0, "127.0.0.1"), "listening");
    onTestFinished(() => void server.close().closeAllConnections());
    return connect(`http://127.0.0.1:${server.address().port}`).use("people");
  }

  test("a copy of a loaded value, or one with a newer revision, keeps the attachments", async () => {
    const notes = open(Note);
    const note = await notes.store({ text: "a" });
    const attach = (name, rev) => database.attachment.insert(note._id, name, Buffer.from(name), "text/plain", { rev });
    note._rev = (await attach("first", note._rev)).rev;
    await attach("second", (await notes.store(note))._rev);
    await notes.store(await notes.store({ ...(await notes.load(note._id)), text: "b" }));
    const { text, _attachments } = await database.get(note._id);
    expect([text, Object.keys(_attachments).sort()]).toEqual(["b", ["first", "second"]]);
  });

  test("only the document that was asked for is loaded", async () => {
    const notes = open(Note);
    const ids = ["user_local", "user_local#2", "user_local?a", "user_local/b", "user_local%41"].map(
      (id) => version + id,
    );
    for (const _id of ids) await notes.store({ _id, text: _id });
    for (const _id of ids) expect(await notes.load(_id)).toMatchObject({ _id, text: _id });
    for (const id of ["_all_docs", "_changes", ".", `${version}user_local#3`]) {
      expect((await rejection(notes.load(id))).code).toBe("missing");
    }
  });

  test("a cut reply is an error in both directions", async () => {
    const notes = couch(await scripted((_, response) => response.end('{"_id":"a","_rev":"1-a","te')), Note);
    const note = { text: "a" };
    expect((await rejection(notes.load("a"))).message).toMatch(/^document "a": the reply is not a document/);
    expect((await rejection(notes.store(note))).message).toMatch(/may have been stored/);
    expect(note).toEqual({ text: "a" });
  });

  test("integers past 2^53 keep their digits, and large numbers stay numbers", async () => {
    const fields = '"odd":9007199254740993,"round":10000000000000000,"rest":[9007199254740995,100000000000000000000]';
    const asText = { db: DATABASE, doc: `${version} digits`, dontParse: true };
    await client.request({ ...asText, method: "PUT", body: Buffer.from(`{${fields}}`) });
    const counts = open(t.object({ odd: t.bigint, round: t.bigint, rest: t.any }));
    const loaded = await counts.load(asText.doc);
    expect(loaded).toMatchObject({ odd: 9007199254740993n, round: 10n ** 16n, rest: [9007199254740995n, 1e20] });
    await counts.store(loaded);
    expect(String(await client.request(asText))).toContain(
      '"odd":"9007199254740993","round":"10000000000000000","rest":[9007199254740995,',
    );
    expect(await counts.load(asText.doc)).toEqual(loaded);
  });

  test.each([t.record(t.int).max(1), t.object({}, { rest: t.int })])(
    "a loaded record can be stored again: %#",
    async (type) => {
      const counts = open(type);
      const { _id } = await counts.store({ a: 1 });
      await counts.store(Object.assign(await counts.load(_id), { a: 2 }));
      expect(await database.get(_id)).toEqual({ _id, _rev: expect.stringMatching(/^2-/), a: 2 });
    },
  );

  test("fields may be aliased to _id and _rev", async () => {
    const fields = { id: t.string.alias("_id"), revision: t.string.optional().alias("_rev"), text: t.string };
    const notes = open(t.object(fields));
    const { id, revision } = await notes.store(await notes.store({ id: `${version} alias`, text: "a" }));
    await notes.store({ id, revision, text: "b" });
    expect(await notes.load(`${version} alias`)).toMatchObject({
      id,
      revision: expect.stringMatching(/^3-/),
      text: "b",
    });
    expect((await rejection(open(t.object({ id: t.int.alias("_id") })).store({ id: 0 }))).message).toMatch(
      /_id to be a string/,
    );
  });
});
