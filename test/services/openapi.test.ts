import "reflect-metadata";
import SwaggerParser from "@apidevtools/swagger-parser";
import { Body, Controller, Module, Post } from "@nestjs/common";
import { NestFactory } from "@nestjs/core";
import { DocumentBuilder, SwaggerModule } from "@nestjs/swagger";
import { Model, t } from "bytefold";
import { fromZod } from "bytefold/zod";
import fc from "fast-check";
import { expect, test } from "vitest";
import { samples } from "../support/arbitraries.js";
import { WIRE_FORMS } from "../support/wire-forms.js";
import { zodSamples } from "../support/zod-cases.js";

/** The document of an application with a route for each type. The decorators are called by hand, since the routes vary. */
async function documentOf(types) {
  class Routes {}
  types.forEach((schema, at) => {
    const name = `route${at}`;
    const method = Object.getOwnPropertyDescriptor({ [name]() {} }, name);
    Object.defineProperty(Routes.prototype, name, method);
    Reflect.defineMetadata(
      "design:paramtypes",
      [typeof schema === "function" ? schema : Object],
      Routes.prototype,
      name,
    );
    Body({ schema })(Routes.prototype, name, 0);
    Post(`${at}`)(Routes.prototype, name, method);
  });
  Controller()(Routes);
  class App {}
  Module({ controllers: [Routes] })(App);
  const app = await NestFactory.create(App, { logger: false });
  const document = SwaggerModule.createDocument(app, new DocumentBuilder().build());
  await app.close();
  return JSON.parse(JSON.stringify(document));
}

const bodiesIn = ({ paths }) =>
  Object.values(paths).map(({ post }) => post.requestBody.content["application/json"].schema);

test("each recursive type resolves to its own definition in a valid document", async () => {
  const Item = t.object({ sku: t.string, parts: [t.lazy(() => Item)] });
  const Note = t.object({ text: t.string, reply: t.lazy(() => Note).nullable() });
  class Order extends Model({ item: Item }) {}
  const document = await documentOf([Order, t.object({ note: Note, item: Item }), Note]);
  expect([document.openapi, Object.keys(document.components.schemas).length]).toEqual(["3.0.0", 2]);

  const [order, review, note] = bodiesIn(await SwaggerParser.validate(document));
  const { item } = order.properties;
  expect([item.required, note.required]).toEqual([
    ["sku", "parts"],
    ["text", "reply"],
  ]);
  expect(item.properties.parts.items).toBe(item);
  expect(note.properties.reply.anyOf[1]).toBe(note);
  expect(review.properties.item).toBe(item);
  expect(review.properties.note).toBe(note);
});

test("the document is valid for any types", async () => {
  const drawn = { seed: 1, numRuns: 300 };
  const types = [
    ...[...WIRE_FORMS, ...fc.sample(samples, drawn)].map(({ type }) => type),
    ...fc.sample(zodSamples, drawn).map(({ schema }) => fromZod(schema)),
  ];
  const document = await SwaggerParser.validate(await documentOf(types.map((type) => t.object({ field: type }))));
  expect(bodiesIn(document).filter(({ properties }) => properties.field)).toHaveLength(types.length);
});
