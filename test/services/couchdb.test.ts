import { Model, t } from "bytefold";
import { couch } from "bytefold/couchdb";
import { beforeAll, expect, test } from "vitest";
import { rejection } from "../support/helpers.js";
import { pouchServer } from "./pouch-server.js";

class Person extends Model({ fullName: t.string, bornAt: t.date }, { naming: "snake_case" }) {}
const ada = () => new Person({ fullName: "Ada", bornAt: new Date(0) });

const pouch = pouchServer();
let database;
let people;
beforeAll(() => {
  database = pouch.nano.use("people");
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
  expect(await rejection(couch(pouch.nano.use("none"), Person).load("a"))).toMatchObject({ statusCode: 404 });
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
