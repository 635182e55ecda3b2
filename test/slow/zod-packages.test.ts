import * as auth from "@modelcontextprotocol/sdk/shared/auth.js";
import * as protocol from "@modelcontextprotocol/sdk/types.js";
import { codec } from "bytefold";
import { fromZod } from "bytefold/zod";
import * as mysql from "drizzle-orm/mysql-core";
import * as pg from "drizzle-orm/pg-core";
import * as sqlite from "drizzle-orm/sqlite-core";
import { createInsertSchema, createSelectSchema, createUpdateSchema } from "drizzle-zod";
import { expect, test } from "vitest";
import { drawer } from "../support/drawn-values.js";
import { FORMATS } from "../support/helpers.js";

const MODES = {
  bigint: ["number", "bigint"],
  bigserial: ["number", "bigint"],
  timestamp: ["date", "string"],
  datetime: ["date", "string"],
  date: ["date", "string"],
  numeric: ["string", "number", "bigint"],
  decimal: ["string", "number", "bigint"],
  point: ["tuple", "xy"],
  line: ["tuple", "abc"],
  geometry: ["tuple", "xy"],
  blob: ["buffer", "json", "bigint"],
  integer: ["number", "boolean", "timestamp"],
  text: ["text", "json"],
};

/** The three schemas of a table for each kind of column, in each of its modes. */
function tableSchemas(dialect, makeTable) {
  const schemas = [];
  makeTable("all", (builders) => {
    for (const [name, build] of Object.entries(builders)) {
      for (const mode of name === "customType" ? [] : (MODES[name] ?? [undefined])) {
        const column = () => (name === "mysqlEnum" ? build(["a", "b"]) : build({ mode, length: 3, dimensions: 3 }));
        const table = makeTable(name, {
          a: column().notNull(),
          b: column(),
          ...(dialect === "pg" && { c: column().array() }),
        });
        for (const make of [createSelectSchema, createInsertSchema, createUpdateSchema])
          schemas.push([`${dialect} ${name} ${mode} ${make.name}`, make(table)]);
      }
    }
    return {};
  });
  return schemas;
}

const PACKAGES = {
  "@modelcontextprotocol/sdk": Object.entries({ ...protocol, ...auth }).filter(([, schema]) => schema?._zod),
  "drizzle-zod": [
    ...tableSchemas("pg", pg.pgTable),
    ...tableSchemas("mysql", mysql.mysqlTable),
    ...tableSchemas("sqlite", sqlite.sqliteTable),
  ],
};

test.each(Object.keys(PACKAGES))("the schemas of %s are converted, and what Zod returns comes back", (name) => {
  const counts = { converted: 0, refused: 0, values: 0 };
  for (const [title, schema] of PACKAGES[name]) {
    let type;
    try {
      type = fromZod(schema);
    } catch (error) {
      expect(`${title}: ${error.message}`).toMatch(/z\.custom are not known|output of a transform/);
      counts.refused++;
      continue;
    }
    counts.converted++;
    const codecs = FORMATS.map((coding) => codec(type, { coding, jit: false }));
    const [inputs] = drawer(counts.converted)([type], 20);
    for (const { data } of inputs.map((input) => schema.safeParse(input)).filter(({ success }) => success)) {
      counts.values++;
      for (const { encode, decode } of codecs) expect(decode(encode(data)), title).toEqual(data);
    }
  }
  expect(counts.converted).toBeGreaterThan(counts.refused);
  expect(counts.values).toBeGreaterThan(counts.converted * 10);
});
