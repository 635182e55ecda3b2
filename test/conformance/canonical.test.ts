import { readdirSync } from "node:fs";
import { join } from "node:path";
import { t } from "bytefold";
import { canonical } from "bytefold/canonical";
import { expect, test } from "vitest";
import { DATA, readData, readJson } from "./data.js";

test.each(readdirSync(join(DATA, "canonical/input")))("RFC 8785's vector %s, untyped and as t.json", (name) => {
  const [value, text] = [readJson(`canonical/input/${name}`), String(readData(`canonical/output/${name}`))];
  expect([canonical(value), canonical(value, t.json)]).toEqual([text, text]);
});
